"""Each leg's cycles and classes."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import compress
from typing import TYPE_CHECKING

import numpy as np

from gaitmill.analyses.core.rows import Rows
from gaitmill.analyses.core.walks import Walk
from gaitmill.methods.contact.runs import MISSING, from_phases
from gaitmill.methods.contact.types import ESTIMATED, PART_OF_FOOT, Detected
from gaitmill.methods.cycles.knees import unjudged_knees
from gaitmill.methods.cycles.legs import walking_legs
from gaitmill.methods.cycles.params import CycleParams
from gaitmill.methods.cycles.quality import check_sources
from gaitmill.methods.cycles.types import Leg
from gaitmill.methods.motion import Motion
from gaitmill.signals import SIDES, Finding, Side

if TYPE_CHECKING:
    from gaitmill.analyses.core.config import AnalysisConfig


def settings(config: "AnalysisConfig") -> CycleParams:
    return config.cycles


def run(walk: Walk, settings: CycleParams, out: Rows) -> dict[Side, Leg] | None:
    findings: list[Finding] = []
    motions = [walk.segmented[name] for name in ESTIMATED if name in walk.segmented]
    detected = _best_phases(walk, motions, findings)
    rotation = angles.rotation if (angles := walk.extracted.get("hip")) else None
    knees = unjudged_knees(walk.extracted.get("knee", {}), motions)
    legs = walking_legs(detected, settings, findings, motions, walk.exclusions, rotation, knees)
    findings += check_sources(legs, motions)
    out.warn(walk.recording, findings)
    for side, leg in legs.items():
        key = {"recording": walk.recording, "side": side}
        _add_leg(leg, key, out)
        _add_phases(leg, key, out)
        _add_cycles(leg, key, out)
        _add_classes(leg, key, out)
    return legs or None


def _best_phases(
    walk: Walk, motions: Sequence[Motion], findings: list[Finding]
) -> dict[Side, Detected]:
    """From sound sensors under the whole foot, else from markers, else from an IMU."""
    detected: dict[Side, Detected] = dict(walk.extracted.get("contact", {}))
    for motion in motions:
        wanting = [side for side in SIDES if not _is_enough(detected.get(side))]
        for side in motion.phases.keys() & wanting:
            detected[side] = Detected(motion.phases[side], motion.source)
        if wanting:
            findings += [each for each in motion.phase_findings if each.side in (None, *wanting)]
    return {side: detected[side] for side in SIDES if side in detected}


def _is_enough(found: Detected | None) -> bool:
    return found is not None and found.is_plausible and found.source not in PART_OF_FOOT


def _add_leg(leg: Leg, key: dict[str, str], out: Rows) -> None:
    phases = from_phases(leg.phases)
    gaps_s = phases.durations_s[phases.states == MISSING]
    out.add(
        "contact_legs",
        **key,
        source=leg.source,
        estimated=leg.estimated,
        mode_s=leg.cycles.mode_s,
        n_gaps=len(gaps_s),
        gap_s=float(gaps_s.sum()),
    )


def _add_phases(leg: Leg, key: dict[str, str], out: Rows) -> None:
    letters, edges_s, bounds = leg.phases.letters, leg.phases.edges_s, leg.cycles.bounds
    cycle = np.full(len(letters), np.nan)
    if len(bounds):
        cycle[bounds[0] : bounds[-1]] = np.arange(1, len(bounds)).repeat(bounds[1:] - bounds[:-1])
    out.add(
        "phases",
        **key,
        cycle=cycle,
        phase=np.frombuffer(letters.encode(), "S1"),
        start_s=edges_s[:-1],
        duration_s=edges_s[1:] - edges_s[:-1],
    )


def _add_cycles(leg: Leg, key: dict[str, str], out: Rows) -> None:
    cycles, uncertain = leg.cycles, set(leg.uncertain)
    out.add(
        "cycles",
        **key,
        **{"class": cycles.classes},
        **dict(zip(("h_pct", "f_pct", "p_pct", "s_pct"), leg.phase_pct.T, strict=True)),
        cycle=np.arange(1, len(cycles.start_s) + 1),
        start_s=cycles.start_s,
        duration_s=cycles.duration_s,
        excluded=cycles.excluded,
        toe_off_s=leg.toe_off_s,
        double_support_pct=leg.double_support_pct,
        context=leg.contexts,
        class_uncertain=[
            None if name is None else index in uncertain
            for index, name in enumerate(cycles.classes)
        ],
        **leg.measures,
    )


def _add_classes(leg: Leg, key: dict[str, str], out: Rows) -> None:
    durations_s: dict[str, list[float]] = defaultdict(list)
    each = zip(leg.cycles.classes, leg.cycles.duration_s.tolist(), strict=True)
    for name, duration_s in compress(each, leg.counted.tolist()):
        if name is not None:
            durations_s[name].append(duration_s)
    names = sorted(durations_s, key=lambda name: (-len(durations_s[name]), name))
    counts = [len(durations_s[name]) for name in names]
    total = sum(counts)
    out.add(
        "classes",
        **key,
        **{"class": names},
        n_cycles=counts,
        share_pct=[100 * count / total for count in counts],
        mean_duration_s=[sum(durations_s[name]) / len(durations_s[name]) for name in names],
    )
