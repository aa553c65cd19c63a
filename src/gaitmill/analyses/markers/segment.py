"""Hands the markers' account of a walk, and the angles that they give, to the other analyses."""

from dataclasses import replace
from functools import reduce
from operator import or_
from typing import TYPE_CHECKING

from gaitmill.analyses.core.rows import Rows
from gaitmill.analyses.core.walks import Walk
from gaitmill.analyses.markers.extract import Captured, StaticTrial
from gaitmill.errors import RecordingError
from gaitmill.methods.angles.from_markers import estimate_angles
from gaitmill.methods.angles.kept import keep_angles
from gaitmill.methods.angles.knee import low_pass
from gaitmill.methods.knee.params import KneeFilter
from gaitmill.methods.motion import Motion
from gaitmill.signals import SIDES, Finding, Missing, Side, Signal

if TYPE_CHECKING:
    from gaitmill.analyses.core.config import AnalysisConfig


def settings(config: "AnalysisConfig") -> KneeFilter:
    return config.knee.filter


def run(walk: Walk, settings: KneeFilter, out: Rows) -> Motion | None:
    captured: Captured | None = walk.extracted.get("markers")
    if captured is None:
        return None
    static: list[StaticTrial] = walk.calibrations.get("markers", [])
    walk.exclusions.extend(captured.motion.not_walking)
    body = reduce(or_, [*(trial.body for trial in static), captured.motion.body])
    estimated: set[Side] = set()
    if captured.legs is not None:
        findings: list[Finding] = []
        angles = estimate_angles(captured.legs, [trial.legs for trial in static if trial.legs])
        for side in captured.knees:
            if "knee_deg" in angles[side]:
                _put_knee(walk, side, angles[side]["knee_deg"], settings)
                estimated.add(side)
        has_hips = captured.hips and all("hip_deg" in leg for leg in angles.values())
        if has_hips and (hips := keep_angles(angles, findings)):
            walk.extracted["hip"] = hips
            estimated.update(SIDES)
        out.warn(walk.recording, findings)
    sides = tuple(side for side in SIDES if side in estimated)
    return replace(captured.motion, body=body, angles_estimated=sides)


def _put_knee(walk: Walk, side: Side, angle: Signal, knee_filter: KneeFilter) -> None:
    knees = walk.extracted["knee"] = dict(walk.extracted.get("knee", {}))
    try:
        knees[side] = low_pass(angle, knee_filter)
    except RecordingError as error:
        knees[side] = Missing(f"as estimated from the markers, {error}")
