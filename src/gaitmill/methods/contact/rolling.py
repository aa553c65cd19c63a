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
    first = np.minimum(np.maximum(np.arange(n) - width // 2, 0), n - width)
    windows = np.sort(values[first[:, None] + np.arange(width)], axis=1)
    return windows[:, round(quantile * (width - 1))]
