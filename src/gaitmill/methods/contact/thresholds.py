"""From a load between 0 and 1 to the times at which it is on and off."""

import numpy as np

from gaitmill.methods.contact.runs import MISSING, OFF, ON, Runs, from_samples, joined
from gaitmill.methods.contact.survey import NUDGE
from gaitmill.signals import Floats, Ints, Signal

RISE_S = 0.05
SWITCH_THRESHOLDS = (0.4, 0.6)
_BETWEEN = 2  # neither above the upper threshold nor below the lower
_EARLY_RISE = (0.15 + NUDGE, 0.45 + NUDGE)  # of the span
DIP = 0.35  # of the span: a force that falls no lower is in mid-stance
_LONGEST_DIP_S = 0.1
_RISES_UNLOADED = 1.5  # the foot must be off for so many rise times to show a corner
_FEWEST_RISE_SAMPLES = 3  # a corner needs a sample on either side
_LONGEST_DROPOUT_S = 0.05  # a gap this brief is a dropped sample, and hides no step


def thresholded(load: Signal, off: float, on: float, least_peak: float) -> Runs:
    zones = (load.values > off + NUDGE).view(np.int8) * np.int8(_BETWEEN)
    zones -= (load.values > on + NUDGE).view(np.int8)
    if np.count_nonzero(missing := np.isnan(load.values)):
        zones[missing] = MISSING
    return _without_touches(_hysteresis(from_samples(zones, load)), load.values, load, least_peak)


def from_foot_of_rise(runs: Runs, load: Floats, signal: Signal) -> Runs:
    """Move each contact back from the threshold to the corner at which the load starts to rise."""
    rise_s = max(RISE_S, _slow_rise(load) / signal.rate_hz)
    width = int(rise_s * signal.rate_hz + 0.5)
    lands = (runs.states[1:] == ON) & (runs.states[:-1] == OFF)
    index = (lands & (runs.durations_s[:-1] > _RISES_UNLOADED * rise_s)).nonzero()[0] + 1
    if width < _FEWEST_RISE_SAMPLES or not len(index):
        return runs
    crossing = sample_at(runs.edges_s[index], signal)
    back = np.arange(width + 1)
    rise = np.nan_to_num(load[crossing[:, None] - back])
    chord = rise[:, :1] + (rise[:, -1:] - rise[:, :1]) * back / width
    last_unloaded = (chord - rise - NUDGE * back)[:, 1:].argmax(axis=1) + 1
    edges_s = runs.edges_s.copy()
    edges_s[index] = signal.start_s + (crossing - last_unloaded + 1) / signal.rate_hz
    return Runs(runs.states, edges_s)


def _slow_rise(load: Floats) -> float:
    """The samples that the load usually needs for a third of its range, early in its rise."""
    low, high = (np.flatnonzero((load[:-1] <= x) & (load[1:] > x)) for x in _EARLY_RISE)
    if not (len(low) and len(high)):
        return 0
    return float(np.median(high - low.take(low.searchsorted(high, "right") - 1, mode="clip")))


def _hysteresis(zones: Runs) -> Runs:
    """Between the thresholds a sensor stays as it was. After a gap that is not known."""
    states = zones.states
    decided = states != _BETWEEN
    held = states[np.maximum.accumulate(np.arange(len(states)) * decided)]
    # A dropped sample on a flank must not grow into a gap that anti-bounce cannot bridge.
    brief = (states == MISSING) & (zones.durations_s < _LONGEST_DROPOUT_S)
    if np.count_nonzero(brief):
        before = states[np.maximum.accumulate(np.arange(len(states)) * (decided & ~brief))]
        held = np.where(decided, held, before)
    return Runs(held, zones.edges_s).recoded((OFF, ON, ON))


def _without_touches(runs: Runs, load: Floats, signal: Signal, least_peak: float) -> Runs:
    """Low thresholds time a contact well, but a load that stays near them is no contact."""
    peaks = np.fmax.reduceat(load, sample_at(runs.edges_s[:-1], signal))
    light = (runs.states == ON) & (peaks < least_peak + NUDGE)
    if not np.count_nonzero(light):
        return runs
    return joined(np.where(light, np.int8(OFF), runs.states), runs.edges_s)


def without_dips(runs: Runs, load: Signal) -> Runs:
    """A sensor may be unloaded in mid-stance, but no foot leaves and bears weight again so soon."""
    bears = np.fmax.reduceat(load.values, sample_at(runs.edges_s[:-1], load)) > DIP
    lifts = runs.states == OFF
    swing_s = np.quantile(runs.durations_s[lifts], 0.75) if lifts.any() else 0
    dips = lifts & (runs.durations_s < min(_LONGEST_DIP_S, swing_s / 2))
    dips &= np.append(False, bears[:-1]) & np.append(bears[1:], False)
    return joined(np.where(dips, np.int8(ON), runs.states), runs.edges_s)


def sample_at(time_s: Floats, signal: Signal) -> Ints:
    return np.rint((time_s - signal.start_s) * signal.rate_hz).astype(np.int64)
