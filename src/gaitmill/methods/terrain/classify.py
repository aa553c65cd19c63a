"""From segments to patterns, by either method."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from gaitmill.methods.fuzzy.system import System
from gaitmill.methods.terrain import chen, robust
from gaitmill.methods.terrain.models import Model
from gaitmill.methods.terrain.types import NO_FIT, REASONS, UNKNOWN, Classified, Segments
from gaitmill.signals import Bools, Floats, Side, Stretch

_LEAST_PROBABILITY = 0.5  # the pattern must be likelier than the other two together


def classify(feet: Sequence[Segments], model: Model) -> list[Classified]:
    """The feet of one recording. `chen` takes each alone, as published."""
    if isinstance(model, System):
        supports, least = [chen.memberships(segments, model) for segments in feet], 0.0
    else:
        supports, least = robust.memberships(feet, model), _LEAST_PROBABILITY
    return [_classified(*foot, least) for foot in zip(feet, supports, strict=True)]


def _classified(segments: Segments, support: Floats, least: float) -> Classified:
    fits = support.max(axis=1) > least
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
    start_s, end_s = found.segments.start_s, found.segments.end_s
    middle_s = (start_s + end_s) / 2
    pattern, reason = found.pattern.copy(), np.array(found.reason, object)
    for each in stretches:
        if each.side in (None, side):
            at_s = (each.from_s + each.to_s) / 2
            inside = (each.from_s <= middle_s) & (middle_s < each.to_s)
            rows = among & (inside | ((start_s <= at_s) & (at_s < end_s)))
            pattern[rows], reason[rows] = UNKNOWN, each.reason.replace("_", " ")
    return replace(found, pattern=pattern, reason=tuple(reason))
