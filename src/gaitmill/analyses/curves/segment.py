"""Cuts each joint angle into its leg's cycles."""

from gaitmill.analyses.core.rows import Rows
from gaitmill.analyses.core.walks import Walk
from gaitmill.methods.curves.cutting import cut
from gaitmill.methods.curves.joints import JointCurves, knee_curves, nine_curves
from gaitmill.signals import Finding, Side, withheld


def run(walk: Walk, keep_implausible: bool, out: Rows) -> dict[Side, JointCurves] | None:
    if (angles := walk.segmented.get("angles")) is None:
        return None
    findings: list[Finding] = []
    legs = {}
    for side in walk.sides:
        knee = hip = nine = None
        if side in angles.knees:
            foot = walk.segmented.get("cycles", {}).get(side)
            trusted = keep_implausible or side in angles.by_markers
            knee = knee_curves(angles.knees[side], foot, side, trusted, findings)
        if cycles := walk.segmented.get("hip_cycles", {}).get(side):
            hip = cut(cycles.angle, cycles.contact_s, cycles.stride_s, cubic=True)
            nine = nine_curves(angles.hips.legs[side], cycles, angles.hips.rotation, side, findings)
        warned = [*walk.warned, *findings]
        if no_knee := withheld(warned, "knee", side):
            knee = no_knee
        if no_knee or withheld(warned, "profile", side):
            nine = None
        legs[side] = JointCurves(knee, hip, nine)
    out.warn(walk.recording, findings)
    return legs
