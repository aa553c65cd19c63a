"""Both hips to cycles and sub-phases, by either method."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from gaitmill.methods.angles.kept import HIP, Angles
from gaitmill.methods.cycles.exclusions import NOT_WALKING
from gaitmill.methods.cycles.hips import events as anchored
from gaitmill.methods.cycles.hips.strides import pair_strides
from gaitmill.methods.cycles.hips.troughs import Troughs, find_troughs
from gaitmill.methods.hip import khan
from gaitmill.methods.hip.params import Method
from gaitmill.methods.hip.types import CONTACT, NEXT_CONTACT, HipCycles, Steps
from gaitmill.methods.series.sampling import has_gap, has_jump, last_s, sample
from gaitmill.signals import OTHER_SIDE, SIDES, Bools, Floats, Side, Signal

_NO_STEPS = Steps(np.empty(0), np.empty(0))
# Ours. In a walk the less flexed hip moves by about 25°, and by 45° if one sign is reversed.
_SQUAT_DEG = 55.0
_GAP_MARGIN = 0.05  # of a stride: a trough this near to a gap may lie in it
_EARLIEST_START_CYCLES = 0.25  # before a lone cycle's start; one repeat of it starts from there
_LATEST_START_CYCLES = 0.75  # to a whole cycle later


def segment_legs(
    angles: Angles, steps: Mapping[Side, Steps], method: Method, min_range_deg: float
) -> dict[Side, HipCycles]:
    hips = {side: angles.legs[side][HIP] for side in SIDES}
    troughs = {side: find_troughs(hip, min_range_deg) for side, hip in hips.items()}
    legs = {}
    for side, other in OTHER_SIDE.items():
        cycles = _segment_leg(
            (hips[side], hips[other]),
            (troughs[side], troughs[other]),
            (steps.get(side, _NO_STEPS), steps.get(other, _NO_STEPS)),
            method,
        )
        if angles.single_cycle_s is not None:
            turn = cycles.start_s / angles.single_cycle_s
            cycles = _only(
                cycles, (turn >= -_EARLIEST_START_CYCLES) & (turn < _LATEST_START_CYCLES)
            )
        legs[side] = cycles
    return legs


def exclude(cycles: HipCycles, which: Bools, reason: str) -> HipCycles:
    """Exclude more cycles. One that is excluded already keeps its reason."""
    boundaries_s = cycles.boundaries_s.copy()
    boundaries_s[which, 1:-1] = np.nan
    pairs = zip(cycles.excluded, which.tolist(), strict=True)
    excluded = tuple(old or (reason if now else None) for old, now in pairs)
    return replace(cycles, boundaries_s=boundaries_s, excluded=excluded)


def _segment_leg(
    hips: tuple[Signal, Signal],
    troughs: tuple[Troughs, Troughs],
    steps: tuple[Steps, Steps],
    method: Method,
) -> HipCycles:
    """Each pair is this leg's, then the other's."""
    own, other = troughs
    edges_s = other.time_s if len(own.time_s) else np.empty(0)
    if method == "anchored" and len(edges_s):
        edges_s = anchored.stride_edges_s(own, other, steps[0])
    if len(edges_s) < 2:
        none = np.empty((0, 8))
        return HipCycles(method, hips[0], none, none[:, :5], none[:, :5] > 0, none[:, 0], ())

    strides = pair_strides(own, other, edges_s)
    events_s, measured = anchored.gait_events(own, other, strides, *steps)
    from_s = np.minimum(events_s[:, CONTACT], edges_s[:-1] - _GAP_MARGIN * strides.usual_s[:-1])
    to_s = np.maximum(events_s[:, NEXT_CONTACT], edges_s[1:] + _GAP_MARGIN * strides.usual_s[1:])
    faults = {"gap": has_gap(hips[0], from_s, to_s) | has_gap(hips[1], from_s, to_s)}
    faults[NOT_WALKING] = _flex_together(hips, edges_s)
    faults |= strides.faults
    faults["jump"] = has_jump(hips[0], from_s, to_s) | has_jump(hips[1], from_s, to_s)

    if method == "khan":
        walking = ~np.logical_or.reduce(list(faults.values()))
        boundaries_s, offset_deg = khan.boundaries(hips[0], own, strides, walking)
        faults["gap"] |= has_gap(hips[0], boundaries_s[:, 0], to_s)  # LR starts before contact
    else:
        boundaries_s, offset_deg = anchored.boundaries(events_s), np.full(len(events_s), np.nan)
    faults["disordered"] = ~(np.diff(boundaries_s).min(axis=1) > 0)  # also where one is NaN

    nothing_excluded = (None,) * len(events_s)
    cycles = HipCycles(
        method, hips[0], boundaries_s, events_s, measured, offset_deg, nothing_excluded
    )
    for reason, which in faults.items():
        if which.any():
            cycles = exclude(cycles, which, reason)
    whole = (events_s[:, CONTACT] >= hips[0].start_s) & (events_s[:, -1] <= last_s(hips[0]))
    return _only(cycles, whole & (cycles.duration_s > 0))


def _flex_together(hips: tuple[Signal, Signal], edges_s: Floats) -> Bools:
    """Whether the less flexed hip moves far in each stride, as in a squat, a jump or sitting."""
    times_s = np.linspace(edges_s[:-1], edges_s[1:], 25, axis=1)
    lesser_deg = np.minimum(sample(hips[0], times_s), sample(hips[1], times_s))
    return np.ptp(lesser_deg, axis=1) > _SQUAT_DEG


def _only(cycles: HipCycles, kept: Bools) -> HipCycles:
    return replace(
        cycles,
        boundaries_s=cycles.boundaries_s[kept],
        events_s=cycles.events_s[kept],
        measured=cycles.measured[kept],
        khan_offset_deg=cycles.khan_offset_deg[kept],
        excluded=tuple(cycles.excluded[i] for i in np.flatnonzero(kept)),
    )
