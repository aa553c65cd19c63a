"""The signal's own period, stride by stride, from when the foot takes weight. This is ours."""

from dataclasses import dataclass

import numpy as np

from gaitmill.methods.contact.runs import MISSING, OFF, ON, F, P, Runs, S
from gaitmill.methods.series.rolling import running_quantile
from gaitmill.signals import Floats

_WINDOW = 9  # strides
_SCUFF = 0.35  # a contact shorter than this share of a stance, or a lift shorter than a swing's
_TOE_SCUFF = 0.5  # the same for a contact of the forefoot alone
# Beyond this ratio to its neighbours, a stride holds a pause or two cycles with no swing between.
_ONE_STRIDE = 1.7
_SHORTEST_DRAG_S = 0.4  # a push-off and a swing together take longer
_HABITUAL_DRAG = 0.15  # for each swing; a pivot in each turn gives fewer


@dataclass(frozen=True)
class Strides:
    """From each contact that takes weight to the next. There is at least one."""

    start_s: Floats
    duration_s: Floats
    usual_s: Floats  # the running median of the durations

    def usual_at(self, time_s: Floats) -> Floats:
        return self.usual_s[self._index(time_s)]

    def period_at(self, time_s: Floats) -> Floats:
        """The duration of the stride at each time or, if it is no single stride, the usual one."""
        ratio = self.duration_s / self.usual_s
        single = (ratio < _ONE_STRIDE) & (ratio > 1 / _ONE_STRIDE)
        return np.where(single, self.duration_s, self.usual_s)[self._index(time_s)]

    def _index(self, time_s: Floats) -> np.ndarray:
        return np.maximum(self.start_s.searchsorted(time_s, side="right") - 1, 0)


def loaded(phases: Runs) -> Runs:
    """ON in any contact, and OFF in swing."""
    return phases.recoded((ON, ON, ON, OFF, ON))


def find_strides(phases: Runs) -> Strides | None:
    """None where the foot does not land twice in a row."""
    phases = _with_drags_as_swings(phases)
    contact = loaded(phases)
    first = phases.edges_s.searchsorted(contact.edges_s)
    on_toes = (np.diff(first) == 1) & (phases.states[first[:-1]] == P)
    stances = _without_brief(contact, ON, np.where(on_toes, _TOE_SCUFF, _SCUFF))
    steps = _without_brief(stances, OFF, np.full(len(stances.states), _SCUFF))
    states = steps.states
    landings = ((states[1:] == ON) & (states[:-1] == OFF)).nonzero()[0] + 1
    unbroken = (landings[1:] - landings[:-1] == 2) & (states[landings[:-1] + 1] != MISSING)
    if not unbroken.any():
        return None
    times_s = steps.edges_s[landings]
    duration_s = (times_s[1:] - times_s[:-1])[unbroken]
    return Strides(times_s[:-1][unbroken], duration_s, running_quantile(duration_s, _WINDOW))


def _with_drags_as_swings(phases: Runs) -> Runs:
    """A forefoot that habitually drags stays down from push-off until the heel lands again."""
    states = phases.states
    drags = (states == P) & (phases.durations_s > _SHORTEST_DRAG_S)
    drags[1:-1] &= (states[:-2] == F) & (states[2:] < P)
    drags[0] = drags[-1] = False
    if np.count_nonzero(drags) <= _HABITUAL_DRAG * np.count_nonzero(states == S):
        return phases
    return Runs(np.where(drags, np.int8(S), states), phases.edges_s)


def _without_brief(contact: Runs, state: int, shares: Floats) -> Runs:
    """Flip each run of `state` that lasts under its share of the longer ones around it."""
    index = (contact.states[1:-1] == state).nonzero()[0] + 1
    if not len(index):
        return contact
    durations_s = contact.durations_s[index]
    # Up to three in four may be scuffs; one that is far longer than a stance is a pause.
    usual_s = np.minimum(running_quantile(durations_s, 17, 0.8), 1.2)
    brief = index[durations_s < shares[index] * usual_s]
    if not len(brief):
        return contact
    states = contact.states.copy()
    states[brief] = ON + OFF - state
    return Runs(states, contact.edges_s).recoded((OFF, ON))
