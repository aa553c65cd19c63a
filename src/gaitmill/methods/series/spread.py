"""How much some values differ, and how uncertain a statistic of them is."""

from collections.abc import Sequence
from math import fsum, nan, sqrt
from statistics import fmean
from typing import NamedTuple

import numpy as np

from gaitmill.signals import Floats

# Whole blocks are left out, since neighbouring values are alike.
_BLOCKS = 10


class Spread(NamedTuple):
    n: int
    degrees_of_freedom: int
    sd: float  # between the values; NaN for one value, and for a statistic that is not their mean
    standard_error: float


def of_mean(values: Floats) -> Spread | None:
    if not (n := len(known := values[~np.isnan(values)])):
        return None
    sd = float(known.std(ddof=1)) if n > 1 else nan
    return Spread(n, n - 1, sd, sd / sqrt(n))


def means_without_blocks(values: Floats) -> Floats:
    """The mean of what is left as each block is taken out in turn. None are given for one value."""
    if (n := len(values)) < 2:
        return np.empty(0)
    edges = np.arange(min(n, _BLOCKS) + 1) * n // min(n, _BLOCKS)
    return np.asarray((values.sum() - np.add.reduceat(values, edges[:-1])) / (n - np.diff(edges)))


def by_jackknife(n: int, resampled: Floats) -> Spread | None:
    """From a statistic of `n` values without each of their blocks."""
    if (degrees := len(resampled) - 1) < 1:
        return None
    return Spread(n, degrees, nan, sqrt(degrees * float(resampled.var())))


def of_average(parts: Sequence[Spread]) -> Spread:
    """Of the mean of several statistics that may well err together."""
    degrees = sum(part.degrees_of_freedom for part in parts)
    varying = [part for part in parts if part.degrees_of_freedom]
    if not varying:
        return Spread(sum(part.n for part in parts), 0, nan, nan)
    squares = fsum(part.degrees_of_freedom * part.sd**2 for part in varying)
    error = fmean(part.standard_error for part in varying)
    return Spread(sum(part.n for part in parts), degrees, sqrt(squares / degrees), error)
