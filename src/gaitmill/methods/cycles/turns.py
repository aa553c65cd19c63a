"""Which cycles are part of a turn, where anything measures the heading."""

import numpy as np

from gaitmill.methods.cycles.exclusions import Seen, overlap_s
from gaitmill.methods.cycles.types import Cycles
from gaitmill.signals import OTHER_SIDE, Bools, Floats, Side, Signal

_TURNING_SHARE = 0.3  # of a cycle; half of it lies in each of two strides of the other foot
# Ours. Between the same instants of two straight strides, the pelvis differs by a few degrees.
_TURNED_DEG = 20.0
_MOST_ROTATION_DEG = 60.0  # ours: no pelvis swings through this in a straight walk


def turning(cycles: Cycles, side: Side, seen: Seen) -> Bools:
    """By this foot's heading, else the other's, else a segment's rotation about the vertical."""
    start_s, end_s = cycles.contact_s, cycles.contact_s + cycles.stride_s
    found, unknown = np.zeros(len(start_s), bool), np.ones(len(start_s), bool)
    least_s = _TURNING_SHARE * (end_s - start_s)
    for foot in (side, OTHER_SIDE[side]):
        for strides in (motion.strides.get(foot) for motion in seen.motions):
            if strides is not None and strides.turning is not None:
                from_s, to_s, turns = strides.start_s, strides.end_s, strides.turning
                found |= unknown & (overlap_s(from_s[turns], to_s[turns], start_s, end_s) > least_s)
                unknown &= overlap_s(from_s, to_s, start_s, end_s) < end_s - start_s - least_s
    if seen.rotation is not None and unknown.any():
        found |= unknown & (np.abs(_change_deg(seen.rotation, start_s, end_s)) > _TURNED_DEG)
    return found


def turns_round(rotation: Signal) -> bool:
    """Whether the heading changes anywhere in a recording, also outside its whole cycles."""
    angle_deg = np.unwrap(rotation.values[np.isfinite(rotation.values)], period=360)
    return bool(len(angle_deg) and np.ptp(angle_deg) > _MOST_ROTATION_DEG)


def _change_deg(rotation: Signal, start_s: Floats, end_s: Floats) -> Floats:
    known = np.isfinite(rotation.values)
    if not known.any():
        return np.zeros(len(start_s))
    angle_deg = np.unwrap(rotation.values[known], period=360)
    before, after = np.interp([start_s, end_s], rotation.time_s[known], angle_deg)
    return after - before
