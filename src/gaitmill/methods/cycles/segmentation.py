"""From a leg's phases to its cycles: the paper's steps, with ends, gaps and pauses added."""

from itertools import pairwise

import numpy as np

from gaitmill.methods.contact.runs import MISSING, ON, Runs, S, from_phases
from gaitmill.methods.contact.strides import Strides, find_strides, loaded
from gaitmill.methods.contact.types import STANCE, Phases
from gaitmill.methods.cycles import agostini
from gaitmill.methods.cycles.agostini import Candidates
from gaitmill.methods.cycles.params import CycleParams
from gaitmill.methods.cycles.types import Cycles
from gaitmill.methods.series.rolling import median
from gaitmill.signals import Bools, Finding, Floats, Side

# These hold however few cycles there are to compare one with.
_FASTEST_STRIDE_S, _SLOWEST_STRIDE_S = 0.45, 8.0  # after a stroke, a stride can take 6 s
_SLOWEST_ALONE_S = 3.5  # a slower stride is usual only where several show it

_FEWEST_STRIDES = 3  # fewer give no period to hold the mode against
_MODE_TOLERANCE = 0.1  # how far the mode may be from the signal's own period (ours)
_MOST_MISCUT = 0.05  # of the cycles
_SWAY_ONE_IN = 3  # a stretch is standing if over a third of its time is out of rhythm


def segment_cycles(
    phases: Phases, params: CycleParams, side: Side | None, findings: list[Finding]
) -> Cycles:
    runs = from_phases(phases)
    candidates = agostini.gait_cycle_candidates(runs)
    mode_s = agostini.mode_of_durations(candidates)
    if mode_s is None:
        return _cycles(phases, candidates, np.zeros(len(candidates.whole), bool), None)

    strides = find_strides(runs)
    # The paper's rules need cycles of more than two phases, which one sensor never gives.
    local = strides if params.method == "adaptive" or STANCE in phases.letters else None
    mode_s = median(local.usual_s) if local else mode_s
    merged = _merged(candidates, runs, mode_s, local, params)
    if strides and not local and (mismatch := _check_mode(mode_s, strides, params, side)):
        right = _merged(candidates, runs, mode_s, strides, params)
        if len(np.setxor1d(merged.bounds, right.bounds)) > _MOST_MISCUT * len(right.whole):
            findings += mismatch
    findings += _check_stride(median(strides.usual_s) if strides else mode_s, side)
    usual_s = _usual_s(merged, strides, mode_s)
    return _cycles(phases, merged, _pauses(merged, loaded(runs), usual_s, params), mode_s)


def _merged(
    candidates: Candidates, runs: Runs, mode_s: float, local: Strides | None, params: CycleParams
) -> Candidates:
    """The paper's steps C and D, with one M or with the local stride time."""

    def modes(of: Candidates) -> Floats:
        return local.period_at(of.edges_s[:-1]) if local else np.full(len(of.whole), mode_s)

    alpha, beta = params.alpha, params.beta
    candidates = agostini.merge_two_phase_cycles(
        candidates, modes(candidates), alpha, beta, after_any=local is not None
    )
    candidates = _without_heads(candidates, runs, modes(candidates), params)
    candidates = agostini.merge_leftover_cycles(candidates, modes(candidates), alpha, beta)
    return _without_tails(candidates, runs, modes(candidates), params)


def cycles_between_contacts(
    phases: Phases, params: CycleParams, side: Side | None, findings: list[Finding]
) -> Cycles:
    """Where the contacts are known, each starts a cycle, whatever the heel does in between."""
    runs = from_phases(phases)
    states = runs.states
    lands = (states[:-1] == S) & (states[1:] != MISSING)
    bounds = np.concatenate([[0], lands.nonzero()[0] + 1, [len(states)]])
    whole = ~np.logical_or.reduceat(states == MISSING, bounds[:-1])
    whole[0] = whole[-1] = False
    candidates = Candidates(bounds, runs.edges_s[bounds], whole)
    if not whole.any():
        return _cycles(phases, candidates, np.zeros(len(whole), bool), None)
    mode_s = agostini.mode_of_durations(candidates)
    assert mode_s is not None
    findings += _check_stride(mode_s, side)
    paused = _pauses(
        candidates, loaded(runs), _usual_s(candidates, find_strides(runs), mode_s), params
    )
    return _cycles(phases, candidates, paused, mode_s)


def _usual_s(candidates: Candidates, strides: Strides | None, mode_s: float) -> Floats:
    if strides is None:
        return np.full(len(candidates.whole), mode_s)
    return np.minimum(np.maximum(strides.usual_at(candidates.edges_s[:-1]), mode_s), 2 * mode_s)


def _check_stride(mode_s: float, side: Side | None) -> list[Finding]:
    if _FASTEST_STRIDE_S <= mode_s <= _SLOWEST_STRIDE_S:
        return []
    return [Finding("implausible_stride", {"stride_s": mode_s}, side)]


def _check_mode(
    mode_s: float, strides: Strides, params: CycleParams, side: Side | None
) -> list[Finding]:
    usual_s = np.sort(strides.usual_s)
    usual_s = usual_s[usual_s <= params.pause_strides * median(usual_s)]
    n = len(usual_s)
    if n < _FEWEST_STRIDES:
        return []
    low, middle, high = usual_s[[n // 8, n // 2, n - 1 - n // 8]].tolist()
    if (
        low < params.alpha * mode_s
        or high > params.beta * mode_s
        or abs(middle / mode_s - 1) > _MODE_TOLERANCE
    ):
        values = {"mode_s": mode_s, "stride_s": middle, "low_s": low, "high_s": high}
        return [Finding("mode_mismatch", values, side)]
    return []


def _without_heads(
    candidates: Candidates, phases: Runs, mode_s: Floats, params: CycleParams
) -> Candidates:
    """After the start or a gap, short candidates may be the rest of the cycle that was cut."""
    edges_s, whole = candidates.edges_s, candidates.whole
    dropped = []
    for cut in (~whole[:-1] & whole[1:]).nonzero()[0].tolist():
        seen_from_s = _seen(candidates, phases, cut)[1]
        index = cut + 1
        while whole[index] and edges_s[index + 1] - seen_from_s <= params.beta * mode_s[index]:
            own, with_next = (edges_s[index + 1 : index + 3] - edges_s[index]) / mode_s[index]
            lands = phases.states[candidates.bounds[index] - 1] == S
            starts_cycle = (
                lands and abs(with_next - 1) < abs(with_next - own - 1) and with_next <= params.beta
            )
            if own >= params.alpha or (starts_cycle and whole[index + 1]):
                break
            dropped.append(index)
            index += 1
    return candidates.without_bounds(dropped)


def _without_tails(
    candidates: Candidates, phases: Runs, mode_s: Floats, params: CycleParams
) -> Candidates:
    """Before the end or a gap, a short candidate may be the start of the cycle that was cut."""
    short = candidates.whole & (candidates.durations_s < params.alpha * mode_s)
    return candidates.without_bounds(
        [
            index + 1
            for index in (short[:-1] & ~candidates.whole[1:]).nonzero()[0].tolist()
            if _seen(candidates, phases, index + 1)[0] - candidates.edges_s[index]
            <= params.beta * mode_s[index]
        ]
    )


def _seen(candidates: Candidates, phases: Runs, cut: int) -> tuple[float, float]:
    """Where a cut candidate's first gap starts and its last gap ends, or else its other ends."""
    first, end = candidates.bounds[cut : cut + 2]
    gaps = first + (phases.states[first:end] == MISSING).nonzero()[0]
    if not len(gaps):
        return phases.edges_s[end], phases.edges_s[first]
    return phases.edges_s[gaps[0]], phases.edges_s[gaps[-1] + 1]


def _pauses(candidates: Candidates, contact: Runs, usual_s: Floats, params: CycleParams) -> Bools:
    """The cycles that are far too long, and those that a standing foot makes by swaying."""
    durations_s, edges_s = candidates.durations_s, candidates.edges_s
    are_several = np.count_nonzero(candidates.whole) >= _FEWEST_STRIDES
    slowest_s = _SLOWEST_STRIDE_S if are_several else _SLOWEST_ALONE_S
    longest_s = params.pause_strides * np.minimum(usual_s, slowest_s)
    paused = durations_s > longest_s
    # One stride more, as a foot that pivots in a turn stays down for two stances and a swing.
    standing_s = longest_s + usual_s
    for run in ((contact.states == ON) & (contact.durations_s > standing_s.min())).nonzero()[0]:
        start_s, end_s = contact.edges_s[run : run + 2]
        held = slice(edges_s.searchsorted(start_s, "right") - 1, edges_s.searchsorted(end_s))
        if end_s - start_s > standing_s[held.start]:
            # A dragged foot does not swing either, but it keeps the rhythm.
            ratio = durations_s[held] / usual_s[held]
            irregular = (ratio < params.alpha) | (ratio > params.beta)
            paused[held] |= (
                _SWAY_ONE_IN * durations_s[held][irregular].sum() > durations_s[held].sum()
            )
    return paused


def _cycles(phases: Phases, candidates: Candidates, paused: Bools, mode_s: float | None) -> Cycles:
    """The first and the last candidate are partial, and no cycles."""
    bounds, edges_s = candidates.bounds[1:-1], candidates.edges_s[1:-1]
    if len(bounds) < 2:
        bounds, edges_s = bounds[:0], edges_s[:0]
    letters = phases.letters
    classes: list[str | None] = [None] * (len(bounds) - 1)
    if STANCE not in letters:
        classes = [letters[first:end] for first, end in pairwise(bounds.tolist())]
    excluded: list[str | None] = [None] * len(classes)
    for index in paused[1:-1].nonzero()[0].tolist():
        excluded[index] = "pause"
    for index in (~candidates.whole[1:-1]).nonzero()[0].tolist():
        classes[index], excluded[index] = None, "gap"
    return Cycles(
        start_s=edges_s[:-1],
        duration_s=np.diff(edges_s),
        classes=tuple(classes),
        excluded=tuple(excluded),
        bounds=bounds,
        mode_s=mode_s,
    )
