"""What the walker was doing in each cycle: walking steadily, turning, starting or stopping."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from gaitmill.methods.cycles.rhythm import odd_swings, out_of_rhythm
from gaitmill.methods.cycles.types import (
    CONTEXTS,
    IRREGULAR,
    NOT_WALKING,
    START,
    STEADY,
    STOP,
    TURN,
    Cycles,
)
from gaitmill.signals import Bools, Floats, Side, spans

Contexts = tuple[str | None, ...]

_TO_GET_GOING = 2  # cycles of each foot, after standing and before it (ours)
_PAUSE = "pause"
STANDING = (_PAUSE, NOT_WALKING)
_NAMES = np.array([*CONTEXTS, None], object)


@dataclass(frozen=True)
class Course:
    """One leg's cycles, and what tells their contexts apart."""

    cycles: Cycles
    turning: Bools  # by a measured heading
    stands_first: bool = False  # the walker is seen standing before the first cycle
    stands_last: bool = False
    swing_s: Floats | None = None  # NaN where it is unknown


def contexts(legs: Mapping[Side, Course]) -> dict[Side, Contexts]:
    """Both legs are judged together. A cycle that is excluded has no context."""
    if not legs:
        return {}
    courses = list(legs.values())
    counts = [len(leg.cycles.excluded) for leg in courses]
    counted = np.concatenate([leg.cycles.counted for leg in courses])
    duration_s = np.concatenate([leg.cycles.stride_s for leg in courses])
    middle_s = np.concatenate([leg.cycles.middle_s for leg in courses])
    order = np.flatnonzero(counted)[np.argsort(middle_s[counted], kind="stable")]
    turning = np.concatenate([leg.turning for leg in courses])[order]
    beside = [_beside_standing(leg, _pauses(leg, courses)) for leg in courses]
    starts, stops = np.concatenate(beside, axis=1)[:, order]
    foot = np.repeat(np.arange(len(courses)), counts)[order]
    odd = np.concatenate([_odd_swings(leg) for leg in courses])[order]

    unsteady = out_of_rhythm(duration_s[order], foot, turning | starts | stops | odd)
    found = np.where(unsteady, CONTEXTS.index(IRREGULAR), CONTEXTS.index(STEADY))
    mean_s = duration_s[order].sum() / max(len(order), 1)
    for first, end in spans(unsteady & ~turning).tolist():
        # A stretch that is slowest at an end of the recording is a start or a stop as well.
        slowest = first + int(duration_s[order[first:end]].argmax())
        slow = duration_s[order[slowest]] > mean_s
        begins = starts[first] or (slow and first == 0 and slowest < len(courses))
        ends = stops[end - 1] or (slow and end == len(order) and slowest >= end - len(courses))
        if begins != ends:
            found[first:end] = CONTEXTS.index(START if begins else STOP)
    for which, name in ((stops, STOP), (starts, START), (turning, TURN)):
        found[which] = CONTEXTS.index(name)

    codes = np.full(len(counted), len(CONTEXTS))
    codes[order] = found
    by_leg = np.split(_NAMES[codes], np.cumsum(counts)[:-1])
    return {side: tuple(names) for side, names in zip(legs, by_leg, strict=True)}


def _odd_swings(leg: Course) -> Bools:
    if leg.swing_s is None:
        return np.zeros(len(leg.cycles.excluded), bool)
    return odd_swings(np.where(leg.cycles.counted, leg.swing_s, np.nan))


def _pauses(leg: Course, courses: Sequence[Course]) -> Bools:
    """A foot that steps while the other pauses, as in freezing, takes the walker nowhere."""
    during = np.array([reason in STANDING for reason in leg.cycles.excluded], bool)
    for other in courses:
        if other is not leg and _PAUSE in other.cycles.excluded:
            beside = other.cycles.at(leg.cycles.middle_s, other.cycles.excluded)
            during |= np.array([reason == _PAUSE for reason in beside], bool)
    return during


def _beside_standing(leg: Course, pauses: Bools) -> Bools:
    """A row for the cycles just after standing, and one for those just before it."""
    n = len(leg.cycles.excluded)
    stands = np.zeros(n + 2 * _TO_GET_GOING, bool)
    stands[_TO_GET_GOING:-_TO_GET_GOING] = pauses
    stands[[_TO_GET_GOING - 1, -_TO_GET_GOING]] = leg.stands_first, leg.stands_last
    beside = np.array([np.zeros(n, bool), pauses])
    for distance in range(1, _TO_GET_GOING + 1):
        beside[0] |= stands[_TO_GET_GOING - distance :][:n] & ~pauses
        beside[1] |= stands[_TO_GET_GOING + distance :][:n]
    return beside
