"""Stairs show in both feet, and in several strides running. All of this is ours."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gaitmill.methods.terrain.types import DOWN, LEVEL, UP, Segments
from gaitmill.signals import Floats, Ints, spans

# The most log odds that one stride gives. An odd shape may be the walker's own, so it counts less
# for stairs than a usual one does against them, and a sound height counts most.
_MOST_BY_SHAPE, _MOST_BY_HEIGHT = (-4.0, 2.0), (-6.0, 6.0)
_FLIGHT = 3.0  # what a flight needs in all: two strides by their shape, or one by its height
_LANDING = 3  # strides, across which two flights bear each other out
_SHOWS = 0.5  # for each of its strides, for the other foot to show a flight too
_FROM_OTHER_FOOT = 0.5  # of its support for stairs at the same time
_OVERRULED = -0.5  # the most log odds that are left to the strides of a flight that has less
_CLOCK_OFFSETS_S = np.linspace(-20, 20, 161)  # two sensors need not share a clock


@dataclass(frozen=True)
class FootAlone:
    segments: Segments
    log_odds: Floats  # (stride, class)
    pattern: Ints

    def support(self, pattern: int) -> Floats:
        """Each stride's log odds of this pattern against level walking, within limits."""
        measured = np.isfinite(self.segments.sure_height_m)[:, None]
        limits = np.where(measured, _MOST_BY_HEIGHT, _MOST_BY_SHAPE).T
        log_odds = np.clip(self.log_odds[:, pattern] - self.log_odds[:, LEVEL], *limits)
        return np.where(self.segments.reason_code == 0, log_odds, 0)


def with_other_foot(foot: FootAlone, others: Sequence[FootAlone]) -> Floats:
    """Its log odds once the other foot is heard, and without flights that lack support."""
    start_s, end_s = foot.segments.start_s, foot.segments.end_s
    log_odds, overruled = foot.log_odds.copy(), np.zeros(len(start_s), bool)
    for pattern in (UP, DOWN):
        own = np.where(foot.pattern == pattern, foot.support(pattern), 0)
        beside = _support(others, pattern, start_s, end_s)
        log_odds[:, pattern] += _FROM_OTHER_FOOT * np.maximum(beside, 0)
        first, stop = spans(foot.pattern == pattern).T
        from_s, to_s = start_s[first, None], end_s[stop - 1, None]
        at_once = _support(others, pattern, from_s, to_s)[:, 0]
        nearby = _support(others, pattern, from_s + _CLOCK_OFFSETS_S, to_s + _CLOCK_OFFSETS_S)
        best = nearby.max(axis=1)
        other = np.where(best > _SHOWS * (stop - first), best, at_once)
        for a, b, more in zip(first.tolist(), stop.tolist(), other.tolist(), strict=True):
            overruled[a:b] = own[max(a - _LANDING, 0) : b + _LANDING].sum() + more < _FLIGHT
    for pattern in (UP, DOWN):
        most = np.where(overruled, log_odds[:, LEVEL] + _OVERRULED, np.inf)
        log_odds[:, pattern] = np.minimum(log_odds[:, pattern], most)
    return log_odds


def _support(feet: Sequence[FootAlone], pattern: int, from_s: Floats, to_s: Floats) -> Floats:
    """Summed over each of these times, in which a stride counts by its share."""
    found = np.zeros(from_s.shape)
    for foot in feet:
        if len(foot.pattern):
            edges_s = np.column_stack([foot.segments.start_s, foot.segments.end_s]).ravel()
            so_far = np.append(0, foot.support(pattern).cumsum()).repeat(2)[1:-1]
            found += np.interp(to_s, edges_s, so_far) - np.interp(from_s, edges_s, so_far)
    return found
