"""From segments to patterns, by either method."""

import numpy as np

from gaitmill.methods.fuzzy.system import System
from gaitmill.methods.terrain import chen, robust
from gaitmill.methods.terrain.models import Model
from gaitmill.methods.terrain.types import NO_FIT, REASONS, UNKNOWN, Classified, Segments

_LEAST_PROBABILITY = 0.5  # the pattern must be likelier than the other two together


def classify(segments: Segments, model: Model) -> Classified:
    if isinstance(model, System):
        support = chen.memberships(segments, model)
        fits = support.max(axis=1) > 0
    else:
        support = robust.memberships(segments, model)
        fits = support.max(axis=1) > _LEAST_PROBABILITY
    reason_code = np.where((segments.reason_code == 0) & ~fits, NO_FIT, segments.reason_code)
    pattern = np.where(reason_code == 0, support.argmax(axis=1), UNKNOWN)
    support = np.where(segments.reason_code[:, None] == 0, support, np.nan)
    return Classified(
        segments, pattern, support, tuple(REASONS[code] for code in reason_code.tolist())
    )
