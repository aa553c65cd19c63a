"""Hip sub-phases, deviations and indices against their references."""

import csv
from functools import cache
from pathlib import Path

import numpy as np

from gaitmill.analyses.curves.files import load_gdi_basis, load_reference
from gaitmill.api.hip import analyse_hips
from gaitmill.layouts.read import load
from gaitmill.methods.cycles.hips.types import SUBPHASES, HipCycles, Method, Steps
from gaitmill.methods.hip.agreement import (
    BY_THE_FEET,
    Agreement,
    compare,
    joined,
    labels_from_feet,
    table_2,
)
from gaitmill.methods.hip.params import HipParams
from gaitmill.methods.markers.events import weigh_evidence
from gaitmill.methods.markers.params import MarkerParams
from gaitmill.methods.profile.indices import gait_deviation_index, gait_profile_score
from gaitmill.signals import ANGLE_ROLES, OTHER_SIDE, SIDES, Recording, Side
from validation.cohort_cycles import GROUPS
from validation.hip_cohort import flagged_pct
from validation.hip_simulated import (
    EVERY_STRIDE,
    GAITS,
    RATES_HZ,
    bump_found_in,
    noisy_agreement,
    within_3_pct,
)
from validation.markdown import table

METHODS: tuple[Method, ...] = ("khan", "anchored")
SHIFTS_DEG = (0, 30, -50)
WALKS = (
    "nonan/healthy_young.csv",
    "nonan/healthy_old.csv",
    "c3d-plug-in-gait/treadmill_events.c3d",
)
WORKED_EXAMPLE = {"left": (86.4269, 7.9126), "right": (91.0418, 6.8406)}  # GDI and GPS


@cache
def measured_walk(path: Path) -> tuple[Recording, dict[Side, Steps]]:
    """A walk with its events: from its contact channels, or else from its force plates."""
    recording = load(path)
    if "contact" not in recording.legs["left"]:
        feet = weigh_evidence(recording, MarkerParams(), []).measured
        return recording, {side: Steps(f.contacts_s, f.toe_offs_s) for side, f in feet.items()}
    steps = {}
    for side, leg in recording.legs.items():
        changes = np.diff((leg["contact"].values > 0).astype(int))
        time_s = leg["contact"].time_s[1:]
        steps[side] = Steps(time_s[changes > 0], time_s[changes < 0])
    return recording, steps


def from_hips_alone(path: Path, method: Method, shift_deg: float = 0) -> dict[Side, HipCycles]:
    left, right = (measured_walk(path)[0].legs[side]["hip_deg"] for side in SIDES)
    hips = (left.values + shift_deg, right.values + shift_deg)
    return dict(analyse_hips(*hips, left.rate_hz, HipParams(method), cycles=EVERY_STRIDE).cycles)


def against_the_feet(path: Path, method: Method, shift_deg: float = 0) -> tuple[Agreement, int]:
    """The agreement, and the number of cycles that count."""
    steps, parts, n_cycles = measured_walk(path)[1], [], 0
    for side, cycles in from_hips_alone(path, method, shift_deg).items():
        contacts_s, toe_offs_s = steps[side].contacts_s, steps[side].toe_offs_s
        labels = labels_from_feet(
            contacts_s[:-1], contacts_s[1:], toe_offs_s, steps[OTHER_SIDE[side]]
        )
        boundaries_s = cycles.boundaries_s[cycles.counted]
        parts.append(compare(boundaries_s, np.zeros(len(boundaries_s), bool), labels))
        n_cycles += len(boundaries_s)
    return joined(parts), n_cycles


def worked_example(data: Path) -> dict[Side, tuple[float, float]]:
    mat = data / "gdi" / "GDI_Calc_Fast_Data.mat"
    basis, controls = load_gdi_basis(mat), load_reference(mat)
    normal = [controls.mean_deg[role][::2] for role in ANGLE_ROLES]
    with (data / "gdi" / "worked-example.csv").open(newline="") as file:
        rows = list(csv.DictReader(file))
    cycles = {s: np.reshape([float(row[f"{s}_deg"]) for row in rows], (9, 51)) for s in SIDES}
    return {
        side: (float(gait_deviation_index(cycle, basis)), float(gait_profile_score(cycle, normal)))
        for side, cycle in cycles.items()
    }


def section(data: Path) -> str:
    parts = (_strides(data), _events(data), _noise(), _bumps(), _cohort(data), _indices(data))
    return "\n\n".join(("## Hip sub-phases", *parts))


def _strides(data: Path) -> str:
    rows = []
    for name in WALKS:
        for method in METHODS:
            results = [against_the_feet(data / name, method, shift) for shift in SHIFTS_DEG]
            cells = [f"{a.n_found} of {a.n_labelled}, {n - a.n_found} false" for a, n in results]
            rows.append([f"`{Path(name).name}`", f"`{method}`", *cells])
    return (
        "### Strides found (real)\n\nFrom the hips alone, both legs. The true strides are those of"
        " NONAN's contact channels and of the treadmill's force plates. The target is every whole"
        " stride and no false one, also with both angles shifted.\n\n"
        + table(["Walk", "Method", "As recorded", "+30°", "−50°"], rows)
    )


def _events(data: Path) -> str:
    rows, by_walk = [], []
    for method in METHODS:
        walks = [against_the_feet(data / name, method)[0] for name in WALKS]
        rows += [[f"`{method}`", *row] for row in table_2(joined(walks), BY_THE_FEET)]
        for name, walk in zip(WALKS, walks, strict=True):
            shares = (walk.accuracy_pct("LR", 3), walk.accuracy_pct("ISw", 5))
            by_walk.append([f"`{method}`", f"`{Path(name).name}`", *(f"{s:.1f}" for s in shares)])
    header = ["Method", "", "LR: contact", "MSt: other toe-off", "PSw: other contact"]
    return (
        "### Starts against the feet (real)\n\nThe paper's Table 2 for the same three walks: the %"
        " of starts near the event that Perry defines them by, from the hips alone. Errors are in %"
        " of the cycle. The targets, for `anchored`, are 90 % of contacts within ±3 % and 90 % of"
        " toe-offs within ±5 %. Its two lags are means of `cohort-cycles`, but its landmarks were"
        " chosen with these walks in view, and all three are of healthy adults.\n\n"
        + table([*header, "ISw: toe-off"], rows)
        + "\n\n"
        + table(["Method", "Walk", "Contacts within ±3 %", "Toe-offs within ±5 %"], by_walk)
    )


def _noise() -> str:
    rows = []
    for method in METHODS:
        for name, gait in GAITS.items():
            shares = (
                within_3_pct(noisy_agreement(method, gait, rate_hz, noise_deg, range(4)))
                for noise_deg in (0.5, 1.0)
                for rate_hz in RATES_HZ
            )
            rows.append([f"`{method}`", name, *(f"{share:.1f}" for share in shares)])
    columns = [f"{noise}°, {rate_hz} Hz" for noise in (0.5, 1) for rate_hz in RATES_HZ]
    return (
        "### Boundaries under noise (simulated)\n\nThe % of boundaries within ±3 % of the cycle of"
        " where the method's definitions put them on the noise-free curve, by the SD of white noise"
        " and the rate. Each cell is four walks of 30 strides, and the target is 99 %. `khan` hangs"
        " three boundaries on the peak of flexion, which in a stiff hip is flatter than the noise."
        "\n\n" + table(["Method", "Gait", *columns], rows)
    )


def _bumps() -> str:
    rows = []
    for method, measured in (("anchored", True), ("anchored", False), ("khan", False)):
        for height_deg in (10, -10):
            found = [bump_found_in(method, name, height_deg, measured) for name in SUBPHASES]
            cells = [
                f"{deg:+.1f}" if worst == name else f"**in {worst}**"
                for name, (worst, deg) in zip(SUBPHASES, found, strict=True)
            ]
            rows.append([f"`{method}`", "feet" if measured else "hips", f"{height_deg:+}°", *cells])
    return (
        "### A bump in one sub-phase (simulated)\n\nHalf a sine wave, 10° high and so 6.4° on"
        " average, is added to one sub-phase of the reference's own curve. The target is that this"
        " is the worst sub-phase, with the bump's sign; a cell is its signed deviation in degrees."
        " `khan` misses where the bump moves the extreme or crossing that defines the sub-phase."
        "\n\n" + table(["Method", "Events from", "Bump", *SUBPHASES], rows)
    )


def _cohort(data: Path) -> str:
    rows = []
    for label, params in (
        ("`khan`", HipParams("khan")),
        ("`anchored`", HipParams(delta_deg=5)),
        ("`khan`, hips alone", HipParams("khan", use_measured_events=False)),
        ("`anchored`, hips alone", HipParams(delta_deg=5, use_measured_events=False)),
        ("`khan`, δ from the controls", HipParams("khan", delta_deg="controls")),
        ("`anchored`, δ from the controls: the default", HipParams()),
    ):
        shares = flagged_pct(data, params)
        for rule, column in (("published", 0), ("shape", 1)):
            rows.append([label, rule, *(f"{shares[group][column]:.0f}" for group in GROUPS)])
    return (
        "### Limbs flagged (real)\n\nThe % of limbs of `cohort-cycles` with an abnormal sub-phase,"
        " at δ = 5° unless stated. Each healthy adult is held against the other 41. A limb's"
        " one cycle is repeated, with the other leg half a cycle behind; its contact is"
        " known, but for the rows marked hips alone. The targets, by shape, are at most 10 % of"
        " healthy limbs and at least 70 % of the amputees', whose sound limbs count too.\n\n"
        + table(["Method", "Rule", "Healthy", "Parkinson on", "Parkinson off", "Amputee"], rows)
    )


def _indices(data: Path) -> str:
    rows = [
        [side, name, f"{ours:.4f}", f"{theirs:.4f}"]
        for side, found in worked_example(data).items()
        for name, ours, theirs in zip(("GDI", "GPS"), found, WORKED_EXAMPLE[side], strict=True)
    ]
    return (
        "### GDI and GPS (real)\n\nThe worked example of Baker's calculator, against its 166"
        " controls. The target is agreement to four decimals.\n\n"
        + table(["Side", "Index", "gaitmill", "Calculator"], rows)
    )
