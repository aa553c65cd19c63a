"""Missing samples: which to bridge, and the lines that bridge them."""

import numpy as np

from gaitmill.signals import Bools, Floats, Ints, spans

_ROUNDING = 1e-9  # so that a gap of exactly the limit is bridged


def finite(values: Floats) -> Floats:
    """With NaN for what is infinite."""
    return np.where(np.isinf(values), np.nan, values)


def is_known(values: Floats) -> Bools:
    """For each sample, whether all of its axes are."""
    return np.asarray(np.isfinite(values).all(axis=tuple(range(1, values.ndim))))


def filled(values: Floats, missing: Bools | None = None) -> Floats:
    """A copy with straight lines for missing samples, and the nearest value at the ends."""
    missing = ~is_known(values) if missing is None else missing
    result = values.astype(float, order="C")
    if missing.any() and not missing.all():
        lost, known = np.flatnonzero(missing), np.flatnonzero(~missing)
        for axis in result.reshape(len(result), -1).T:
            axis[lost] = np.interp(lost, known, axis[known])
    return result


def filled_by_cubic(points: Floats, longest: int) -> Floats:
    """Bridges gaps of up to `longest` samples with a cubic that keeps the speed at both ends."""
    result = points.copy()
    for start, stop in spans(~is_known(points)).tolist():
        if stop - start <= longest and start >= 2 and stop + 2 <= len(points):
            known = np.array([start - 2, start - 1, stop, stop + 1])
            if np.isfinite(points[known]).all():
                cubic = np.linalg.solve(np.vander(known - start, 4), points[known])
                result[start:stop] = np.vander(np.arange(stop - start), 4) @ cubic
    return result


def round_corners(values: Floats, lost: Ints) -> None:
    """A straight line would start a rise too early, so filled single samples follow a cubic.

    Its slopes are harmonic means, as in PCHIP, so it is monotone. `values` is changed in place.
    """
    lost = lost[(lost >= 2) & (lost < len(values) - 2)]
    across = (values[lost + 1] - values[lost - 1]) / 2

    def slope(outer: Floats) -> Floats:
        product = outer * across
        return np.divide(2 * product, outer + across, out=np.zeros(len(lost)), where=product > 0)

    before, after = values[lost - 1] - values[lost - 2], values[lost + 2] - values[lost + 1]
    values[lost] += (slope(before) - slope(after)) / 4


def long_gaps(missing: Bools, max_samples: float) -> Bools:
    """Missing samples in a run that is too long to bridge, or at either end."""
    starts, ends = spans(missing).T
    lengths = ends - starts
    too_long = (lengths > max_samples + _ROUNDING) | (starts == 0) | (ends == len(missing))
    result = missing.copy()
    result[missing] = np.repeat(too_long, lengths)
    return result
