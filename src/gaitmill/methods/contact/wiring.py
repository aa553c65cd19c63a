"""Whether a foot's phases can be a walk or a run, or its sensors are wired or placed wrongly."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gaitmill.methods.contact.plausibility import both_in
from gaitmill.methods.contact.runs import LETTERS, MISSING, ON, F, H, P, Runs, S
from gaitmill.methods.contact.strides import find_strides, loaded
from gaitmill.methods.contact.types import PART_OF_FOOT, Source
from gaitmill.methods.series.rolling import median
from gaitmill.phrases import ours
from gaitmill.signals import Finding, Side

_FEWEST_SWINGS = 3  # fewer show no habit
_LONGEST_STEP_S = 2.5  # a longer stance or swing is a pause, and counts as this much
_MOST_HEEL_TO_PUSH_OFF = 2  # in walking, push-off is the longer
# Shares of the time. With under half on each foot there is flight, which is no walking.
_LEAST_WALKING_STANCE = 0.5
_MOST_WALKING_STANCE = 0.88
_SHORT_STANCE = 0.46  # leaves room for a threshold that cuts a little off each end
_LEAST_LIMPING_STANCE = 0.36  # the other foot would have to stand for nine tenths of the stride
_LEAST_DIFFERENCE = 0.12  # between the feet; someone who runs for a while shortens both alike
_SAME_STANCE = 0.02
_OFTEN = 0.1  # of the strides. A walker never has both feet off the ground
_SHORTEST_SWING_S = 0.12  # even a shuffle takes longer
_SHORTEST_STRIDE_S = 0.35  # a sprinter takes longer
_LONGEST_RUNNING_STRIDE_S = 0.9  # 133 steps a minute, below a slow jog


@dataclass(frozen=True)
class Foot:
    phases: Runs
    source: Source
    rests_high: tuple[str, ...]
    read_flipped: Callable[[], "Foot | None"] = lambda: None  # with the opposite sign

    @property
    def n_swings(self) -> int:
        return int(np.count_nonzero(self.phases.states == S))

    @cached_property
    def stance(self) -> float:
        """The share of the stepping time that it is loaded; NaN if that cannot be told."""
        if self.source in PART_OF_FOOT or self.n_swings < _FEWEST_SWINGS:
            return np.nan
        contact = loaded(self.phases)
        states = contact.states[1:-1]
        seconds = np.minimum(contact.durations_s[1:-1], _LONGEST_STEP_S)
        on_s, off_s = seconds[states == ON], seconds[(states != ON) & (states != MISSING)]
        if not (len(on_s) and len(off_s)):
            return np.nan
        return float(on_s.mean() / (on_s.mean() + off_s.mean()))

    @cached_property
    def flipped(self) -> "Foot | None":
        """With the opposite sign, if that makes it a walk."""
        turned = self.read_flipped()
        if turned is None or _sign_of_inversion(turned) or _is_swapped(turned):
            return None
        if turned.source in PART_OF_FOOT:
            return turned if self.source in PART_OF_FOOT else None
        return turned if _LEAST_WALKING_STANCE < turned.stance < _MOST_WALKING_STANCE else None

    @cached_property
    def stride_s(self) -> float:
        strides = find_strides(self.phases)
        return median(strides.duration_s) if strides else np.nan

    @property
    def may_run(self) -> bool:
        return not self.stride_s >= _LONGEST_RUNNING_STRIDE_S


def find_fault(foot: Foot, other: Foot | None, side: Side) -> Finding | None:
    """Why this foot's numbers cannot be right."""
    sign = _sign_of_inversion(foot) or _sign_of_flight(foot, other)
    if sign and _flipping_helps(foot, other):
        roles = [ours(f"`{role}`") for role in foot.rests_high]
        return Finding("contact_inverted", {"roles": roles}, side, sign)
    if _is_too_fast(foot):
        return Finding("steps_too_fast", {"stride_s": foot.stride_s}, side)
    if _is_swapped(foot):
        return Finding("heel_forefoot_swapped", side=side)
    counts = np.bincount(foot.phases.states, minlength=len(LETTERS))
    if foot.n_swings >= _FEWEST_SWINGS and counts[F] and not counts[H] + counts[P]:
        return Finding("heel_forefoot_same", side=side)
    if _misses_stance(foot, other):
        return Finding("stance_too_short", {"stance_pct": 100 * foot.stance}, side)
    if _misses_swing(foot):
        return Finding("stance_too_long", {"stance_pct": 100 * foot.stance}, side)
    return None


def _sign_of_inversion(foot: Foot) -> str | None:
    """A case of the warning `contact_inverted`."""
    if foot.rests_high:
        return "rests_high"
    if foot.source in PART_OF_FOOT or foot.n_swings < _FEWEST_SWINGS:
        return None
    if foot.stance < _SHORT_STANCE and not foot.may_run:
        return "long_swing"

    def typical(phase: int) -> float:
        durations_s = foot.phases.durations_s[foot.phases.states == phase]
        return median(durations_s) if 2 * len(durations_s) > foot.n_swings else 0

    # Inverting both heel and forefoot leaves HFPS, with H and P exchanged.
    if typical(H) > _MOST_HEEL_TO_PUSH_OFF * typical(P) > 0:
        return "long_heel"
    return None


def _sign_of_flight(foot: Foot, other: Foot | None) -> str | None:
    if not (other and _walks(foot) and _walks(other) and _flies(foot, other)):
        return None
    # Flipping either foot puts them in step. An inverted force reads as the longer stance.
    is_longer = foot.flipped and foot.flipped.stance < foot.stance + _SAME_STANCE
    return "flight" if is_longer else None


def _flipping_helps(foot: Foot, other: Foot | None) -> bool:
    """Whether it walks once flipped, and in step with the other foot, which may need it too."""
    if foot.flipped is None:
        return False
    if other is None or foot.source in PART_OF_FOOT:
        return True
    partners = [each for each in (other, _if_inverted(other)) if each and _walks(each)]
    return not partners or not all(_flies(foot.flipped, each) for each in partners)


def _if_inverted(foot: Foot) -> Foot | None:
    return foot.flipped if _sign_of_inversion(foot) else None


def _is_too_fast(foot: Foot) -> bool:
    contact = loaded(foot.phases)
    if foot.n_swings < _FEWEST_SWINGS or median(contact.durations_s) > _SHORTEST_STRIDE_S / 2:
        return False
    return foot.stride_s < _SHORTEST_STRIDE_S


def _is_swapped(foot: Foot) -> bool:
    n_backwards = foot.phases.states.tobytes().count(bytes((P, F, H, S)))
    whole = foot.source not in PART_OF_FOOT
    return whole and foot.n_swings >= _FEWEST_SWINGS and n_backwards > foot.n_swings / 2


def _misses_stance(foot: Foot, other: Foot | None) -> bool:
    """A runner is brief on both feet, and a limp is made up for by the other foot."""
    stance = foot.stance
    if not stance < _LEAST_WALKING_STANCE:
        return False
    if other and _walks(other) and not _if_inverted(other):
        is_lopsided = other.stance - stance > _LEAST_DIFFERENCE
        return stance < _LEAST_LIMPING_STANCE or (is_lopsided and _flies(foot, other, _OFTEN))
    return stance < _LEAST_LIMPING_STANCE and not foot.may_run


def _misses_swing(foot: Foot) -> bool:
    swings_s = foot.phases.durations_s[foot.phases.states == S]
    return foot.stance > _MOST_WALKING_STANCE and median(swings_s) < _SHORTEST_SWING_S


def _walks(foot: Foot) -> bool:
    return foot.stance > _LEAST_WALKING_STANCE


def _flies(foot: Foot, other: Foot, share: float = 0.5) -> bool:
    """Whether both feet are off the ground in over this share of the strides."""
    n_flights = len(both_in(S, foot.phases, other.phases))
    return n_flights > max(1, share * min(foot.n_swings, other.n_swings))
