"""Sagittal hip and knee angles from bare markers, with Plug-in Gait's definitions and signs."""

from collections.abc import Sequence

import numpy as np

from gaitmill.methods.markers.geometry import (
    across,
    angle_deg,
    distance,
    dot,
    from_segment,
    length,
    median,
    to_segment,
    unit,
)
from gaitmill.methods.markers.legs import Legs, Limb
from gaitmill.methods.markers.pelvis import LEFTWARD
from gaitmill.signals import Floats, Side, Signal

# From the lateral marker to the joint's centre, in leg lengths: the medians of the Plug-in Gait
# trials of docs/validation.md, whose labs measured the joints' widths.
KNEE_HALF_WIDTH = 0.07
ANKLE_HALF_WIDTH = 0.05
# A centre that is not within these multiples of that from its marker is another point.
PLAUSIBLE_HALF_WIDTHS = (0.5, 1.8)
# A marker nearer than this to a segment's long axis, in leg lengths, cannot show its rotation.
LEAST_OFF_AXIS = 0.04
# A static trial whose markers lie further from where the walk has them is of another placement.
SAME_PLACEMENT_M = 0.02
LENGTH_TOLERANCE = 0.2  # a thigh or shank that changes by this share has a mislabelled marker
GREATEST_HIP_ROTATION_DEG = 45.0
# Added to the variance of the flexion's sine, so that a stiff knee keeps the pelvis's axis.
_STIFF_VARIANCE = 0.005
_ROUNDS = 3  # the knee's axis and its centre depend on each other, weakly


def estimate_angles(legs: Legs, static: Sequence[Legs] = ()) -> dict[Side, dict[str, Signal]]:
    """`knee_deg` of each leg, and `hip_deg` where the pelvis is marked."""
    angles = {}
    for side, limb in legs.limbs.items():
        poses = [trial.limbs[side] for trial in static if side in trial.limbs]
        thigh, shank, axis = _segments(limb, LEFTWARD[side], legs.left, poses)
        found = {"knee_deg": angle_deg(thigh, shank, axis)}
        if legs.forward is not None:
            down = np.cross(legs.left, legs.forward)
            found["hip_deg"] = angle_deg(thigh, down, legs.left)
        angles[side] = {
            role: Signal(values.astype(np.float64), legs.rate_hz, legs.start_s)
            for role, values in found.items()
            if np.isfinite(values).any()
        }
    return angles


def _segments(
    limb: Limb, outward: int, left: Floats, poses: Sequence[Limb]
) -> tuple[Floats, Floats, Floats]:
    """The thigh and the shank, both pointing down, and the knee's axis, pointing left."""
    knee_known, knee_half_m = _known_centre(
        (limb.knee_centre, limb.knee_marker, limb.hip, limb.thigh_marker),
        [(pose.knee_centre, pose.knee_marker, pose.hip, pose.thigh_marker) for pose in poses],
        KNEE_HALF_WIDTH,
        limb.length_m,
    )
    ankle_known, ankle_half_m = _known_centre(
        (limb.ankle_centre, limb.ankle_marker, limb.knee_marker, limb.shank_marker),
        [(x.ankle_centre, x.ankle_marker, x.knee_marker, x.shank_marker) for x in poses],
        ANKLE_HALF_WIDTH,
        limb.length_m,
    )
    axis = left
    for _ in range(_ROUNDS):
        knee = knee_known - outward * knee_half_m * axis
        ankle_axis = _ankle_axis(
            axis, ankle_known - outward * ankle_half_m * axis - knee, limb.foot
        )
        ankle = ankle_known - outward * ankle_half_m * ankle_axis
        thigh, shank = _rigid(knee - limb.hip), _rigid(ankle - knee)
        axis = _knee_axis(thigh, shank, left)
    return thigh, shank, axis


# A joint's centre, its lateral marker, and two more points of the segment above it.
Joint = tuple[Floats | None, Floats | None, Floats | None, Floats | None]


def _known_centre(
    joint: Joint, poses: Sequence[Joint], half_width: float, leg_length_m: float
) -> tuple[Floats, float]:
    """The best point that is known, and how far inward of it the joint's centre lies."""
    centre, marker, above, beside = joint
    if marker is None:
        assert centre is not None
        return centre, 0.0
    usual_m = half_width * leg_length_m
    if (
        centre is not None
        and np.isnan(centre).sum() <= np.isnan(marker).sum()
        and _is_plausible(distance(centre, marker), usual_m)
    ):
        return centre, 0.0
    half_widths_m, carried = [], []
    # Medial markers that are seen for a part of the walk serve as a static trial's do.
    for its_centre, its_marker, its_above, its_beside in (joint, *poses):
        if its_centre is None or its_marker is None:
            continue
        if not _is_plausible(half_width_m := distance(its_centre, its_marker), usual_m):
            continue
        half_widths_m.append(half_width_m)
        if above is None or beside is None or its_above is None or its_beside is None:
            continue
        own, its = (marker, above, beside), (its_marker, its_above, its_beside)
        place = median(to_segment(beside, *own))
        apart_m = float(length(place - median(to_segment(its_beside, *its))))
        is_seen = np.isnan(beside + marker).sum() <= np.isnan(marker).sum()
        if is_seen and apart_m < SAME_PLACEMENT_M and place[1] > LEAST_OFF_AXIS * leg_length_m:
            carried.append((apart_m, from_segment(median(to_segment(its_centre, *its)), *own)))
    if carried:
        return min(carried, key=lambda each: each[0])[1], 0.0
    return marker, float(np.median(half_widths_m or [usual_m]))


def _is_plausible(half_width_m: float, usual_m: float) -> bool:
    return PLAUSIBLE_HALF_WIDTHS[0] < half_width_m / usual_m < PLAUSIBLE_HALF_WIDTHS[1]


def _rigid(segment: Floats) -> Floats:
    """Its direction, in the frames in which it has its usual length."""
    size = length(segment)
    sound = np.abs(size - median(size)) < LENGTH_TOLERANCE * median(size)
    return np.where(sound[:, None], unit(segment), np.nan)


def _knee_axis(thigh: Floats, shank: Floats, left: Floats) -> Floats:
    """The pelvis's axis, turned about the thigh until the shank swings in one plane.

    A thigh that is rotated inward, as in cerebral palsy, would otherwise lose some of its flexion.
    """
    sideways = unit(across(left, thigh))
    backward = np.cross(sideways, thigh)
    swing = np.array([dot(shank, backward), dot(shank, sideways)])
    swing = swing[:, np.isfinite(swing).all(axis=0)]
    if not swing.size:
        return sideways
    (variance, covariance), _ = np.cov(swing, bias=True)
    limit = np.radians(GREATEST_HIP_ROTATION_DEG)
    rotation = np.clip(np.arctan(covariance / (variance + _STIFF_VARIANCE)), -limit, limit)
    return np.cos(rotation) * sideways - np.sin(rotation) * backward


def _ankle_axis(knee_axis: Floats, shank: Floats, foot: Floats | None) -> Floats:
    """The knee's axis, turned about the shank by the torsion that the foot's direction shows."""
    along = unit(shank)
    sideways = unit(across(knee_axis, along))
    if foot is None:
        return sideways
    torsion = np.radians(np.nan_to_num(median(angle_deg(sideways, np.cross(foot, along), along))))
    return np.cos(torsion) * sideways + np.sin(torsion) * np.cross(along, sideways)
