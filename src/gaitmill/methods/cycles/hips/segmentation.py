"""Both hips to cycles and sub-phases, by either method."""

from collections.abc import Mapping

import numpy as np

from gaitmill.methods.angles.kept import HIP, Angles
from gaitmill.methods.cycles.hips import anchored, khan
from gaitmill.methods.cycles.hips.strides import pair_strides
from gaitmill.methods.cycles.hips.troughs import Troughs, find_troughs
from gaitmill.methods.cycles.hips.types import CONTACT, NEXT_CONTACT, HipCycles, Method, Steps
from gaitmill.methods.cycles.types import NOT_WALKING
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
    return {
        side: _segment_leg(
            (hips[side], hips[other]),
            (troughs[side], troughs[other]),
            (steps.get(side, _NO_STEPS), steps.get(other, _NO_STEPS)),
            method,
            angles.single_cycle_s,
        )
        for side, other in OTHER_SIDE.items()
    }


def _segment_leg(
    hips: tuple[Signal, Signal],
    troughs: tuple[Troughs, Troughs],
    steps: tuple[Steps, Steps],
    method: Method,
    single_cycle_s: float | None,
) -> HipCycles:
    """Each pair is this leg's, then the other's."""
    own, other = troughs
    edges_s = other.time_s if len(own.time_s) else np.empty(0)
    if method == "anchored" and len(edges_s):
        edges_s = anchored.stride_edges_s(own, other, steps[0])
    if len(edges_s) < 2:
        none = np.empty((0, 8))
        return _cycles(method, hips[0], none, none[:, :5], none[:, :5] > 0, none[:, 0])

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

    kept = (events_s[:, CONTACT] >= hips[0].start_s) & (events_s[:, -1] <= last_s(hips[0]))
    kept &= boundaries_s[:, -1] > boundaries_s[:, 0]
    if single_cycle_s is not None:
        turn = boundaries_s[:, 0] / single_cycle_s
        kept &= (turn >= -_EARLIEST_START_CYCLES) & (turn < _LATEST_START_CYCLES)
    boundaries_s[np.logical_or.reduce(list(faults.values())), 1:-1] = np.nan
    cycles = _cycles(
        method, hips[0], boundaries_s[kept], events_s[kept], measured[kept], offset_deg[kept]
    )
    for reason, which in faults.items():
        cycles = cycles.exclude(which[kept], reason)
    return cycles


def _flex_together(hips: tuple[Signal, Signal], edges_s: Floats) -> Bools:
    """Whether the less flexed hip moves far in each stride, as in a squat, a jump or sitting."""
    times_s = np.linspace(edges_s[:-1], edges_s[1:], 25, axis=1)
    lesser_deg = np.minimum(sample(hips[0], times_s), sample(hips[1], times_s))
    return np.ptp(lesser_deg, axis=1) > _SQUAT_DEG


def _cycles(
    method: Method, hip: Signal, starts_s: Floats, events_s: Floats, measured: Bools, offset: Floats
) -> HipCycles:
    return HipCycles(
        start_s=starts_s[:, 0],
        duration_s=starts_s[:, -1] - starts_s[:, 0],
        classes=(None,) * len(starts_s),
        excluded=(None,) * len(starts_s),
        method=method,
        angle=hip,
        boundaries_s=starts_s,
        events_s=events_s,
        measured=measured,
        khan_offset_deg=offset,
    )
