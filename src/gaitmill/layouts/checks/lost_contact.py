"""How loggers mark a contact sensor's lost samples, and its unloaded ones, without saying so."""

import numpy as np

from gaitmill.signals import Bools, Floats, spans

_MOST_LOST_SHARE = 0.25  # a value that is more common is the sensor's level in swing
_LOADED = 0.3  # of the range
_LONGEST_DROP_S = 0.11  # no foot is lifted from under its load, and loaded again, so quickly
_INSTANT_S, _TOUCHING = 0.015, 0.1  # nor from under a light load so quickly
_MIDDLE, _LEAST_GRADED = 0.3, 0.01  # a force spends some of its time about half of its peak
_JUMP_TO_FASTEST = 1.5  # a jump is so many of the signal's own fastest steps
_LEAST_PACKET = 4  # samples

_LEAST_BLANK_SHARE = 0.15
_SHORTEST_SWING_S = 0.15
_LONGEST_UNLOADED_S = 3.0  # a longer blank may as well be lost samples
_FEWEST_BLANKS = 3
_NEAR_ZERO = 0.05  # of the peak
_MOST_NEAR_ZERO = 0.2  # of the samples; with more, swing is written out and blanks are losses


def lost_as_negative(values: Floats, lowest: float, rate_hz: float) -> Bools | None:
    """A code such as −1 among loads that are never negative, which the signal jumps to."""
    if not (lowest < 0 and lowest.is_integer()):
        return None
    coded = values == lowest
    others = values[~coded & np.isfinite(values)]
    if not len(others) or others.min() == others.max() or coded.mean() > _MOST_LOST_SHARE:
        return None
    if others.min() <= lowest / 2:  # Noise reaches down to it.
        return None
    steps = np.nan_to_num(np.abs(np.diff(values)))
    at_edge = coded[1:] != coded[:-1]
    ordinary = steps[~(coded[1:] | coded[:-1])]
    jumps = steps[at_edge].max() > _JUMP_TO_FASTEST * ordinary.max(initial=0)
    # Noise about zero touches −1 for a sample or two, and a lost packet is longer.
    in_packets = coded.sum() > _LEAST_PACKET * len(spans(coded))
    rests_at_zero = in_packets and np.count_nonzero(others == 0) > coded.sum()
    return coded if jumps or rests_at_zero or _drops(values, coded, rate_hz) is not None else None


def lost_as_zero(values: Floats, lowest: float, rate_hz: float) -> Bools | None:
    """Brief runs of 0 in the middle of a whole foot's stance. A switch's are its chatter."""
    peak = np.fmax.reduce(values)
    noise = -lowest  # which a plate adds to its zeros too
    if not 0 <= noise < _NEAR_ZERO * peak:
        return None
    drops = _drops(values, values <= noise, rate_hz)
    is_graded = drops is not None and np.mean(abs(values / peak - 0.5) < _MIDDLE) > _LEAST_GRADED
    return drops if is_graded else None


def _drops(values: Floats, low: Bools, rate_hz: float) -> Bools | None:
    """The brief runs of `low` that have load on both sides."""
    starts, ends = spans(low).T
    sides = np.minimum(values.take(starts - 1, mode="clip"), values.take(ends, mode="clip"))
    durations_s = (ends - starts) / rate_hz
    least = np.where(durations_s < _INSTANT_S, _TOUCHING, _LOADED) * np.fmax.reduce(values)
    dropped = (durations_s <= _LONGEST_DROP_S) & (sides > least)
    if not dropped.any():
        return None
    mask = low.copy()
    mask[low] = dropped.repeat(ends - starts)
    return mask


def unloaded_blanks(values: Floats, rate_hz: float) -> Bools | None:
    """Blanks that the load falls into and rises out of, in a force that shows no other swing."""
    blank = np.isnan(values)
    if not _LEAST_BLANK_SHARE * len(values) < np.count_nonzero(blank) < len(values):
        return None
    known = values[~blank]
    peak = np.quantile(known, 0.98)
    if known.min() < -_NEAR_ZERO * peak or np.mean(known <= _NEAR_ZERO * peak) > _MOST_NEAR_ZERO:
        return None
    starts, ends = spans(blank).T
    durations_s = (ends - starts) / rate_hz
    # At either end of the recording, the one side that there is decides.
    sides = np.fmax(values.take(starts - 1, mode="clip"), values.take(ends, mode="clip"))
    lower = np.fmin(values.take(starts - 1, mode="clip"), values.take(ends, mode="clip"))
    swings = (durations_s >= _SHORTEST_SWING_S) & (durations_s <= _LONGEST_UNLOADED_S)
    if swings.sum() < _FEWEST_BLANKS or np.median(lower[swings]) > _LOADED * peak:
        return None
    # A blank that starts or ends under much more load than the others holds lost samples too.
    highest = np.median(sides[swings]) + _LOADED * peak
    at_end = (starts == 0) | (ends == len(values))
    unloaded = ((durations_s <= _LONGEST_UNLOADED_S) | at_end) & (sides < highest)
    blank[blank.copy()] = unloaded.repeat(ends - starts)
    return blank
