"""A baseline that moves faster than the survey of a force sensor can follow. This is ours."""

import numpy as np

from gaitmill.methods.contact.thresholds import DIP, RISE_S, SWITCH_THRESHOLDS
from gaitmill.methods.series.rolling import median
from gaitmill.signals import Floats, Ints, Signal, spans

_FEWEST_TO_WANDER, _ALONG = 15, 0.7  # strides, and a correlation that they seldom show by chance
# The same for the slope in swing, in a long walk and a short one. Real sensors show under 0.2.
_ONWARD, _STANDARD_ERRORS = (0.25, 0.6), 4
_SHORTEST_SWING_S = 0.2


def _lows(load: Signal) -> Ints:
    """The samples from each peak of the load to the next."""
    lows = spans(load.values < SWITCH_THRESHOLDS[1])
    return lows[lows[:, 1] - lows[:, 0] > _SHORTEST_SWING_S * load.rate_hz]


def has_level_peaks(signal: Signal, load: Signal, within: float) -> bool:
    """Drift moves the peaks too. A shoe that presses more or less in swing leaves them be."""
    starts = _lows(load)[:, 0]
    if len(starts) < _FEWEST_TO_WANDER:
        return False
    peaks = np.sort(np.fmax.reduceat(signal.values, starts)[:-1])
    return bool(peaks[-1 - len(peaks) // 10] - peaks[len(peaks) // 10] < within)


def moves_with_peaks(load: Signal, on: float) -> bool:
    """Whether the load in swing varies, and the peaks beside it with it. No walker does that."""
    starts = _lows(load)[:, 0]
    if len(starts) < _FEWEST_TO_WANDER:
        return False
    troughs, peaks = (each.reduceat(load.values, starts)[:-1] for each in (np.fmin, np.fmax))
    beside, peaks = (troughs[1:] + troughs[:-1]), peaks[:-1]
    along = np.mean((beside - beside.mean()) * (peaks - peaks.mean()))
    return bool(troughs.std() > on / 2 and along > _ALONG * beside.std() * peaks.std())


def gliding_baseline(load: Signal, least: float) -> Floats | None:
    """None unless the load in each swing heads for its level in the next, as no shoe's does."""
    lows = _lows(load)
    troughs = np.fmin.reduceat(load.values, lows[:, 0])
    lows, troughs = (each[troughs < DIP] for each in (lows, troughs))
    if len(lows) < _FEWEST_TO_WANDER or np.ptp(np.quantile(troughs, (0.25, 0.75))) < least:
        return None
    lag = max(1, round(RISE_S * load.rate_hz))
    middles, levels, slopes = (np.zeros(len(lows)) for _ in range(3))
    for index, (start, end) in enumerate(lows):
        low = load.values[start:end]
        first, last = np.flatnonzero(low <= median(low))[[0, -1]]
        rest = low[first : last + 1]
        middles[index], levels[index] = start + (first + last) / 2, np.quantile(rest, 0.25)
        slopes[index] = median(rest[lag:] - rest[:-lag]) if len(rest) > lag else 0
    ranks = [each.argsort().argsort() for each in (np.diff(levels), slopes[1:] + slopes[:-1])]
    beyond_chance = np.clip(_STANDARD_ERRORS / np.sqrt(len(lows)), *_ONWARD)
    if not (slopes.any() and np.min(np.corrcoef(ranks)) > beyond_chance):
        return None
    return np.interp(np.arange(len(load.values)), middles, levels)


def off_baseline(load: Signal, off: float, on: float) -> tuple[tuple[float, float], ...]:
    """The times between two contacts in which the load does not rest at about 0."""
    lows = _lows(load)
    levels = np.array([np.quantile(load.values[start:end], 0.25) for start, end in lows])
    astray = (levels > off) | (levels < -on)
    # The change itself may fall in the swing before, and pass for a landing.
    astray[:-1] |= astray[1:].copy()
    times_s = load.start_s + lows[astray] / load.rate_hz
    return tuple(map(tuple, times_s.tolist()))
