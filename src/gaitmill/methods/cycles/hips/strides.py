"""Pairs the two hips' troughs into one leg's strides, and tells walking from all else."""

from dataclasses import dataclass

import numpy as np

from gaitmill.methods.cycles.hips.troughs import Troughs
from gaitmill.methods.series.rolling import running_median
from gaitmill.methods.series.sampling import sample
from gaitmill.signals import Bools, Floats, Ints

STRIDE_S = (0.4, 8.0)

# As shares of the neighbouring strides' median.
_SHORTEST, _LONGEST = 0.6, 1.5
# A hip spends about 0.3 of a stride in the lowest quarter of its swing, but with tiny steps all of
# its stance. So between these shares, a trough is too long by the hip's usual one.
_LONGEST_TROUGH, _WIDER_TROUGH = (0.6, 0.9), 1.3
_SMALLEST_SWING = 0.6
_REGULAR = 0.15
_IN_STEP = (0.25, 0.75)  # where a hip's trough may lie between two of the other's


@dataclass(frozen=True)
class Strides:
    """Stride `i` runs from `edges_s[i]` to `edges_s[i + 1]`, which are the other hip's troughs."""

    edges_s: Floats
    usual_s: Floats  # for each edge, the median stride time around it
    trough: Ints  # the leg's own trough in each stride; of no meaning where it is out of step
    faults: dict[str, Bools]  # by reason, the most telling first


def usual_stride_s(own: Troughs, other: Troughs, at_s: Floats) -> Floats:
    ends_s = np.concatenate([own.time_s[1:], other.time_s[1:]])
    if not len(ends_s):
        return np.full(len(at_s), 2 * abs(own.time_s[0] - other.time_s[0]))
    order = np.argsort(ends_s)
    strides_s = np.concatenate([np.diff(own.time_s), np.diff(other.time_s)])[order]
    return np.interp(at_s, ends_s[order] - strides_s / 2, running_median(strides_s))


def pair_strides(own: Troughs, other: Troughs, edges_s: Floats) -> Strides:
    """Both hips have a trough at least. `edges_s` are the other's, and any beyond them."""
    usual_s = usual_stride_s(own, other, edges_s)
    duration_s = np.diff(edges_s)
    relative = duration_s / usual_s[:-1]
    following = np.searchsorted(own.time_s, edges_s)
    trough = np.minimum(following[:-1], len(own.time_s) - 1)
    place = (own.time_s[trough] - edges_s[:-1]) / duration_s

    def either_hip(own_flags: Bools, other_flags: Bools) -> Bools:
        at_edge = np.isin(edges_s, other.time_s[other_flags])
        return own_flags[trough] & (np.diff(following) > 0) | at_edge[:-1] | at_edge[1:]

    in_step = (np.diff(following) == 1) & (place > _IN_STEP[0]) & (place < _IN_STEP[1])
    rests = either_hip(_rests(own, other), _rests(other, own))
    faults = {
        "pause": rests | (relative > _LONGEST) | (duration_s > STRIDE_S[1]),
        "out_of_step": ~(in_step & _opposed(own, other, edges_s)),
        "too_short": (relative < _SHORTEST) | (duration_s < STRIDE_S[0]),
        "small_swing": either_hip(_small(own), _small(other)),
    }
    # Restless standing now and then looks like a stride, and so does the way out of it.
    before, after = _beside(np.any(list(faults.values()), axis=0))
    doubtful = (before & after) | (np.abs(relative - 1) > _REGULAR)
    faults["irregular"] = doubtful & np.logical_or(*_beside(faults["out_of_step"]))
    return Strides(edges_s, usual_s, trough, faults)


def _beside(flags: Bools) -> tuple[Bools, Bools]:
    return np.append(False, flags[:-1]), np.append(flags[1:], False)


def _rests(hip: Troughs, other: Troughs) -> Bools:
    """Troughs that are only the lowest point of a time spent standing."""
    width_s = np.fmax(hip.quarter_up_s, hip.time_s) - np.fmin(hip.quarter_down_s, hip.time_s)
    width = width_s / usual_stride_s(hip, other, hip.time_s)
    return width > np.clip(_WIDER_TROUGH * running_median(width), *_LONGEST_TROUGH)


def _small(hip: Troughs) -> Bools:
    """Troughs of the short steps of turning, starting and stopping."""
    return hip.swing_deg < _SMALLEST_SWING * running_median(hip.swing_deg)


def _opposed(own: Troughs, other: Troughs, edges_s: Floats) -> Bools:
    """Whether one hip flexes as the other extends, unlike in a squat or with one sign reversed."""
    times_s = np.linspace(edges_s[:-1], edges_s[1:], 12, endpoint=False, axis=1)
    x, y = sample(own.angle, times_s), sample(other.angle, times_s)
    return (x * y).mean(axis=1) < x.mean(axis=1) * y.mean(axis=1)
