"""Phases, cycles and classes against the paper, simulated truth and real recordings."""

from collections import Counter
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from gaitmill.api.contact import analyse_contact
from gaitmill.layouts.read import load
from gaitmill.methods.contact.detect import detect_phases
from gaitmill.methods.contact.params import ContactParams
from gaitmill.methods.cycles.agreement import Agreement, Labels, agreement_by_cycle
from gaitmill.methods.cycles.feet import segment_legs
from gaitmill.methods.cycles.legs import walking_legs
from gaitmill.methods.cycles.params import CycleParams
from gaitmill.methods.cycles.types import Leg
from gaitmill.methods.spatiotemporal.metrics import pooled_metrics
from gaitmill.signals import Floats, Recording, Side
from gaitmill.simulate.spec import TABLE_I, Faults, SignalKind, WalkSpec
from gaitmill.simulate.walk import simulate_walk
from validation.markdown import table

MOSTLY_SCUFFING = WalkSpec({"HFPSPS": 70, "HFPS": 30}, duration_s=180, rate_hz=200)
CHANGING_SPEED = WalkSpec(TABLE_I[7], duration_s=300, rate_hz=200, stride_s=1, other_stride_s=1.6)


def legs_of(recording: Recording, method: str = "adaptive") -> dict[Side, Leg]:
    return walking_legs(detect_phases(recording.legs, ContactParams(), []), CycleParams(method), [])


def table_i_walks(signal: SignalKind) -> list[WalkSpec]:
    faults = Faults(bounce_ms=5, ringing_pct=20, noise_pct=1)
    return [
        WalkSpec(
            counts, duration_s=None, signal=signal, rate_hz=2000, sides=("left",), faults=faults
        )
        for counts in TABLE_I
    ]


def against_truth(specs: Iterable[WalkSpec], *methods: str) -> list[Agreement]:
    """For each method, the cycles with the right class and both ends within 10 ms."""
    results = [Agreement()] * len(methods)
    for seed, spec in enumerate(specs):
        walk = simulate_walk(spec, seed)
        detected = detect_phases(walk.recording.legs, ContactParams(), [])
        for index, method in enumerate(methods):
            for side, leg in segment_legs(detected, CycleParams(method), []).items():
                truth = walk.truth[side]
                labels = Labels(truth.start_s, truth.duration_s, truth.classes)
                results[index] += agreement_by_cycle(leg.cycles, labels, 0.01)
    return results


def step32(data: Path, repeats: int = 30) -> Leg:
    path = data / "step32" / "S2_baso_LT_one_cycle.DERIVED.csv"
    cycle = np.loadtxt(path, delimiter=",", skiprows=1)[:, 1]
    return analyse_contact(2000, left={"baso": np.tile(cycle, repeats)}).legs["left"]


def strides_in_total_force(force: Floats) -> int:
    """Counted with no code of the package: rises from under 15 % to over 30 % of the range."""
    low, high = np.percentile(force, [5, 95])
    level = (force - low) / (high - low)
    loaded = level[(level < 0.15) | (level > 0.3)] > 0.3
    return int(np.count_nonzero(loaded[1:] & ~loaded[:-1])) - 1


def gaitpdb(data: Path) -> dict[str, float]:
    close, legs = [], {"Co": [], "Pt": []}
    for path in sorted((data / "gaitpdb").glob("????[0-9][0-9]_[0-9][0-9].txt")):
        recording = load(path)
        for side, leg in legs_of(recording).items():
            metrics = pooled_metrics([leg])
            strides = strides_in_total_force(recording.legs[side]["contact"].values)
            close.append(abs(metrics["n_cycles"] - strides) <= 0.05 * strides)
            legs[path.name[2:4]].append(metrics)
    return {
        "legs": len(close),
        "close_pct": 100 * np.mean(close),
        "parkinson_atypical_pct": np.median([leg["atypical_pct"] for leg in legs["Pt"]]),
    } | {
        name: np.median([leg[name] for leg in legs["Co"]])
        for name in ("atypical_pct", "h_pct", "f_pct", "p_pct", "s_pct")
    }


def gaitndd(data: Path) -> dict[str, float]:
    """For each record, the % of its authors' left contacts with one of ours within 50 ms."""
    matched = {}
    for path in sorted((data / "gaitndd").glob("*.hea")):
        cycles = legs_of(load(path))["left"].cycles
        ours_s = np.append(cycles.start_s, cycles.start_s[-1] + cycles.duration_s[-1])
        theirs_s = np.loadtxt(path.with_suffix(".ts"), usecols=0)
        matched[path.stem] = 100 * np.mean(np.abs(ours_s[:, None] - theirs_s).min(axis=0) <= 0.05)
    return matched


def section(data: Path) -> str:
    rows = []
    for signal, name in (
        ("switches", "bouncing switches"),
        ("analogue8", "a ringing 8-level signal"),
        ("analogue4", "a ringing 4-level signal"),
    ):
        published, adaptive = against_truth(table_i_walks(signal), "agostini", "adaptive")
        right = f"{published.matching:,} of {published.total:,} (`adaptive`: {adaptive.matching:,})"
        rows.append((f"Table I's classes, 2 kHz, {name}", "simulated", right, "all"))
    for spec, name in (
        (MOSTLY_SCUFFING, "70 % HFPSPS"),
        (CHANGING_SPEED, "stride time from 1.0 to 1.6 s"),
    ):
        published, adaptive = against_truth([spec] * 3, "agostini", "adaptive")
        right = f"{adaptive.pct:.1f} % (`agostini`: {published.pct:.1f} %)"
        rows.append((f"`adaptive`, {name}", "simulated", right, "≥ 99 %"))

    classes = ", ".join(f"{n} {name}" for name, n in Counter(step32(data).classes).items())
    insoles, matched = gaitpdb(data), list(gaitndd(data).values())
    phases = ", ".join(f"{insoles[f'{phase}_pct']:.0f}" for phase in "hfps")
    als5 = {
        side: leg.counted.sum() for side, leg in legs_of(load(data / "gaitndd/als5.hea")).items()
    }
    real = [
        ("One STEP32 cycle, repeated 30 times", classes, "HFPS only"),
        (
            f"`gaitpdb`, {insoles['legs']} legs: count within 5 % of total force's",
            f"{insoles['close_pct']:.1f} % of legs",
            "≥ 95 %",
        ),
        ("`gaitpdb`: controls' median atypical share", f"{insoles['atypical_pct']:.1f} %", "< 6 %"),
        ("`gaitpdb`: the same in Parkinson", f"{insoles['parkinson_atypical_pct']:.1f} %", ""),
        ("`gaitpdb`: controls' median H, F, P, S", f"{phases} %", ""),
        (
            f"`gaitndd`, {len(matched)} records: contacts matched, median record",
            f"{np.median(matched):.1f} %",
            "≥ 99 %",
        ),
        ("`gaitndd`: mean", f"{np.mean(matched):.1f} % (worst {min(matched):.1f} %)", "≥ 95 %"),
        (
            "`gaitndd` `als5`, whose right sensor fails: cycles",
            f"{als5['left']} left, {als5['right']} right",
            "its good stretches",
        ),
    ]
    rows += [(name, "real", figure, target) for name, figure, target in real]
    return f"""\
## Phases, cycles and classes

A simulated cycle is right if it has the true class, and starts and ends within 10 ms of the
truth. In `gaitpdb`, strides are counted apart from each foot's total force, as rises from under
15 % to over 30 % of its range. In `gaitndd`, each of the authors' left contacts must have one of
ours within 50 ms. The default force thresholds were chosen with these same files in view. No
public recording has labelled classes, so classes are checked on simulated walks alone.

{table(("Check", "Data", "Result", "Target"), rows)}
"""
