"""From segments to patterns, by either method."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from gaitmill.methods.fuzzy.system import System
from gaitmill.methods.terrain import chen, robust
from gaitmill.methods.terrain.models import Model
from gaitmill.methods.terrain.types import NO_FIT, REASONS, UNKNOWN, Classified, Segments
from gaitmill.signals import Bools, Side, Stretch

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


def without(
    found: Classified, stretches: Iterable[Stretch], side: Side, among: Bools | bool = True
) -> Classified:
    """A segment is `unknown` if it has its middle in a stretch, or holds the stretch's."""
    start_s = found.segments.start_s
    end_s = start_s + found.segments.duration_s
    middle_s = (start_s + end_s) / 2
    pattern, reason = found.pattern.copy(), np.array(found.reason, object)
    for each in stretches:
        if each.side in (None, side):
            at_s = (each.from_s + each.to_s) / 2
            inside = (each.from_s <= middle_s) & (middle_s < each.to_s)
            rows = among & (inside | ((start_s <= at_s) & (at_s < end_s)))
            pattern[rows], reason[rows] = UNKNOWN, each.reason.replace("_", " ")
    return replace(found, pattern=pattern, reason=tuple(reason))
