"""The joint angles that count: the file's own, or those estimated from its markers."""

from collections.abc import Sequence
from dataclasses import replace

from gaitmill.analyses.core.analysis import Analysis, Step
from gaitmill.analyses.core.pools import pools
from gaitmill.analyses.core.rows import Rows
from gaitmill.analyses.core.walks import Session, Walk
from gaitmill.methods.angles.choice import JointAngles, stored_angles, with_estimates
from gaitmill.methods.angles.kept import KNEE
from gaitmill.methods.angles.knee import KneeFilter
from gaitmill.signals import Finding, Missing, Recording, withheld


def extract(recording: Recording, knee: KneeFilter, findings: list[Finding]) -> JointAngles | None:
    angles = stored_angles(recording, knee, findings)
    return angles if angles.knees or angles.hips else None


def segment(walk: Walk, knee: KneeFilter, out: Rows) -> JointAngles | None:
    angles = walk.extracted.get("angles", JointAngles())
    findings: list[Finding] = []
    if (captured := walk.extracted.get("markers")) and captured.legs:
        static = [trial.legs for trial in walk.calibrations.get("markers", []) if trial.legs]
        angles = with_estimates(angles, captured.to_estimate, captured.legs, static, knee, findings)
    findings += angles.crosstalk
    for side, unusable in angles.knees.items():
        if isinstance(unusable, Missing):
            findings.append(Finding("knee_unusable", {"cause": unusable.reason}, side))
    out.warn(walk.recording, findings)
    warned = out.warned[walk.recording]
    knees = {side: withheld(warned, "knee", side) or knee for side, knee in angles.knees.items()}
    hips = None if withheld(warned, "hip", None) else angles.hips
    by_markers = [side for side, role in angles.estimated if role == KNEE]
    by_markers += captured.sound_knees if captured else ()
    angles = replace(angles, knees=knees, hips=hips, by_markers=tuple(by_markers))
    return angles if angles.knees or angles.hips else None


def score(sessions: Sequence[Session], settings: None, norms: object, out: Rows) -> None:
    for pool in pools(sessions, "angles", "cycles"):
        walks = [walk.segmented.get("angles", JointAngles()) for walk in pool.walks]
        estimated = {side for angles in walks for side, _ in angles.estimated}
        for side in {side for walk in pool.walks for side in walk.sides}:
            out.leg_metrics(pool, side, {"angles_estimated": side in estimated})
        out.subject_metrics(pool, {"angles_estimated": bool(estimated)})


ANALYSIS = Analysis(
    extract=Step(extract, lambda config: config.knee.filter),
    segment=Step(segment, lambda config: config.knee.filter),
    keep=lambda angles: replace(angles, knees={}, hips=None),
    score=Step(score),
)
