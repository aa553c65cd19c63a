"""Smoothing, gap filling and runs, for trajectories with missing samples."""

from functools import lru_cache, reduce

import numpy as np

from gaitmill.methods.short_arrays import reflected_odd, sum_of_axes
from gaitmill.signals import Floats, spans


def smooth(values: Floats, sigma_samples: float) -> Floats:
    """A Gaussian filter, with no delay, of each stretch between gaps."""
    reach = int(3 * sigma_samples + 0.5)
    if reach < 1:
        return values
    kernel = _gaussian(sigma_samples, reach)
    columns = values.reshape(len(values), -1)
    smoothed = np.full_like(columns, np.nan)
    for start, stop in spans(np.isfinite(reduce(np.add, columns.T))).tolist():
        # An odd reflection keeps the speed at the stretch's ends.
        padded = reflected_odd(columns[start:stop], reach)
        for column, x in enumerate(padded.T):
            smoothed[start:stop, column] = np.convolve(x, kernel, "valid")
    return smoothed.reshape(values.shape)


@lru_cache(maxsize=32)
def _gaussian(sigma_samples: float, reach: int) -> Floats:
    kernel = np.exp(-0.5 * (np.arange(-reach, reach + 1) / sigma_samples) ** 2)
    return kernel / kernel.sum()


def finite(values: Floats) -> Floats:
    """With NaN for what is infinite."""
    return np.where(np.isinf(values), np.nan, values)


def fill_gaps(points: Floats, longest: int) -> Floats:
    """Bridges gaps of up to `longest` frames with a cubic that keeps the speed at both ends."""
    filled = points.copy()
    for start, stop in spans(np.isnan(sum_of_axes(points))).tolist():
        if stop - start <= longest and start >= 2 and stop + 2 <= len(points):
            known = np.array([start - 2, start - 1, stop, stop + 1])
            if np.isfinite(points[known]).all():
                cubic = np.linalg.solve(np.vander(known - start, 4), points[known])
                filled[start:stop] = np.vander(np.arange(stop - start), 4) @ cubic
    return filled


def crossing(values: Floats, before: int, level: float) -> float:
    """Where, in samples, `values` passes `level` between `before` and the next sample."""
    step = values[before + 1] - values[before]
    return before + (float(min(max((level - values[before]) / step, 0), 1)) if step else 0.5)


def at(values: Floats, rate_hz: float, since_start_s: Floats) -> Floats:
    """Between frames, linearly. Beside a missing frame, or an end, the nearest one serves."""
    place = np.minimum(np.fmax(since_start_s * rate_hz, 0), len(values) - 1)
    before, after = values[np.floor(place).astype(int)], values[np.ceil(place).astype(int)]
    before, after = (
        np.where(np.isnan(before), after, before),
        np.where(np.isnan(after), before, after),
    )
    share = np.where(np.isnan(since_start_s), np.nan, place % 1)
    return before + (after - before) * share.reshape(-1, *[1] * (values.ndim - 1))
