"""From segments to patterns, by either method."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from gaitmill.methods.fuzzy.system import System
from gaitmill.methods.terrain import chen, robust
from gaitmill.methods.terrain.models import Model
from gaitmill.methods.terrain.types import NO_FIT, REASONS, UNKNOWN, Classified, Segments
from gaitmill.signals import Stretch

EDITED = "edited"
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


def without_edited(found: Classified, edits: Iterable[Stretch]) -> Classified:
    """A segment is `unknown` if it has its middle in an edit, or holds the edit's."""
    start_s = found.segments.start_s
    end_s = start_s + found.segments.duration_s
    middle_s = (start_s + end_s) / 2
    edited = np.zeros(len(start_s), dtype=bool)
    for edit in edits:
        edit_s = (edit.from_s + edit.to_s) / 2
        edited |= (edit.from_s <= middle_s) & (middle_s < edit.to_s)
        edited |= (start_s <= edit_s) & (edit_s < end_s)
    reasons = zip(edited.tolist(), found.reason, strict=True)
    return replace(
        found,
        pattern=np.where(edited, UNKNOWN, found.pattern),
        reason=tuple(EDITED if is_edited else reason for is_edited, reason in reasons),
    )
