"""Reading a signal between its samples, and searching many windows of it at once."""

import numpy as np

from gaitmill.methods.series.stretches import end_to_end
from gaitmill.signals import Bools, Floats, Ints, Signal

_BLOCK = 2**18  # values interpolated at a time, which bounds the memory of a day's recording
_JUMP_DEG, _JUMP_DPS = 20.0, 800.0  # between two samples; a jump exceeds both


def last_s(signal: Signal) -> float:
    return signal.start_s + (len(signal.values) - 1) / signal.rate_hz


def sample(signal: Signal, times_s: Floats) -> Floats:
    """The signal at any times, by Catmull-Rom interpolation. NaN beside a missing sample."""
    x = np.asarray(signal.values, float)
    x = np.concatenate([[2 * x[0] - x[1]], x, [2 * x[-1] - x[-2]]])
    positions = np.clip((np.ravel(times_s) - signal.start_s) * signal.rate_hz, 0, len(x) - 3)
    values = np.empty(len(positions))
    for first in range(0, len(positions), _BLOCK):
        at = positions[first : first + _BLOCK]
        i = np.minimum(at.astype(np.int64), len(x) - 4)
        u, a, b, c, d = at - i, x[i], x[i + 1], x[i + 2], x[i + 3]
        bend = u * (2 * a - 5 * b + 4 * c - d + u * (3 * (b - c) + d - a))
        cubic = b + u / 2 * (c - a + bend)
        values[first : first + _BLOCK] = np.where(np.isnan(cubic), b + u * (c - b), cubic)
    return values.reshape(np.shape(times_s))


def has_gap(signal: Signal, from_s: Floats, to_s: Floats) -> Bools:
    """Whether a sample is missing in each window."""
    return _any_flagged(signal, np.isnan(signal.values), from_s, to_s)


def has_jump(signal: Signal, from_s: Floats, to_s: Floats) -> Bools:
    """Whether each window holds a step that no hip can make, as where two trials were joined."""
    largest_deg = max(_JUMP_DEG, _JUMP_DPS / signal.rate_hz)
    return _any_flagged(signal, np.abs(np.diff(signal.values)) > largest_deg, from_s, to_s)


def _any_flagged(signal: Signal, flags: Bools, from_s: Floats, to_s: Floats) -> Bools:
    flagged_s = signal.start_s + flags.nonzero()[0] / signal.rate_hz
    step_s = 1 / signal.rate_hz
    return flagged_s.searchsorted(from_s - step_s) < flagged_s.searchsorted(to_s + step_s)


def vertex_s(signal: Signal, index: Ints) -> Floats:
    """When a parabola through each sample and its neighbours turns, within half a sample."""
    x = signal.values
    before, after = x[np.maximum(index - 1, 0)], x[np.minimum(index + 1, len(x) - 1)]
    bend = before - 2 * x[index] + after
    shift = np.divide(before - after, 2 * bend, out=np.zeros(len(index)), where=bend != 0)
    return signal.start_s + (index + np.clip(shift, -0.5, 0.5)) / signal.rate_hz


def maximum_s(signal: Signal, from_s: Floats, to_s: Floats) -> Floats:
    """When the signal is highest in each window."""
    index, starts, window = _windows(signal, from_s, to_s)
    values = signal.values[index]
    highest = values == np.maximum.reduceat(values, starts)[window]
    found = np.maximum.reduceat(np.where(highest, index, -1), starts)
    return np.clip(vertex_s(signal, found), from_s, to_s)


def crossing_s(
    signal: Signal, from_s: Floats, to_s: Floats, level: Floats, *, rising: bool, last: bool = False
) -> Floats:
    """When the signal first, or last, crosses each window's level that way; NaN if it does not."""
    x = signal.values
    index, starts, window = _windows(signal, from_s, to_s)
    here, then = x[index] - level[window], x[np.minimum(index + 1, len(x) - 1)] - level[window]
    crosses = (here < 0) & (then >= 0) if rising else (here >= 0) & (then < 0)
    position = np.full(len(index), np.nan)
    position[crosses] = index[crosses] + here[crosses] / (here[crosses] - then[crosses])
    times_s = signal.start_s + position / signal.rate_hz
    times_s[(times_s <= from_s[window]) | (times_s >= to_s[window])] = np.nan
    return (np.fmax if last else np.fmin).reduceat(times_s, starts)


def _windows(signal: Signal, from_s: Floats, to_s: Floats) -> tuple[Ints, Ints, Ints]:
    """All windows' sample numbers end to end, where each window starts, and each one's window."""
    ends = (np.array([from_s, to_s]) - signal.start_s) * signal.rate_hz
    first, last = np.clip(ends, 0, len(signal.values) - 1).astype(np.int64)
    index, starts = end_to_end(first, last)
    return index, starts, np.arange(len(starts)).repeat(np.diff(starts, append=len(index)))


def crossing(values: Floats, before: int, level: float) -> float:
    """Where, in samples, `values` passes `level` between `before` and the next sample."""
    step = values[before + 1] - values[before]
    return before + (float(min(max((level - values[before]) / step, 0), 1)) if step else 0.5)


def linear_at(values: Floats, rate_hz: float, since_start_s: Floats) -> Floats:
    """Between samples. Beside a missing one, or an end, the nearest one serves."""
    place = np.minimum(np.fmax(since_start_s * rate_hz, 0), len(values) - 1)
    before, after = values[np.floor(place).astype(int)], values[np.ceil(place).astype(int)]
    before = np.where(np.isnan(before), after, before)
    after = np.where(np.isnan(after), before, after)
    share = np.where(np.isnan(since_start_s), np.nan, place % 1)
    return before + (after - before) * share.reshape(-1, *[1] * (values.ndim - 1))
