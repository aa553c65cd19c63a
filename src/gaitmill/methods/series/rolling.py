"""Means and medians over neighbouring values."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from gaitmill.signals import Floats


def median(values: Floats) -> float:
    """The upper median: always one of the values, and several times as fast as NumPy's."""
    return float(np.sort(values)[len(values) // 2])


def running_quantile(values: Floats, width: int, quantile: float = 0.5) -> Floats:
    """Over the `width` values nearest to each one. A median keeps a step where it is."""
    n = len(values)
    width = min(width, n)
    windows = np.sort(sliding_window_view(values, width))
    nearest = np.arange(-(width // 2), n - width // 2)
    return windows[:, round(quantile * (width - 1))].take(nearest, mode="clip")


def running_median(values: Floats, width: int = 21) -> Floats:
    """The lower median of the `width` nearest values."""
    width = min(width, len(values))
    if not width:
        return values
    return running_quantile(values, width, (width - 1) // 2 / max(width - 1, 1))


def moving_median(values: Floats, width: int) -> Floats:
    """Centred on each value, with the ends mirrored."""
    padded = np.pad(values, width // 2, mode="reflect")
    return np.median(sliding_window_view(padded, width), axis=1)


def moving_mean(values: Floats, width: float) -> Floats:
    """Centred, along the first axis. A fractional width gives the same span at any rate."""
    half = max(width - 1, 0) / 2
    whole = int(half)
    before, after = values[:1].repeat(whole + 2, axis=0), values[-1:].repeat(whole + 1, axis=0)
    total = np.concatenate((before, values, after)).cumsum(axis=0)
    n = len(values)
    inner = total[2 * whole + 2 : 2 * whole + 2 + n] - total[1 : 1 + n]
    outer = total[2 * whole + 3 :] - total[:n]
    part = half - whole
    inner *= (1 - part) / (2 * half + 1)
    outer *= part / (2 * half + 1)
    inner += outer
    return inner
