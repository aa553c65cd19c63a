"""The one place that chooses between a file's own angles and those estimated from its markers."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from gaitmill.errors import RecordingError
from gaitmill.methods.angles.from_markers import estimate_angles
from gaitmill.methods.angles.kept import HIP, KNEE, Angles, keep_angles
from gaitmill.methods.angles.knee import KneeFilter, low_pass
from gaitmill.methods.markers.crosstalk import check_crosstalk
from gaitmill.methods.markers.legs import Legs
from gaitmill.signals import SIDES, Finding, Missing, Recording, Side, Signal

Joint = tuple[Side, str]  # a side and a role


@dataclass(frozen=True)
class JointAngles:
    knees: Mapping[Side, Signal | Missing] = field(default_factory=dict)  # filtered
    hips: Angles | None = None
    estimated: tuple[Joint, ...] = ()  # from markers; the others are the file's own
    crosstalk: tuple[Finding, ...] = ()  # of the model's knees


def stored_angles(recording: Recording, knee: KneeFilter, findings: list[Finding]) -> JointAngles:
    knees: dict[Side, Signal | Missing] = {}
    for side, leg in recording.legs.items():
        if KNEE in leg:
            try:
                knees[side] = low_pass(leg[KNEE], knee)
            except RecordingError as error:
                knees[side] = Missing(str(error))
                findings.append(Finding("knee_unusable", {"cause": error}, side))
    hips = keep_angles(recording.legs, findings)
    return JointAngles(knees, hips, crosstalk=tuple(check_crosstalk(recording)))


def to_estimate(recording: Recording, legs: Legs, always: bool) -> tuple[Joint, ...]:
    """The angles that the markers allow and the file lacks, or with `always` all of them."""

    def is_wanted(side: Side, role: str) -> bool:
        own = recording.legs[side].get(role)
        return always or own is None or not np.isfinite(own.values).any()

    knees = [(side, KNEE) for side in legs.limbs if is_wanted(side, KNEE)]
    hips = [(side, HIP) for side in legs.limbs if is_wanted(side, HIP)]
    # Each hip's cycle is timed by the other, so both are estimated or neither.
    return (*knees, *(hips if legs.forward is not None and len(hips) == len(SIDES) else ()))


def with_estimates(
    stored: JointAngles,
    wanted: Sequence[Joint],
    legs: Legs,
    static: Sequence[Legs],
    knee: KneeFilter,
    findings: list[Finding],
) -> JointAngles:
    angles = estimate_angles(legs, static)
    found = [(side, role) for side, role in wanted if role in angles[side]]
    estimated = [(side, role) for side, role in found if role == KNEE]
    knees = dict(stored.knees)
    for side, _ in estimated:
        try:
            knees[side] = low_pass(angles[side][KNEE], knee)
        except RecordingError as error:
            knees[side] = Missing(f"as estimated from the markers, {error}")
    hips = None
    if len(found) - len(estimated) == len(SIDES) and (hips := keep_angles(angles, findings)):
        estimated += [(side, HIP) for side in SIDES]
    crosstalk = tuple(each for each in stored.crosstalk if (each.side, KNEE) not in estimated)
    return JointAngles(knees, hips or stored.hips, tuple(estimated), crosstalk)
