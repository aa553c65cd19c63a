"""Section III of Agostini, Balestra and Knaflitz 2014, a function for each step."""

from dataclasses import dataclass

import numpy as np

from gaitmill.methods.contact.runs import MISSING, C, P, Runs, S, States
from gaitmill.signals import Bools, Floats, Ints

_BANDWIDTH = 0.04  # of the mode's kernel, as a share of the duration
_GRID = _BANDWIDTH / 4
_KERNEL = np.exp(-0.5 * (np.arange(-12, 13) / 4) ** 2)
_USUAL_STRIDE_S = 1.1
_EQUAL_PEAK = 0.98  # of the highest density: peaks above it count as equally high (ours)


@dataclass(frozen=True)
class Candidates:
    """Stretches that tile the phases: `i` holds the phases `bounds[i]` to `bounds[i + 1] - 1`."""

    bounds: Ints
    edges_s: Floats  # at the bounds
    whole: Bools  # not cut by a gap, or by an end of the recording

    @property
    def n_phases(self) -> Ints:
        return self.bounds[1:] - self.bounds[:-1]

    @property
    def durations_s(self) -> Floats:
        return self.edges_s[1:] - self.edges_s[:-1]

    def without_bounds(self, dropped: list[int]) -> "Candidates":
        """Merge the two candidates that meet at each of these bounds."""
        if not dropped:
            return self
        kept = np.ones(len(self.bounds), bool)
        kept[dropped] = False
        whole = np.logical_and.reduceat(self.whole, kept[:-1].nonzero()[0])
        return Candidates(self.bounds[kept], self.edges_s[kept], whole)


def initial_cycle_candidates(levels: States) -> Ints:
    """Step A.4, the paper's CycleInit counted from 0: the first of each run of falls in level."""
    known = levels != MISSING
    levels = np.where(levels == C, P, levels)
    falls = np.zeros(len(levels), bool)
    falls[1:] = levels[1:] < levels[:-1]
    # The phase that a recording starts with, or that follows a gap, may itself have been a fall.
    falls[0] = levels[0] < S
    falls[1:] &= known[:-1] | (levels[1:] < S)
    return (falls[1:] & ~falls[:-1] & known[:-1]).nonzero()[0] + 1


def gait_cycle_candidates(phases: Runs) -> Candidates:
    """Step A.5: each candidate reaches from one CycleInit to the next."""
    bounds = np.concatenate([[0], initial_cycle_candidates(phases.states), [len(phases.states)]])
    whole = ~np.logical_or.reduceat(phases.states == MISSING, bounds[:-1])
    whole[0] = whole[-1] = False
    return Candidates(bounds, phases.edges_s[bounds], whole)


def mode_of_durations(candidates: Candidates) -> float | None:
    """M, over the cycles with more than two phases, or over all where there are none.

    It is the peak of a kernel density of the durations' logarithms, which has no bin edges.
    """
    chosen = candidates.whole & (candidates.n_phases > 2)
    logs = np.log(candidates.durations_s[chosen if chosen.any() else candidates.whole])
    if not len(logs):
        return None
    origin = logs.min()
    counts = np.bincount(((logs - origin) / _GRID + 0.5).astype(np.intp))
    density = np.convolve(counts, _KERNEL)[len(_KERNEL) // 2 :]
    # A trial of a few strides has peaks of one height; the likeliest stride among them is taken.
    peaks = origin + _GRID * (density > _EQUAL_PEAK * density.max()).nonzero()[0]
    peak = peaks[np.abs(peaks - np.log(_USUAL_STRIDE_S)).argmin()]
    for _ in range(4):  # mean shift, off the grid and to the top
        weights = np.exp(-0.5 * ((logs - peak) / _BANDWIDTH) ** 2)
        peak = weights @ logs / weights.sum()
    return float(np.exp(peak))


def merge_two_phase_cycles(
    candidates: Candidates, mode_s: Floats, alpha: float, beta: float, after_any: bool = False
) -> Candidates:
    """Step C: a short 2-phase cycle joins the longer cycle before it, unless that gets too long.

    `mode_s` is M for each candidate. `after_any` lets it join a 2-phase cycle too, which the
    paper does not.
    """
    n_phases, edges_s = candidates.n_phases, candidates.edges_s
    short = candidates.whole & (n_phases == 2) & (candidates.durations_s < alpha * mode_s)
    first_of: dict[int, int] = {}  # for each that is merged, where its composite starts
    for index in short.nonzero()[0].tolist():
        first = first_of.get(index - 1, index - 1)
        takes = candidates.whole[first] and (after_any or n_phases[first] > 2)
        if takes and edges_s[index + 1] - edges_s[first] <= beta * mode_s[first]:
            first_of[index] = first
    return candidates.without_bounds(list(first_of))


def merge_leftover_cycles(
    candidates: Candidates, mode_s: Floats, alpha: float, beta: float
) -> Candidates:
    """Step D: a cycle that is still short joins the next one, unless that gets too long."""
    edges_s, whole = candidates.edges_s, candidates.whole
    dropped: list[int] = []
    for first in (whole & (candidates.durations_s < alpha * mode_s)).nonzero()[0].tolist():
        if dropped and dropped[-1] >= first:
            continue
        following = first + 1
        while (
            whole[following]
            and edges_s[following] - edges_s[first] < alpha * mode_s[first]
            and edges_s[following + 1] - edges_s[first] <= beta * mode_s[first]
        ):
            dropped.append(following)
            following += 1
    return candidates.without_bounds(dropped)


def segments(letters: str, candidates: Candidates) -> Ints:
    """The paper's Segments: at each cycle's first phase its class's number, and elsewhere 0."""
    numbers: dict[str, int] = {}
    vector = np.zeros(len(letters), np.int64)
    for index in candidates.whole.nonzero()[0]:
        first, end = candidates.bounds[index : index + 2]
        vector[first] = numbers.setdefault(letters[first:end], len(numbers) + 1)
    return vector
