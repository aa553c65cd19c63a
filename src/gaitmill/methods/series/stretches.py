"""Array work over many stretches of a signal at once."""

import numpy as np

from gaitmill.signals import Bools, Floats, Ints

POINTS = 64  # 2**6: every Haar level then has whole coefficients


def bin_means(values: Floats | Bools, start: Floats, stop: Floats, n_bins: int = POINTS) -> Floats:
    """Stretches of an (n, k) signal in equal bins, as (stretch, bin, k). Bounds are in samples.

    Unlike picking points, this keeps each stretch's integral, and so an impact's impulse.
    """
    edges = np.linspace(start, stop, n_bins + 1, axis=1)
    return np.diff(_sums_to(values, edges), axis=1) / np.maximum(np.diff(edges), 1e-9)[..., None]


def means_at(values: Floats, places: Floats, width: float) -> Floats:
    """An (n, k) signal's mean over `width` samples around each of the (stretch, point) places.

    Over one sample, the least, that is linear interpolation.
    """
    half = max(width, 1.0) / 2
    before, after = np.split(_sums_to(values, np.hstack([places - half, places + half])), 2, axis=1)
    return (after - before) / (2 * half)


def _sums_to(values: Floats | Bools, places: Floats) -> Floats:
    """The running sum at (stretch, point) places, over the stretches alone: hours may part them."""
    whole = np.floor(places).astype(np.int64)
    index, starts = end_to_end(whole[:, 0], whole[:, -1])
    part = values.take(index, axis=0, mode="clip").astype(float)
    rows = whole + (starts - whole[:, 0])[:, None]
    surplus = part.take(rows, axis=0) * (whole + 1 - places)[..., None]
    return part.cumsum(axis=0).take(rows, axis=0) - surplus


def end_to_end(first: Ints, last: Ints) -> tuple[Ints, Ints]:
    """The sample numbers of all stretches in one row, and where in it each stretch starts."""
    lengths = np.maximum(last - first, 0) + 1
    starts = lengths.cumsum() - lengths
    return np.arange(lengths.sum()) + (first - starts).repeat(lengths), starts


def share(mask: Bools, start: Floats, stop: Floats) -> Floats:
    """The share of each stretch where `mask` holds."""
    where = np.flatnonzero(mask)
    first, last = np.floor(start), np.ceil(stop)
    return (np.searchsorted(where, last) - np.searchsorted(where, first)) / (last - first)


def blocks(n_stretches: int, most: int = 500) -> list[Ints]:
    """Their indices in even blocks, which keeps a day's recording in little memory."""
    return np.array_split(np.arange(n_stretches), n_stretches // most + 1)
