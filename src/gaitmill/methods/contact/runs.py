"""Signals as runs of one state, and the anti-bounce filter, which works on them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from gaitmill.methods.contact.types import GAP, STANCE, Phases
from gaitmill.signals import PHASE_LEVELS, Bools, Floats, Signal

States = NDArray[np.int8]

# A phase's state is its index here, so the first four are the paper's levels.
LETTERS = PHASE_LEVELS + STANCE + GAP
F, H, P, S, C, MISSING = range(len(LETTERS))
OFF, ON = 0, 1

_OUTSIDE = np.array([MISSING], np.int8)
_TO_STATES = bytes.maketrans(LETTERS.encode(), bytes(range(len(LETTERS))))
_TO_LETTERS = bytes.maketrans(bytes(range(len(LETTERS))), LETTERS.encode())
# So that a duration of a whole number of samples does not fall either way by rounding.
ROUNDING_S = 1e-7


@dataclass(frozen=True)
class Runs:
    """`states[i]` holds from `edges_s[i]` to `edges_s[i + 1]`. Neighbours differ."""

    states: States
    edges_s: Floats

    @property
    def durations_s(self) -> Floats:
        return self.edges_s[1:] - self.edges_s[:-1]

    def at(self, time_s: Floats) -> States:
        """The state at each time; MISSING outside the signal."""
        padded = np.concatenate((_OUTSIDE, self.states, _OUTSIDE))
        return padded[self.edges_s.searchsorted(time_s, side="right")]

    def recoded(self, states: Sequence[int]) -> "Runs":
        """With state `i` replaced by `states[i]`; MISSING stays."""
        table = bytes(states).ljust(len(LETTERS), _OUTSIDE.tobytes())
        return joined(np.frombuffer(table, np.int8).take(self.states), self.edges_s)

    def only(self, kept: Bools) -> "Runs":
        """Each run that is not kept goes to the next one that is, or else to the last."""
        index = kept.nonzero()[0]
        if len(index) in (0, len(kept)):
            return self
        edges_s = np.concatenate(
            [self.edges_s[:1], self.edges_s[index[:-1] + 1], self.edges_s[-1:]]
        )
        return joined(self.states[index], edges_s)

    def with_gaps(self, gaps_s: Floats) -> "Runs":
        """MISSING within each of these rows of [from, to], which are in order."""
        edges_s = np.union1d(self.edges_s, gaps_s)
        in_gap = gaps_s.ravel().searchsorted(edges_s[:-1], side="right") % 2 == 1
        return joined(np.where(in_gap, np.int8(MISSING), self.at(edges_s[:-1])), edges_s)

    def to_phases(self) -> Phases:
        return Phases(self.states.tobytes().translate(_TO_LETTERS).decode(), self.edges_s)


def from_phases(phases: Phases) -> Runs:
    states = np.frombuffer(phases.letters.encode().translate(_TO_STATES), np.int8)
    return Runs(states, phases.edges_s)


def from_starts(letters: str, edges_s: Floats, shortest_s: float) -> Runs:
    """From phases that may repeat or be out of order. A short one goes to the one before."""
    edges_s = np.maximum.accumulate(edges_s)
    lasts = np.diff(edges_s) >= shortest_s
    kept_s = np.concatenate([edges_s[:1], edges_s[:-1][lasts][1:], edges_s[-1:]])
    return joined(from_phases(Phases(letters, edges_s)).states[lasts], kept_s)


def from_samples(states: States, signal: Signal) -> Runs:
    """The paper's steps A.1 and A.2: where each phase begins, and so how long it lasts."""
    bounds = _changes(states).nonzero()[0]
    return Runs(states[bounds[:-1]], signal.start_s + bounds / signal.rate_hz)


def joined(states: States, edges_s: Floats) -> Runs:
    """Runs from stretches whose neighbours may be equal."""
    changes = _changes(states)
    return Runs(states[changes[:-1]], edges_s[changes])


def _changes(states: States) -> Bools:
    """For each edge, whether a run starts or ends there."""
    changes = np.empty(len(states) + 1, bool)
    changes[0] = changes[-1] = True
    np.not_equal(states[1:], states[:-1], out=changes[1:-1])
    return changes


def aligned(sensors: Sequence[Runs]) -> tuple[list[States], Floats]:
    """Each sensor's states between the edges of all of them. Their rates may differ."""
    edges_s = np.concatenate([sensor.edges_s for sensor in sensors])
    edges_s.sort()
    edges_s = edges_s[np.concatenate((edges_s[1:] - edges_s[:-1] > ROUNDING_S, (True,)))]
    return [sensor.at(edges_s[:-1]) for sensor in sensors], edges_s


def anti_bounce(runs: Runs, length_ms: float) -> Runs:
    """Remove every run shorter than `length_ms`, without delay.

    A burst of chatter goes to the state that follows it, so an edge stays at its first touch.
    The briefest runs go first, so that a lone spike just before an edge does not draw the edge
    to itself. A gap this short is bridged too, as no phase can hide in it.
    """
    if not np.count_nonzero(runs.durations_s < length_ms / 1000):
        return runs
    for length_s in (length_ms / 3000, length_ms / 1000):
        runs = runs.only(runs.durations_s >= length_s - ROUNDING_S)
    return runs


def without_islands(runs: Runs) -> Runs:
    """A lone run between two gaps joins them: it is how a failing sensor flickers."""
    missing = runs.states == MISSING
    if not missing.any():
        return runs
    states = runs.states.copy()
    states[1:-1][missing[:-2] & missing[2:]] = MISSING
    return joined(states, runs.edges_s)
