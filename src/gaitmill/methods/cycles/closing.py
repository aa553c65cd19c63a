"""Finds the half strides with which a walk leaves standing and returns to it. This is ours.

A closing step only brings the feet together. In a step-to gait every step of one foot does so, but
its strides are all of one length, so a step is judged by its stride and its place in the walk.
"""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from gaitmill.methods.contact.runs import OFF, ON, from_phases
from gaitmill.methods.contact.strides import loaded
from gaitmill.methods.cycles.context import STANDING
from gaitmill.methods.cycles.types import START, STOP, TURN, Leg
from gaitmill.signals import OTHER_SIDE, Bools, Floats, Side

# Of the walk's other strides. An even walker's closing stride is half as long, and a limper's more.
_SHORT, _WHOLE = 0.75, 0.9
_USUAL = 0.75  # the quantile of those: in a short walk, some of them are half strides too


def with_half_strides(
    legs: Mapping[Side, Leg], stands_first: bool, stands_last: bool
) -> dict[Side, Leg]:
    """The flags say whether the walker is seen standing at each end of the recording."""
    return {
        side: _marked(leg, legs.get(OTHER_SIDE[side]), stands_first, stands_last)
        for side, leg in legs.items()
    }


def _marked(leg: Leg, other: Leg | None, stands_first: bool, stands_last: bool) -> Leg:
    straight = _straight(leg)
    if not straight.any():
        return leg
    stands = np.array([stands_first, *(why in STANDING for why in leg.excluded), stands_last])
    opens, closes = straight & stands[:-2], straight & stands[2:]
    ends = closes.copy()
    ends[-1] = straight[-1]
    halves = {}
    for index in np.flatnonzero(opens | ends).tolist():
        share = _share_of_usual(leg, other, index)
        if ends[index]:
            is_last = other is None or not _lands(other, leg.end_s[index], leg.duration_s[index])
            is_short = share < _SHORT and (is_last or closes[index])
            if is_short or (is_last and closes[index] and not share >= _WHOLE):
                halves[index] = STOP
        if opens[index] and share < _SHORT:
            halves.setdefault(index, START)
    if not halves:
        return leg
    contexts = tuple(halves.get(index, own) for index, own in enumerate(leg.contexts))
    return replace(leg, contexts=contexts, half_strides=tuple(halves))


def _straight(leg: Leg) -> Bools:
    return leg.counted & ~leg.during(TURN)


def _lengths_m(leg: Leg) -> Floats:
    return np.where(_straight(leg), leg.measures.get("stride_length_m", np.nan), np.nan)


def _share_of_usual(leg: Leg, other: Leg | None, index: int) -> float:
    """A stride's length over that of the walk's others; NaN where either is unknown."""
    own_m = _lengths_m(leg)
    rest_m = np.append(np.delete(own_m, index), _lengths_m(other) if other else [])
    rest_m = rest_m[rest_m > 0]
    return float(own_m[index] / np.quantile(rest_m, _USUAL)) if len(rest_m) else np.nan


def _lands(leg: Leg, after_s: float, within_s: float) -> bool:
    foot = loaded(from_phases(leg.phases))
    landings_s = foot.edges_s[1:-1][(foot.states[:-1] == OFF) & (foot.states[1:] == ON)]
    return bool(((landings_s > after_s) & (landings_s < after_s + within_s)).any())
