"""The visits that a study's days fall into, where the config gives no windows. Ours."""

import re
from collections import Counter
from collections.abc import Collection
from itertools import pairwise
from statistics import median_low

from gaitmill.cohort.params import Windows

_EVENT = re.compile(
    r"surgery|operation|(?<![a-z])(op|day.?0|index)(?![a-z])|onset|stroke|injury|injection"
    r"|treatment|intervention|admission|baseline|randomi[sz]|enrol|inclusion"
)
_MOST_VISITS = 12
_MOST_RETURNING = 0.1  # of the sessions may be someone's second in a window
_SHORTEST_BREAK = 0.5  # of the narrower of the two windows beside it
_SHORTEST_BREAK_DAYS = 7


def names_an_event(column: str) -> bool:
    return _EVENT.search(column) is not None


def windows_in(days: Collection[tuple[str, int]], least: int) -> Windows:
    """From each subject's days. There are none unless they form clear clusters of `least` people.

    The days are cut at their longest breaks, until hardly anyone is twice in one part.
    """
    ordered = sorted({day for _, day in days})
    breaks = sorted(pairwise(ordered), key=lambda each: (each[0] - each[1], each))
    for n_cuts in range(min(_MOST_VISITS, len(ordered))):
        cuts = sorted(breaks[:n_cuts])
        edges = [ordered[0], *(day for cut in cuts for day in cut), ordered[-1]]
        parts = list(zip(edges[::2], edges[1::2], strict=True))
        people = [Counter(who for who, day in days if a <= day <= b) for a, b in parts]
        if sum(each.total() - len(each) for each in people) > _MOST_RETURNING * len(days):
            continue
        visits = [part for part, each in zip(parts, people, strict=True) if len(each) >= least]
        n_kept = sum(each.total() for each in people if len(each) >= least)
        are_apart = all(
            c - b >= max(_SHORTEST_BREAK_DAYS, _SHORTEST_BREAK * min(b - a, d - c))
            for (a, b), (c, d) in pairwise(parts)
        )
        if len(visits) < 2 or not are_apart or n_kept < (1 - _MOST_RETURNING) * len(days):
            return {}
        return {
            f"day {median_low(day for _, day in days if a <= day <= b)}": (a, b) for a, b in visits
        }
    return {}
