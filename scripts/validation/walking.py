"""Steady walking: variability beside the published figures, and turns."""

from functools import cache
from pathlib import Path

import numpy as np

from gaitmill.analyses.core.in_memory import analyse
from gaitmill.api.contact import analyse_contact
from gaitmill.layouts.read import load
from gaitmill.methods.contact.detect import detect_phases
from gaitmill.methods.contact.params import ContactParams
from gaitmill.methods.cycles.legs import walking_legs
from gaitmill.methods.cycles.params import CycleParams
from gaitmill.methods.spatiotemporal.metrics import Metrics, pooled_metrics
from gaitmill.signals import SIDES, Floats
from gaitmill.simulate.spec import WalkSpec
from gaitmill.simulate.walk import simulate_walk
from validation.markdown import table

GROUPS = {
    "`gaitpdb`, controls": "gaitpdb/GaCo??_01.txt",
    "`gaitpdb`, Parkinson": "gaitpdb/GaPt??_01.txt",
    "`gaitpdb-ju`, controls": "gaitpdb-ju/JuCo??_01.txt",
    "`gaitpdb-ju`, Parkinson": "gaitpdb-ju/JuPt??_01.txt",
    "`gaitndd`, controls": "gaitndd/control*.hea",
    "`gaitndd`, Parkinson": "gaitndd/park*.hea",
    "`gaitndd`, Huntington": "gaitndd/hunt*.hea",
}
_COLUMNS = ("stride_cv_pct", "whole_walk_stride_cv_pct", "swing_cv_pct", "steady_pct")
_SIMULATED_WALKS = 20


@cache
def _subject(path: Path) -> Metrics:
    detected = detect_phases(load(path).legs, ContactParams(), [])
    return pooled_metrics(list(walking_legs(detected, CycleParams(), []).values()))


def values(data: Path, pattern: str, name: str = "stride_cv_pct") -> Floats:
    found = (_subject(path)[name] for path in sorted(data.glob(pattern)))
    return np.array([value for value in found if isinstance(value, float)])


def auc(data: Path, folder: str, name: str = "stride_cv_pct") -> float:
    controls, patients = (values(data, f"{folder}/??{g}??_01.txt", name) for g in ("Co", "Pt"))
    return float(np.mean(np.sign(patients[:, None] - controls) + 1) / 2)


def times_controls(data: Path, group: str) -> float:
    patients, controls = (values(data, f"gaitndd/{g}*.hea") for g in (group, "control"))
    return float(patients.mean() / controls.mean())


def recovered(cv_pct: float, seed: int) -> float:
    """Our CV of the left leg over that of its straight strides, from contact alone."""
    spec = WalkSpec(
        duration_s=180, signal="letters", stride_cv_pct=cv_pct, turn_every=17, standing_s=3
    )
    walk = simulate_walk(spec, seed)
    columns, truth = walk.columns, walk.truth["left"]
    result = analyse_contact(100, **{side: {"phase": columns[f"{side}_phase"]} for side in SIDES})
    steady_s = truth.duration_s[np.array(truth.contexts) == "steady"]
    return result.metrics["left"]["stride_cv_pct"] / (100 * steady_s.std(ddof=1) / steady_s.mean())


def turns(data: Path) -> dict[str, list]:
    """Each trial's turning cycles, or a static one's cycles, and each leg's change of GPS."""
    found: dict[str, list] = {"Turn": [], "Straight": [], "Static": [], "gps_deg": []}
    for person in sorted(path for path in (data / "turns").iterdir() if path.is_dir()):
        trials = {path.parent.name: load(path) for path in sorted(person.glob("*/*.c3d"))}
        tables = analyse(trials, subjects=dict.fromkeys(trials, (person.name, "1", None)))
        cycles = tables["cycles"].to_pylist()
        for kind in trials:
            contexts = [row["context"] for row in cycles if row["recording"] == kind]
            found[kind].append(len(contexts) if kind == "Static" else contexts.count("turn"))
        gps = {(r["recording"], r["side"]): r["gps_deg"] for r in tables["leg_metrics"].to_pylist()}
        for side in SIDES:
            turning = gps["Turn", side]
            found["gps_deg"].append(turning and abs(turning - gps["Straight", side]))
    return found


def _variability(data: Path) -> str:
    rows = []
    for name, pattern in GROUPS.items():
        each = [values(data, pattern, column) for column in _COLUMNS]
        cells = [f"{x.mean():.2f} ± {x.std(ddof=1):.2f}" for x in each[:3]]
        rows.append((name, len(each[0]), *cells, f"{each[3].mean():.0f}"))
    rows += [
        ("Frenkel-Toledo et al. 2005, controls", 30, "1.94 ± 0.36", "", "2.80 ± 1.99", ""),
        ("Frenkel-Toledo et al. 2005, Parkinson", 36, "2.24 ± 0.74", "", "3.27 ± 1.25", ""),
    ]
    return table(("Group", "People", "Stride CV", "Of the whole walk", "Swing CV", "Steady"), rows)


def _checks(data: Path) -> str:
    rows = []
    for folder, target in (("gaitpdb", ""), ("gaitpdb-ju", "≥ 0.78")):
        steady, whole = (auc(data, folder, name) for name in _COLUMNS[:2])
        figure = f"{steady:.2f} (whole walk: {whole:.2f})"
        rows.append((f"`{folder}`: AUC of the stride CV for Parkinson's", "real", figure, target))
        swing = auc(data, folder, "swing_cv_pct")
        rows.append((f"`{folder}`: the same for the swing CV", "real", f"{swing:.2f}", ""))
        stances = values(data, f"{folder}/??Co??_01.txt", "stance_pct")
        rows.append(
            (f"`{folder}`: controls' mean swing", "real", f"{100 - stances.mean():.1f} %", "")
        )
    (pressed,) = values(data, "gaitpdb-ju/JuPt25_01.txt", "swing_cv_pct")
    what = "`JuPt25_01`, whose shoe presses on a heel in swing: swing CV"
    rows.append((what, "real", f"{pressed:.1f} %", "< 5 %"))
    for group, name, target in (("park", "Parkinson's", 1.4), ("hunt", "Huntington's", 2)):
        figure = f"{times_controls(data, group):.1f} times"
        rows.append((f"`gaitndd`: CV in {name} against controls", "real", figure, f"≥ {target}"))
    for cv_pct in (1, 2, 5, 10):
        ratios = np.array([recovered(cv_pct, seed) for seed in range(_SIMULATED_WALKS)])
        close = np.count_nonzero(np.abs(ratios - 1) <= 0.1)
        figure = f"mean {ratios.mean():.2f}; {close} of {len(ratios)} walks within a tenth"
        rows.append(
            (
                f"A CV of {cv_pct} % among turns: ours over the true",
                "simulated",
                figure,
                "0.9 to 1.1",
            )
        )
    found = turns(data)
    for kind, what, target in (
        ("Turn", "turning trials with a turn", "all"),
        ("Straight", "straight trials with a turn", "none"),
        ("Static", "static trials with a cycle", "none"),
    ):
        figure = f"{np.count_nonzero(found[kind])} of {len(found[kind])}"
        rows.append((f"`turns`: {what}", "real", figure, target))
    known = [each for each in found["gps_deg"] if each is not None]
    n_null = found["gps_deg"].count(None)
    figure = f"at most {max(known):.1f}° in {len(known)} legs; {n_null} are NULL"
    rows.append(("`turns`: GPS against the straight trial's", "real", figure, "≤ 2°, or NULL"))
    return table(("Check", "Data", "Result", "Target"), rows)


def section(data: Path) -> str:
    return f"""\
## Steady walking

Usual walks, from foot contact alone: mean ± SD over people, in %. The targets for the controls of
`gaitpdb` and `gaitpdb-ju` are a stride CV of 1.6 to 2.6 %, with at least 70 % of their cycles
steady. The rule's limits were chosen with these recordings in view. The last two rows are from
Table 2 of Frenkel-Toledo et al. 2005 (doi:10.1186/1743-0003-2-23): other people, whose recordings
were not used.

{_variability(data)}

Hausdorff et al. 1998 (doi:10.1002/mds.870130310) found variability two times the controls' in
Parkinson's disease and three times in Huntington's, in 51 people. The simulated walks last three
minutes, with a U-turn after every 17 strides. They are sampled at 100 Hz, whose rounding alone
raises a CV of 1 % by a fifteenth.

{_checks(data)}
"""
