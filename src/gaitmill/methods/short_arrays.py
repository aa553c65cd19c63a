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


def medians(rows: Floats) -> Floats:
    """Along the last axis, which is not empty."""
    ordered, n = np.sort(rows), rows.shape[-1]
    middle = (
        ordered[..., n // 2] if n % 2 else (ordered[..., n // 2 - 1] + ordered[..., n // 2]) / 2
    )
    return np.where(np.isnan(ordered[..., -1]), np.nan, middle)


def cross(a: Floats, b: Floats) -> Floats:
    """Of vectors with three axes."""
    first = a[..., 1] * b[..., 2] - a[..., 2] * b[..., 1]
    product = np.empty((*first.shape, 3), first.dtype)
    product[..., 0] = first
    product[..., 1] = a[..., 2] * b[..., 0] - a[..., 0] * b[..., 2]
    product[..., 2] = a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]
    return product


def sum_of_axes(vectors: Floats) -> Floats:
    """x + y + z of each."""
    return vectors[..., 0] + vectors[..., 1] + vectors[..., 2]


def reflected_odd(values: Floats, reach: int) -> Floats:
    """Longer by `reach` at both ends of the first axis, with the slope that it has there."""
    if reach >= len(values):
        widths = [(reach, reach)] + [(0, 0)] * (values.ndim - 1)
        return np.pad(values, widths, "reflect", reflect_type="odd")
    before, after = values[1 : reach + 1][::-1], values[-reach - 1 : -1][::-1]
    return np.concatenate((2 * values[0] - before, values, 2 * values[-1] - after))
