"""Array work over many stretches of a signal at once."""

from collections.abc import Iterator

import numpy as np

from gaitmill.methods.short_arrays import medians
from gaitmill.signals import Bools, Floats, Ints

POINTS = 64  # 2**6: every Haar level then has whole coefficients


def norm(vectors: Floats) -> Floats:
    return np.sqrt(dot(vectors, vectors))


def unit(vectors: Floats) -> Floats:
    return vectors / np.maximum(norm(vectors), 1e-12)[..., None]


def dot(first: Floats, second: Floats) -> Floats:
    return np.einsum("...i,...i->...", first, second)


def angle_deg(first: Floats, second: Floats) -> Floats:
    return np.degrees(np.arccos(np.clip(dot(unit(first), unit(second)), -1, 1)))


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


def moving_median(values: Floats, width: int) -> Floats:
    padded = np.pad(values, width // 2, mode="reflect")
    return medians(np.lib.stride_tricks.sliding_window_view(padded, width))


def bin_means(values: Floats | Bools, start: Floats, stop: Floats, n_bins: int = POINTS) -> Floats:
    """Stretches of an (n, k) signal in equal bins, as (stretch, bin, k). Bounds are in samples.

    Unlike picking points, this keeps each stretch's integral, and so an impact's impulse.
    """
    first = np.floor(start).astype(np.int64)
    lengths = np.floor(stop).astype(np.int64) - first + 1
    part, shift = _gathered(values, first, lengths)
    edges = np.ascontiguousarray(np.linspace(start - shift, stop - shift, n_bins + 1, axis=1))
    widths = np.maximum(edges[:, 1:] - edges[:, :-1], 1e-9)
    means = [(total[:, 1:] - total[:, :-1]) / widths for total in _sums_to(part, edges)]
    return np.stack(means, axis=-1)


def means_at(values: Floats, places: Floats, width: float) -> Floats:
    """An (n, k) signal's mean over `width` samples around each of the (stretch, point) places.

    Over one sample, the least, that is linear interpolation.
    """
    half = max(width, 1.0) / 2
    first = np.floor(places[:, 0] - half).astype(np.int64)
    lengths = np.floor(places[:, -1] + half).astype(np.int64) - first + 1
    part, shift = _gathered(values, first, lengths)
    ends = np.stack([places - half, places + half]) - shift[:, None]
    means = np.empty((part.shape[1], *places.shape))
    for mean, total in zip(means, _sums_to(part, ends), strict=True):
        np.subtract(total[1], total[0], out=mean)
    means /= 2 * half
    return means.transpose(1, 2, 0)


def _gathered(values: Floats | Bools, first: Ints, lengths: Ints) -> tuple[Floats, Ints]:
    """The stretches' own samples end to end, as they may be hours apart, and how far each moved."""
    shift = first - (np.cumsum(lengths) - lengths)
    places = np.arange(lengths.sum()) + np.repeat(shift, lengths)
    return np.asarray(values.take(places, axis=0, mode="clip"), dtype=float), shift


def _sums_to(values: Floats, places: Floats) -> Iterator[Floats]:
    """Axis by axis, as NumPy is slow along rows of three."""
    whole = np.minimum(places.astype(np.int64), len(values) - 1)
    beyond = whole + 1 - places
    for axis in np.ascontiguousarray(values.T):
        total = axis.cumsum().take(whole)
        surplus = axis.take(whole)
        surplus *= beyond
        total -= surplus
        yield total


def share(mask: Bools, start: Floats, stop: Floats) -> Floats:
    """The share of each stretch where `mask` holds."""
    where = np.flatnonzero(mask)
    first, last = np.floor(start), np.ceil(stop)
    return (np.searchsorted(where, last) - np.searchsorted(where, first)) / (last - first)


def blocks(n_stretches: int, most: int = 500) -> list[Ints]:
    """Their indices in even blocks, which keeps a day's recording in little memory."""
    return np.array_split(np.arange(n_stretches), n_stretches // most + 1)
