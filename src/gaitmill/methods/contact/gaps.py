"""Bridging lost samples, where no phase can hide in them. This is ours."""

from dataclasses import dataclass, replace

import numpy as np

from gaitmill.methods.contact.params import ContactParams
from gaitmill.methods.contact.runs import MISSING, ROUNDING_S, Runs
from gaitmill.methods.series.gaps import filled, round_corners
from gaitmill.signals import Bools, Floats, Ints, Signal, spans

# An edge inside a gap of so few samples, and so short a time, is still timed well enough.
_FEW_SAMPLES = 3
_BRIEF_S = 0.045


@dataclass(frozen=True)
class Bridged:
    signal: Signal
    # Rows of [first, one past the last] sample: filled gaps that are too long to time an edge.
    long_gaps: Ints


def interpolated(signal: Signal, params: ContactParams) -> Bridged:
    """A force or a switch, with each gap of up to `bridge_gaps_ms` filled from both its sides."""
    missing = np.isnan(signal.values)
    if not missing.any():
        return Bridged(signal, np.empty((0, 2), np.int64))
    gaps = spans(missing)
    lengths = gaps[:, 1] - gaps[:, 0]
    inside = (gaps[:, 0] > 0) & (gaps[:, 1] < len(missing))
    durations_s = lengths / signal.rate_hz
    is_brief = _is_brief(durations_s, signal.rate_hz, params)
    short = (durations_s <= params.bridge_gaps_ms / 1000 + ROUNDING_S) & (inside | is_brief)
    values = filled(signal.values, missing)
    values[np.flatnonzero(missing)[~short.repeat(lengths)]] = np.nan
    round_corners(values, gaps[short & (lengths == 1), 0])
    return Bridged(replace(signal, values=values), gaps[short & ~is_brief])


def with_hidden_edges_missing(runs: Runs, bridged: Bridged) -> Runs:
    """A long gap in which the sensor changes is a gap after all: the instant is not known."""
    if not len(bridged.long_gaps):
        return runs
    gaps_s = bridged.signal.start_s + bridged.long_gaps / bridged.signal.rate_hz
    first = runs.edges_s.searchsorted(gaps_s[:, 0] - ROUNDING_S)
    last = runs.edges_s.searchsorted(gaps_s[:, 1] + ROUNDING_S)
    return runs.with_gaps(gaps_s[last > first])


def without_short_gaps(phases: Runs, rate_hz: float, params: ContactParams) -> Runs:
    """The same for signals that hold the phases themselves, which cannot be interpolated."""
    missing = phases.states == MISSING
    if not missing.any():
        return phases
    durations_s = phases.durations_s
    unchanged = np.zeros(len(missing), bool)
    unchanged[1:-1] = phases.states[:-2] == phases.states[2:]
    short = missing & (durations_s <= params.bridge_gaps_ms / 1000 + ROUNDING_S)
    return phases.only(~(short & (unchanged | _is_brief(durations_s, rate_hz, params))))


def _is_brief(durations_s: Floats, rate_hz: float, params: ContactParams) -> Bools:
    few_s = max(1 / rate_hz, min(_FEW_SAMPLES / rate_hz, _BRIEF_S))
    return durations_s <= max(few_s, params.anti_bounce_ms / 1000) + ROUNDING_S
