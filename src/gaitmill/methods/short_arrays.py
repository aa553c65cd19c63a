"""NumPy's results without its overhead, which on a stride's worth of samples is most of the time.

Each gives the same bits as its namesake.
"""

import math
from collections.abc import Sequence

import numpy as np

from gaitmill.signals import Floats


def median(values: Floats) -> float:
    """Of one axis of values; NaN if one of them is, or if there is none."""
    ordered, n = np.sort(values), len(values)
    if not n or math.isnan(ordered[-1]):
        return math.nan
    return float(ordered[n // 2] if n % 2 else (ordered[n // 2 - 1] + ordered[n // 2]) / 2)


def nanmedian(values: Floats) -> float:
    return median(values[~np.isnan(values)])


def quantiles(values: Floats, shares: Sequence[float]) -> list[float]:
    """Of one axis of values; NaN if one of them is, or if there is none."""
    ordered, last = np.sort(values), len(values) - 1
    if last < 0 or math.isnan(ordered[-1]):
        return [math.nan] * len(shares)
    found = []
    for share in shares:
        below = int(last * share)
        beyond = last * share - below
        low, high = float(ordered[below]), float(ordered[min(below + 1, last)])
        step = high - low
        found.append(low + step * beyond if 2 * beyond < 1 else high - step * (1 - beyond))
    return found


def quantile(values: Floats, share: float) -> float:
    return quantiles(values, (share,))[0]


def nanquantiles(values: Floats, shares: Sequence[float]) -> list[float]:
    return quantiles(values[~np.isnan(values)], shares)
