"""The knee's parameters, on arrays."""

import numpy as np
from numpy.typing import ArrayLike

from gaitmill.checking import check_bounds
from gaitmill.errors import RecordingError
from gaitmill.methods.angles.knee import low_pass
from gaitmill.methods.curves.cutting import are_whole, cut
from gaitmill.methods.knee.parameters import KneeSummary, summarise_curves
from gaitmill.methods.knee.params import KneeParams
from gaitmill.signals import Signal

_DEFAULTS = KneeParams()


def knee_parameters(
    knee_deg: ArrayLike, rate_hz: float, contacts_s: ArrayLike, params: KneeParams = _DEFAULTS
) -> KneeSummary:
    """Filter a knee angle (flexion positive), cut it at one leg's contacts, and summarise it.

    Times are seconds from the first sample. A cycle with a gap (NaN) in it is left out.
    """
    check_bounds(params)
    angle, contacts = (np.asarray(values, dtype=np.float64) for values in (knee_deg, contacts_s))
    if angle.ndim != 1 or not 0 < rate_hz < np.inf:
        raise RecordingError("give the knee angle as a 1-D array, with a rate above 0")
    if contacts.ndim != 1 or len(contacts) < 2 or not (np.diff(contacts) > 0).all():
        raise RecordingError("give two or more contact times, in ascending order")
    filtered = low_pass(Signal(angle, rate_hz), params.filter)
    curves = cut(filtered, contacts[:-1], np.diff(contacts))
    whole = curves[are_whole(curves)]
    if not len(whole):
        raise RecordingError("the knee angle covers no whole cycle; contacts must be in seconds")
    return summarise_curves(whole, params.windows)
