"""Missing samples: which to bridge, and the lines that bridge them."""

import numpy as np

from gaitmill.signals import Bools, Floats, spans

_ROUNDING = 1e-9  # so that a gap of exactly the limit is bridged


def filled(values: Floats) -> Floats:
    """Missing samples replaced by straight lines, and at the ends by the nearest value."""
    known = np.flatnonzero(np.isfinite(values))
    if len(known) in (0, len(values)):
        return np.asarray(values, float)
    return np.interp(np.arange(len(values)), known, values[known])


def long_gaps(missing: Bools, max_samples: float) -> Bools:
    """Missing samples in a run that is too long to bridge, or at either end."""
    starts, ends = spans(missing).T
    lengths = ends - starts
    too_long = (lengths > max_samples + _ROUNDING) | (starts == 0) | (ends == len(missing))
    result = missing.copy()
    result[missing] = np.repeat(too_long, lengths)
    return result
