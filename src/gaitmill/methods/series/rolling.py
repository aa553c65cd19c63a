"""Running statistics of short series, such as one value a stride."""

import numpy as np

from gaitmill.signals import Floats


def median(values: Floats) -> float:
    """The upper median: always one of the values, and several times as fast as NumPy's."""
    return float(np.sort(values)[len(values) // 2])


def running_quantile(values: Floats, width: int, quantile: float = 0.5) -> Floats:
    """Over the `width` values nearest to each one. A median keeps a step where it is."""
    n = len(values)
    width = min(width, n)
    n_windows = n - width + 1
    values = np.ascontiguousarray(values)
    windows = np.ndarray((n_windows, width), values.dtype, values, 0, (values.itemsize,) * 2).copy()
    windows.sort()
    nearest = np.arange(-(width // 2), n - width // 2)
    return windows[:, round(quantile * (width - 1))].take(nearest, mode="clip")


def running_median(values: Floats, width: int = 21) -> Floats:
    """The lower median of the `width` nearest values."""
    width = min(width, len(values))
    if not width:
        return values
    return running_quantile(values, width, (width - 1) // 2 / max(width - 1, 1))
