"""What the flanks of the load tell of a landing and a toe-off, beyond a threshold. This is ours."""

from collections.abc import Mapping
from dataclasses import replace
from functools import reduce

import numpy as np

from gaitmill.methods.contact.params import ContactParams
from gaitmill.methods.contact.runs import MISSING, C, F, H, P, Runs, S, joined
from gaitmill.methods.series.rolling import running_quantile
from gaitmill.signals import Floats, Ints, Signal

# Shares of the range, off the round values that a quantised signal takes. Between them the load
# still falls steeply, and the foot is about to leave.
_STEEP_FROM, _STEEP_TO = 0.2000123, 0.1000123
_POOLED = 21  # strides, whose flanks give the time from there to the end
_WHOLE_FOOT_OFF = 0.03  # about the 20 N at which a force plate counts a foot as off
FLANK_RATE_HZ = 49  # at lower rates a whole flank can lie between two samples
_BORNE_BY = {"contact": (C,), "heel": (H, F)}  # the other roles are the forefoot's
_LEADING = 2  # times the other part's load
_PER_SAMPLE = 10  # times are rounded to this, so that a change of unit changes none


def with_toe_offs(phases: Runs, loads: Mapping[str, Signal]) -> Runs:
    """Each swing starts where the steep part of the unloading, continued, reaches no load.

    A sensor gives up the last of its load slowly, and a low threshold falls anywhere in that tail.
    """
    clocks = {(load.rate_hz, load.start_s, len(load.values)) for load in loads.values()}
    if len(clocks) != 1 or min(clocks)[0] < FLANK_RATE_HZ:
        return phases
    heaviest = reduce(np.fmax, (load.values for load in loads.values()))
    load = replace(next(iter(loads.values())), values=heaviest)
    # A part that is mostly lifted has no load here, so a contact that ends on it stays as it is.
    lasts = np.isin(phases.states, [x for role in loads for x in _BORNE_BY.get(role, (F, P))])
    swings = np.flatnonzero((phases.states[1:] == S) & lasts[:-1]) + 1
    return _at_end_of_flank(phases, swings, load, whole_foot="contact" in loads)


def with_leads(
    phases: Runs, loads: Mapping[str, Signal], factor: float, params: ContactParams
) -> Runs:
    """Where heel and forefoot land within one long sample, one that bears far more came first.

    `factor` scales how much more that must be.
    """
    if not shows_leads(loads, params):
        return phases
    states, edges_s, step_s = phases.states, phases.edges_s, 1 / loads["heel"].rate_hz
    is_flat = (states[:-1] == S) & (states[1:] == F) & (phases.durations_s[1:] > 2 * step_s)
    flat = np.flatnonzero(is_flat) + 1
    first = {role: np.interp(edges_s[flat], x.time_s, x.values) for role, x in loads.items()}
    heel = first.pop("heel")
    front, ratio = reduce(np.fmax, first.values()), factor * _LEADING
    leads = (heel > ratio * front) | (front > ratio * heel)
    flat, lead = flat[leads], np.where(heel > front, H, P)[leads]
    return Runs(np.insert(states, flat, lead), np.insert(edges_s, flat + 1, edges_s[flat] + step_s))


def shows_leads(loads: Mapping[str, Signal], params: ContactParams) -> bool:
    """Whether a lead that counts can fall between two samples, and these loads can show it."""
    has_both_ends = "heel" in loads and len(loads) > 1
    return has_both_ends and 1000 / loads["heel"].rate_hz > params.anti_bounce_ms > 0


def _at_end_of_flank(phases: Runs, swings: Ints, load: Signal, whole_foot: bool) -> Runs:
    unloaded = _WHOLE_FOOT_OFF if whole_foot else 0
    values, states = load.values, phases.states
    at = np.rint((phases.edges_s - load.start_s) * load.rate_hz).astype(np.int64)
    down = (states != S) & (states != MISSING)
    landings = np.flatnonzero(down & ~np.append(False, down[:-1]))
    high, low = _falls(values, _STEEP_FROM), _falls(values, _STEEP_TO)
    if not (len(swings) and len(high) and len(low)):
        return phases
    landed, lifted = at[landings[landings.searchsorted(swings) - 1]], at[swings]
    latest = (lifted + at[swings + 1]) / 2
    high = high.take(high.searchsorted(lifted, "right") - 1, mode="clip")
    low = low.take(low.searchsorted(high), mode="clip")
    is_own = (landed < high) & (high <= lifted) & (high <= low) & (low < latest)
    if not is_own.any():
        return phases
    swings, high, low, lifted, latest = (x[is_own] for x in (swings, high, low, lifted, latest))
    start, end = _crossing(values, high, _STEEP_FROM), _crossing(values, low, _STEEP_TO)
    rest = (end - start) * (_STEEP_TO - unloaded) / (_STEEP_FROM - _STEEP_TO)
    # A shallow flank says nothing of the time after the load has stopped falling.
    stops = [at + values[at : at + int(n) + 2].argmin() for at, n in zip(low, rest, strict=True)]
    rest = np.minimum(rest, np.maximum(stops, lifted) - end)
    steep = start if whole_foot else end  # A whole foot feels more of the shoe.
    toe_off = np.minimum(steep + running_quantile(end + rest - steep, _POOLED), latest)
    edges_s = phases.edges_s.copy()
    edges_s[swings] = _time_s(toe_off, load)
    edges_s = np.minimum.accumulate(edges_s[::-1])[::-1]
    lasts = np.diff(edges_s) > 0
    return joined(states[lasts], np.append(edges_s[:-1][lasts], edges_s[-1]))


def _falls(values: Floats, level: float) -> Ints:
    """The first sample under the level, each time."""
    return np.flatnonzero((values[:-1] > level) & (values[1:] <= level)) + 1


def _crossing(values: Floats, after: Ints, level: float) -> Floats:
    return after - (values[after] - level) / (values[after] - values[after - 1])


def _time_s(samples: Floats, load: Signal) -> Floats:
    """Half a sample late, as every other edge is on average: it lies at the next sample."""
    return load.start_s + np.rint(_PER_SAMPLE * (samples + 0.5001)) / _PER_SAMPLE / load.rate_hz
