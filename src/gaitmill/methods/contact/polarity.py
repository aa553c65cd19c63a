"""Whether a foot's signal has the wrong sign, and whether that is clear enough to turn it. Ours.

Turned, a patient's walk can look healthy. So a sign that a patient may show is never clear alone.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gaitmill.methods.contact.flight import MISSED_CONTACT_S, both_in, changes_of_foot
from gaitmill.methods.contact.runs import C, F, H, P, S
from gaitmill.methods.contact.types import PART_OF_FOOT
from gaitmill.methods.contact.wiring import MOST_WALKING_STANCE, Foot, flies
from gaitmill.methods.series.rolling import median
from gaitmill.signals import Signal

# Of `Sensor.uprightness`. Real feet have over 1, and so under -1 when they are inverted.
_LEANS, _CLEARLY = 0.5, 1.5
# Of `Reading.roll`. Only a toe walker has under 0, and is on the heel alone for less of the time.
_ROLLS_BACK, _SOME_HEEL = -0.5, 0.1
_ROLLS_ON = 0.5  # upright, however long the heel contact or the stance
_SLOWEST_JOG_S = 0.86  # a stride, at 140 steps a minute
_MOST_HEEL_TO_PUSH_OFF = 2  # in walking, push-off is the longer
_SHORT_STANCE = 0.46  # leaves room for a threshold that cuts a little off each end
_SAME_STANCE = 0.02
_SWING_GAINED = 0.1  # of the stride: an inverted sensor reads as loaded throughout the swing
_LONGER_HEEL = 0.05  # of the time, than push-off
_FEWEST_FLIGHTS = 2
_LEAST_OVERLAP = 0.52  # a shorter stance leaves no time to change feet
_SOME_OVERLAP, _AMPLE_OVERLAP = 0.53, 0.62  # stances so long leave no time for flight
# Whoever rests on the heel for long, and swings briefly, takes slow strides.
_LONG_HEEL, _SLOW_STRIDE_S = 0.15, 1.3
_LONG_STANCE, _VERY_LONG_STANCE = 0.68, 0.76  # where push-off is brief, and wherever
_LONGISH_STANCE = 0.66  # inverted, stance is all but the flat foot
_FASTEST_WALK_S = 0.8  # a stride
_NO_SWING, _DRAGGING = 0.05, 0.35  # of the time


@dataclass(frozen=True)
class Sensed(Foot):
    """A foot with the signals that it was read from, and a way to read them with the other sign."""

    signals: Mapping[str, Signal]
    rests_high: bool  # some force under a part of the foot does
    uprightness: float  # of a whole foot's force; NaN for other signals
    roll: float  # of heel and forefoot forces; NaN for other signals
    read_flipped: Callable[[], "Sensed | None"]

    @cached_property
    def flipped(self) -> "Sensed | None":
        """With the opposite sign, if that makes it a walk."""
        turned = self.read_flipped()
        if turned is None or _rests_on_heel(turned) or turned.is_swapped:
            return None
        return turned if turned.walks and turned.stance < MOST_WALKING_STANCE else None


def inversion(foot: Sensed, other: Sensed | None) -> str | None:
    """A case of the warning `contact_inverted`."""
    if case := _case(foot, other):
        return case
    return "unclear" if other and _are_both_in_doubt(foot, other) else None


def _case(foot: Sensed, other: Sensed | None) -> str | None:
    sign = _sign(foot, other) or _sign_of_flight(foot, other)
    if not sign:
        return None
    if foot.flipped is None:
        return "no_walk" if sign == "no_swing" else None
    if not (other and other.stance > 0):
        is_clear = (
            sign in ("no_swing", "rolls_back")
            or foot.uprightness < -_CLEARLY
            or _is_too_brisk(foot)
        )
        return sign if is_clear else "unclear"
    # The other foot may need the opposite sign too.
    partners = [other, other.flipped] if _sign(other, foot) else [other]
    walking = [each for each in partners if each and each.walks]
    # A force that dips in mid-stance gives brief flights, with the right sign too.
    least_s = MISSED_CONTACT_S if sign == "rests_high" else 0
    if walking and all(flies(foot.flipped, each, least_s=least_s) for each in walking):
        return None
    if sign != "long_heel" or flies(foot, other) or _is_never_flat(foot, other):
        return sign
    if _is_too_brisk(foot, _VERY_LONG_STANCE):
        return sign
    flat, off = (len(both_in(phase, foot.phases, other.phases)) for phase in (F, S))
    if flat > off and foot.source != "force":  # Inverted, a force is loaded nearly throughout.
        return None
    return sign if _is_too_brisk(foot) else "unclear"


def _sign(foot: Sensed, other: Sensed | None) -> str | None:
    if foot.source in (*PART_OF_FOOT, "letters") or foot.uprightness > _LEANS:
        return None
    if foot.uprightness < -_LEANS or (other and foot.uprightness + other.uprightness < -2 * _LEANS):
        runs = foot.stance < _SHORT_STANCE and foot.stride_s < _FASTEST_WALK_S
        return None if runs and foot.uprightness > -2 * _CLEARLY else "rests_high"
    if foot.roll > _ROLLS_ON and not foot.rests_high:
        return None
    swing = foot.share(S)
    if foot.source == "force" and (foot.rests_high or swing < 1 - MOST_WALKING_STANCE):
        gains = foot.flipped and foot.flipped.share(S) > swing + _SWING_GAINED
        # A foot that drags has no swing either, but its heel is up for most of the time.
        never_up = swing < _NO_SWING and foot.share(P) < _DRAGGING
        if gains or (foot.rests_high and never_up):
            return "no_swing"
    if foot.roll < _ROLLS_BACK and foot.share(H) > _SOME_HEEL:
        return "rolls_back"
    if foot.stance < _SHORT_STANCE and not foot.may_run:
        return "long_swing"
    # Inverting both heel and forefoot leaves HFPS, with H and P and with F and S exchanged.
    if _rests_on_heel(foot):
        return "long_heel"
    if (
        _is_unread(foot)
        and (read := foot.flipped)
        and (read.share(H) or read.share(P) > _LONG_HEEL)
    ):
        return "long_heel"
    if _is_too_brisk(foot, _VERY_LONG_STANCE):
        return "long_heel"
    return "flight" if other and _is_never_flat(foot, other) else None


def _sign_of_flight(foot: Sensed, other: Sensed | None) -> str | None:
    """Flipping either foot puts them in step, as it does if their clocks differ."""
    if not (other and foot.walks and other.walks and flies(foot, other)):
        return None
    if _sign(other, foot) or not foot.flipped:
        return None
    if foot.uprightness < _LEANS:
        return "flight" if foot.flipped.stance < foot.stance + _SAME_STANCE else None
    own, others = (each.between(S, F) - each.between(F, S) for each in (foot, other))
    if own > _LONGER_HEEL and others <= 0:
        return "flight"
    is_the_other = others > _LONGER_HEEL and own <= 0
    return "unclear" if max(own, others) > 0 and not is_the_other else None


def _are_both_in_doubt(foot: Sensed, other: Sensed) -> bool:
    """Two inverted feet stay in step, so only an unlikely gait of both gives them away."""
    stance = (foot.stance + other.stance) / 2
    if stance > _LONGISH_STANCE:
        is_unlikely = foot.stride_s < _SLOW_STRIDE_S and all(
            not _rolls_over(each) and each.between(S, F) > max(_LONG_HEEL, each.between(F, S))
            for each in (foot, other)
        )
        return is_unlikely and foot.flipped is not None
    # Double support has become flight. No threshold cuts short a stance that is read from levels.
    is_short = stance < _SHORT_STANCE and not (foot.walks or other.walks) and flies(foot, other)
    if not (is_short or (_is_unread(foot) and stance < _LEAST_OVERLAP)):
        return False
    gains = foot.flipped and foot.flipped.stance > foot.stance + _SAME_STANCE
    return bool(gains and foot.stride_s > _SLOWEST_JOG_S)


def _is_unread(foot: Foot) -> bool:
    return foot.source == "analogue" and foot.share(C) > 0


def _rolls_over(foot: Foot) -> bool:
    """Whether most strides have both H and P, unlike PFPS or HFHS."""
    return all(2 * np.count_nonzero(foot.phases.states == each) > foot.n_swings for each in (H, P))


def _rests_on_heel(foot: Foot) -> bool:
    """Or on the forefoot: the opposite sign exchanges the times to come flat and to leave."""
    if _rolls_over(foot):
        first, last = (median(foot.phases.durations_s[foot.phases.states == x]) for x in (H, P))
    elif (first := foot.between(S, F)) > _LONG_HEEL:
        last = foot.between(F, S)
    else:
        return False
    return foot.stance > 0 and first > _MOST_HEEL_TO_PUSH_OFF * last > 0


def _is_too_brisk(foot: Sensed, stance: float = _LONG_STANCE) -> bool:
    """For so long a heel contact and stance. Flipped, the heel contact is the push-off."""
    if not (foot.stance > stance and foot.stride_s < _SLOW_STRIDE_S and foot.flipped):
        return False
    if not _rolls_over(foot.flipped):  # One atypical gait is no likelier than another.
        return False
    heel = foot.flipped.share(P) if foot.share(C) else foot.share(H)
    return heel > _LONG_HEEL and foot.flipped.stance < foot.stance - _SAME_STANCE


def _is_never_flat(foot: Foot, other: Foot) -> bool:
    """A walker is flat on both feet now and then, which inverted sensors read as flight."""
    if not all(each.stance > _SOME_OVERLAP and each.share(F) > 0 for each in (foot, other)):
        return False
    margin = 0 if min(foot.stance, other.stance) > _AMPLE_OVERLAP else _LONGER_HEEL
    changes = changes_of_foot(foot.phases, other.phases)
    return bool(
        np.count_nonzero(changes) >= max(_FEWEST_FLIGHTS, len(changes) / 2)
        and not len(both_in(F, foot.phases, other.phases))
        and foot.share(H) + other.share(H) > foot.share(P) + other.share(P) + margin
    )
