"""Leaves cycles out of every metric, with the reason."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from gaitmill.methods.cycles.types import Leg
from gaitmill.signals import Bools, Floats, Side, Stretch

EDITED, BAD_SENSOR, RUNNING, NOT_WALKING = "edited", "bad_sensor", "running", "not_walking"

# Another sensor cuts its stretches at other events, so a cycle that one only grazes stays.
_GRAZED = 0.25  # of the cycle
_ROUNDING_S = 1e-6


def exclude(leg: Leg, cycles: Bools, reason: str) -> Leg:
    """A cycle that is out already keeps its reason, unless the signal itself is not to be used."""
    if not cycles.any():
        return leg
    overrules = reason in (EDITED, BAD_SENSOR)
    reasons = tuple(
        reason if new and (overrules or old is None) else old
        for old, new in zip(leg.cycles.excluded, cycles.tolist(), strict=True)
    )
    return replace(leg, cycles=replace(leg.cycles, excluded=reasons), counted=leg.counted & ~cycles)


def within(
    stretches: Sequence[Stretch], side: Side, start_s: Floats, end_s: Floats
) -> Iterator[tuple[Bools, str]]:
    """For each reason, which of a leg's cycles it excludes. An edit takes all that it touches."""
    own = [each for each in stretches if each.side in (None, side)]
    for reason in dict.fromkeys(each.reason for each in own):
        from_s, to_s = np.array([(e.from_s, e.to_s) for e in own if e.reason == reason], float).T
        least_s = _ROUNDING_S if reason == EDITED else _GRAZED * (end_s - start_s)
        middles_s = np.sort((np.maximum(from_s, 0) + to_s) / 2)
        holds_one = middles_s.searchsorted(start_s) < middles_s.searchsorted(end_s)
        yield holds_one | (overlap_s(from_s, to_s, start_s, end_s) > least_s), reason


def edited(stretches: Sequence[Stretch], side: Side, start_s: Floats, end_s: Floats) -> Bools:
    """Which of these times an edit of this leg touches."""
    edits = [each for each in stretches if each.reason == EDITED]
    touched = (rows for rows, _ in within(edits, side, start_s, end_s))
    return next(touched, np.zeros(len(start_s), bool))


def overlap_s(from_s: Floats, to_s: Floats, start_s: Floats, end_s: Floats) -> Floats:
    """How much of each time from `start_s` to `end_s` lies in any of the stretches."""
    if not len(from_s) or not len(start_s):
        return np.zeros(len(start_s))
    order = from_s.argsort()
    first_s, last_s = start_s.min(), end_s.max()
    ends_s = np.maximum.accumulate(np.minimum(np.maximum(to_s[order], first_s), last_s))
    starts_s = np.minimum(np.maximum(from_s[order], first_s), last_s)
    starts_s[1:] = np.maximum(starts_s[1:], ends_s[:-1])
    lengths_s = ends_s - starts_s
    passed_s = lengths_s.cumsum()
    edges_s = np.array([starts_s, ends_s]).ravel("F")
    covered_s = np.array([passed_s - lengths_s, passed_s]).ravel("F")
    return np.interp(end_s, edges_s, covered_s) - np.interp(start_s, edges_s, covered_s)
