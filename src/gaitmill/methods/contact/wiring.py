"""Whether a foot's phases can be a walk or a run, or its sensors are wired or placed wrongly."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gaitmill.methods.contact.flight import both_in
from gaitmill.methods.contact.loads import steepness
from gaitmill.methods.contact.runs import LETTERS, MISSING, ON, F, H, P, Runs, S
from gaitmill.methods.contact.strides import find_strides, loaded
from gaitmill.methods.contact.types import PART_OF_FOOT, Source
from gaitmill.methods.series.rolling import median
from gaitmill.signals import Finding, Side, Signal

_FEWEST_SWINGS = 3  # fewer show no habit
_LONGEST_STEP_S = 2.5  # a longer stance or swing is a pause, and counts as this much
# Shares of the time. With under half on each foot there is flight, which is no walking.
_LEAST_WALKING_STANCE = 0.5
MOST_WALKING_STANCE = 0.88
_LEAST_LIMPING_STANCE = 0.36  # the other foot would have to stand for nine tenths of the stride
_LEAST_DIFFERENCE = 0.12  # between the feet; someone who runs for a while shortens both alike
_OFTEN = 0.1  # of the strides. A walker never has both feet off the ground
_LEAST_BORNE = 0.65  # of its peak load, as the other foot lifts. Most real feet bear 0.9
_SWELLS = -1  # of `steepness`. A whole foot's force has about +1, and a forefoot's -2
_SHORTEST_SWING_S = 0.12  # even a shuffle takes longer
# A foot that lands on its heel has swung. If few of its landings follow a swing, the shoe hides it.
_FEWEST_LANDINGS, _SELDOM_SWINGS = 8, 3
_SHORTEST_STRIDE_S = 0.35  # a sprinter takes longer
_LONGEST_RUNNING_STRIDE_S = 0.9  # 133 steps a minute, below a slow jog


@dataclass(frozen=True)
class Foot:
    phases: Runs
    source: Source
    load: Signal | None  # from 0 to 1, where one force sensor covers the whole foot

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

    def share(self, phase: int) -> float:
        """Of the stepping time."""
        seconds = np.minimum(self.phases.durations_s, _LONGEST_STEP_S)
        return float(seconds[self.phases.states == phase].sum() / seconds.sum())

    def between(self, before: int, after: int) -> float:
        """The usual share of a stride on the heel or the forefoot alone, between these phases."""
        states = self.phases.states
        is_between = (states[:-2] == before) & np.isin(states[1:-1], (H, P)) & (states[2:] == after)
        if 2 * np.count_nonzero(is_between) <= self.n_swings:
            return 0
        return median(self.phases.durations_s[1:-1][is_between]) / self.stride_s

    @property
    def walks(self) -> bool:
        return self.stance > _LEAST_WALKING_STANCE

    @property
    def is_swapped(self) -> bool:
        n_backwards = self.phases.states.tobytes().count(bytes((P, F, H, S)))
        return self.n_swings >= _FEWEST_SWINGS and n_backwards > self.n_swings / 2

    @cached_property
    def stride_s(self) -> float:
        strides = find_strides(self.phases)
        return median(strides.duration_s) if strides else np.nan

    @property
    def may_run(self) -> bool:
        return not self.stride_s >= _LONGEST_RUNNING_STRIDE_S


def find_fault(foot: Foot, other: Foot | None, side: Side, may_be_odd: bool) -> Finding | None:
    """Why this foot's numbers cannot be right. `may_be_odd` passes all that a person might do."""
    if _is_too_fast(foot):
        return Finding("steps_too_fast", {"stride_s": foot.stride_s}, side)
    counts = np.bincount(foot.phases.states, minlength=len(LETTERS))
    if foot.n_swings >= _FEWEST_SWINGS and counts[F] and not counts[H] + counts[P]:
        return Finding("heel_forefoot_same", side=side)
    if may_be_odd:
        return None
    if foot.is_swapped:
        return Finding("heel_forefoot_swapped", side=side)
    if _misses_stance(foot, other):
        return Finding("stance_too_short", {"stance_pct": 100 * foot.stance}, side)
    if _misses_swing(foot):
        return Finding("stance_too_long", {"stance_pct": 100 * foot.stance}, side)
    if foot.source == "force" and counts[H] > max(_FEWEST_LANDINGS, _SELDOM_SWINGS * counts[S]):
        return Finding("stance_too_long", {"stance_pct": 100 * (1 - foot.share(S))}, side)
    return None


def _is_too_fast(foot: Foot) -> bool:
    contact = loaded(foot.phases)
    if foot.n_swings < _FEWEST_SWINGS or median(contact.durations_s) > _SHORTEST_STRIDE_S / 2:
        return False
    return foot.stride_s < _SHORTEST_STRIDE_S


def _misses_stance(foot: Foot, other: Foot | None) -> bool:
    """A runner is brief on both feet, and a limp is made up for by the other foot."""
    stance = foot.stance
    if not stance < _LEAST_WALKING_STANCE:
        return False
    if other and other.walks:
        is_lopsided = other.stance - stance > _LEAST_DIFFERENCE
        is_unborne = flies(foot, other, _OFTEN) or _is_loaded_late(foot, other)
        return stance < _LEAST_LIMPING_STANCE or (is_lopsided and is_unborne)
    return stance < _LEAST_LIMPING_STANCE and not foot.may_run


def _is_loaded_late(foot: Foot, other: Foot) -> bool:
    """Even a limping foot bears the body once the other has lifted. A forefoot alone does not."""
    if foot.load is None or steepness(foot.load) > _SWELLS:
        return False
    lifts_s = other.phases.edges_s[1:-1][other.phases.states[1:] == S]
    loads = np.interp(lifts_s, foot.load.time_s, foot.load.values)
    loads = loads[np.isfinite(loads) & (foot.phases.at(lifts_s) != MISSING)]
    return len(loads) >= _FEWEST_SWINGS and median(loads) < _LEAST_BORNE


def _misses_swing(foot: Foot) -> bool:
    swings_s = foot.phases.durations_s[foot.phases.states == S]
    return foot.stance > MOST_WALKING_STANCE and median(swings_s) < _SHORTEST_SWING_S


def flies(foot: Foot, other: Foot, share: float = 0.5, least_s: float = 0) -> bool:
    """Whether both feet are off the ground for so long, in over this share of the strides."""
    n_flights = np.count_nonzero(both_in(S, foot.phases, other.phases) > least_s)
    return bool(n_flights > max(1, share * min(foot.n_swings, other.n_swings)))
