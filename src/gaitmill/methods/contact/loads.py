"""When a switch or a force sensor is loaded, relative to its own baseline and range."""

from dataclasses import dataclass, replace

import numpy as np

from gaitmill.methods.contact.drift import (
    gliding_baseline,
    has_level_peaks,
    moves_with_peaks,
    off_baseline,
)
from gaitmill.methods.contact.gaps import Bridged, interpolated, with_hidden_edges_missing
from gaitmill.methods.contact.params import ContactParams
from gaitmill.methods.contact.runs import OFF, ON, Runs, anti_bounce
from gaitmill.methods.contact.survey import (
    MIDDLE_BAND,
    MOST_IN_MIDDLE,
    Survey,
    relative_load,
    surveyed,
)
from gaitmill.methods.contact.thresholds import (
    SWITCH_THRESHOLDS,
    from_foot_of_rise,
    sample_at,
    thresholded,
    without_dips,
)
from gaitmill.methods.series.rolling import median
from gaitmill.signals import Floats, Signal

_MOST_UNSTEADY = 0.2  # of the span: a working sensor is steadier at its floor or its ceiling
_LEAST_ROUNDED_FLOOR = 0.04  # of the span: a floor that varies less is flat, as in swing
_FLOOR_TO_CEILING = 3  # a floor so much less steady than the ceiling is the peak of the force
_SATURATED = 0.07  # of the span: a ceiling that varies less is the sensor's limit
_LEVEL = 0.01  # of the span: a spread below this is as flat as any
# These make the three marks of `_uprightness` about equally telling.
_PER_LOADED_SHARE, _MOST_LOADED_EXCESS, _PER_STEEPNESS = 10, 0.15, 1.5
_EDGE_S, _FLANK = 0.04, 5  # a whole flank takes up to so many of these
_SHORTEST_CLOSING_S = 0.05  # a briefer one may be a glitch on a loose wire
_LONGEST_BLIP_S = 0.035  # no foot is down so briefly
_LONGEST_BLIP_SAMPLES = 3.5  # the same at low rates: up to three samples
_USUAL_STRIDES_S = (0.6, 2.5)  # slower changes of load must show that they are steps
_REPEATS = 0.5  # a correlation of the changes in one stride with those in the next
# A foot takes its weight, or gives it up, within an eighth of the stride. In that share of its
# period, a sine wave changes by 0.38 of its range.
_LOADING_SHARE, _LEAST_LOADING = 0.125, 0.5
_SLOWEST_LOADING_S = 1.0
_NO_LOAD = 0.15  # of the span
_IN_RHYTHM = 0.2  # the usual change from one period to the next


@dataclass(frozen=True)
class Sensor:
    runs: Runs  # ON, OFF and MISSING, after anti-bounce
    is_switch: bool
    rests_high: bool  # as a force sensor does whose sign is inverted
    uprightness: float  # below 0 if a whole foot's force looks inverted; else NaN
    unsteady_s: tuple[tuple[float, float], ...]  # when its baseline is too fast for the thresholds
    load: Signal  # 0 at its baseline, and 1 at its peak
    thresholds: tuple[float, float]  # off and on
    bridged: Bridged
    span: float = np.nan  # from its baseline to its peak, in the signal's unit
    saturates: bool = False
    is_lifted: bool = False  # it bears little, and its load is a share of another sensor's span


def read_sensor(signal: Signal, params: ContactParams, whole_foot: bool = False) -> Sensor | None:
    """Threshold with hysteresis. None if the sensor shows no steps: it is dead, or stood on."""
    bridged = interpolated(signal, params)
    signal = bridged.signal
    survey = surveyed(signal)
    if survey is None or _is_noise(signal, survey):
        return None
    off, on = _thresholds(survey, params, whole_foot)
    load = replace(signal, values=relative_load(signal.values, survey))
    # A whole foot's thresholds are high enough for a baseline that is known only in swing.
    if whole_foot and (baseline := gliding_baseline(load, off / 2)) is not None:
        load = replace(load, values=load.values - baseline)
    runs = thresholded(load, off, on, params.peak_pct / 100)
    if _is_chatter(runs, signal.rate_hz):
        return None
    runs = anti_bounce(runs, params.anti_bounce_ms)
    if _is_sway(runs, load, survey):
        return None
    if whole_foot and not survey.is_switch:
        runs = from_foot_of_rise(without_dips(runs, load), load.values, signal)
    runs = with_hidden_edges_missing(runs, bridged)
    # Force is flat in swing, and rounded at its peak.
    rests_high = not survey.is_switch and (
        survey.floor > max(_LEAST_ROUNDED_FLOOR, _FLOOR_TO_CEILING * survey.ceiling)
    )
    uprightness = _uprightness(survey, load) if whole_foot and not survey.is_switch else np.nan
    span = median(survey.span)
    shift = np.abs(survey.baseline[1:] - survey.baseline[:-1]) / survey.span[1:]
    saturates = survey.ceiling < _SATURATED  # With such level peaks, only the shoe moves its floor.
    may_drift = not (whole_foot or survey.is_switch or saturates)
    drifts = may_drift and (
        (not rests_high and bool((shift > on).any()))
        or moves_with_peaks(load, on)
        or gliding_baseline(load, off) is not None
    )
    is_astray = drifts and not has_level_peaks(signal, load, on * span)
    unsteady_s = off_baseline(load, off, on) if is_astray else ()
    sensor = Sensor(
        runs, survey.is_switch, rests_high, uprightness, unsteady_s, load, (off, on), bridged
    )
    return replace(sensor, span=span, saturates=saturates)


def _is_noise(signal: Signal, survey: Survey) -> bool:
    """A working sensor is steady for a good part of each stride, or else it repeats itself."""
    if min(survey.floor, survey.ceiling) <= _MOST_UNSTEADY:
        return False
    samples = signal.values[:: max(1, round(_EDGE_S * signal.rate_hz))]
    changes = np.nan_to_num(samples[_FLANK:] - samples[:-_FLANK])
    if not len(changes):
        return True
    alike = np.fft.irfft(np.abs(np.fft.rfft(changes, 2 * len(changes))) ** 2)[: len(changes)]
    first, last = (round(stride_s / _EDGE_S) for stride_s in _USUAL_STRIDES_S)
    return bool(alike[first:last].max(initial=0) <= _REPEATS * alike[0])


def _uprightness(survey: Survey, load: Signal) -> float:
    """A foot's force is flatter at its floor, is mostly high, and rises faster than it falls.

    Each of the three fails for some sensor or patient. The opposite sign negates their sum.
    """
    flatness = np.log((survey.ceiling + _LEVEL) / (survey.floor + _LEVEL))
    excess = np.clip(survey.high_share - 0.5, -_MOST_LOADED_EXCESS, _MOST_LOADED_EXCESS)
    return float(flatness + _PER_LOADED_SHARE * excess + _PER_STEEPNESS * steepness(load) / 2)


def steepness(load: Signal) -> float:
    """Above 0 if the load rises faster than it falls. The opposite sign negates it."""
    samples = load.values[:: max(1, round(_EDGE_S * load.rate_hz))]
    changes = np.nan_to_num(samples[1:] - samples[:-1])
    rises, falls = (np.sum(np.clip(sign * changes, _LEVEL, 1) ** 3) for sign in (1, -1))
    return float(np.log(rises / falls))


def closed_once(signal: Signal, switch: Sensor, params: ContactParams) -> Sensor | None:
    """A switch that shows no steps, but closes at some time, by the levels of one that works."""
    opened, closed = np.nanquantile(switch.bridged.signal.values, [0.02, 0.98])
    bridged = interpolated(signal, params)
    load = replace(signal, values=(bridged.signal.values - opened) / (closed - opened))
    sensor = Sensor(switch.runs, True, False, np.nan, (), load, SWITCH_THRESHOLDS, bridged)
    runs = runs_at(sensor, 1, params)
    between = np.mean(np.abs(load.values - 0.5) < MIDDLE_BAND)
    closes = (runs.durations_s[runs.states == ON] > _SHORTEST_CLOSING_S).any()
    works = closes and between < MOST_IN_MIDDLE and not _is_chatter(runs, signal.rate_hz)
    return replace(sensor, runs=runs) if works and (runs.states == OFF).any() else None


def on_scale_of(signal: Signal, span: float, on: float, params: ContactParams) -> Sensor | None:
    """A force that is loaded where it is above its usual level by `on` of another's span."""
    bridged = interpolated(signal, params)
    values = bridged.signal.values
    if not len(known := values[np.isfinite(values)]):
        return None
    load = replace(signal, values=(values - np.quantile(known, 0.25)) / span)
    runs = _runs(load, (0.75 * on, on), params.peak_pct / 100, bridged, params)
    return Sensor(runs, False, False, np.nan, (), load, (0.75 * on, on), bridged, is_lifted=True)


def at_half_load(sensor: Sensor, params: ContactParams) -> Runs:
    """Late for a contact, but once in each stride however uneven the load is in swing."""
    return runs_at(replace(sensor, thresholds=SWITCH_THRESHOLDS), 1, params)


def with_load(sensor: Sensor, load: Floats, params: ContactParams) -> Sensor:
    """A sensor under a part of the foot, read again from a corrected load."""
    sensor = replace(sensor, load=replace(sensor.load, values=load))
    return replace(sensor, runs=runs_at(sensor, 1, params))


def runs_at(sensor: Sensor, factor: float, params: ContactParams) -> Runs:
    """Its runs with every threshold multiplied by `factor`."""
    off, on = sensor.thresholds
    least_peak = factor * params.peak_pct / 100
    return _runs(sensor.load, (factor * off, factor * on), least_peak, sensor.bridged, params)


def _runs(
    load: Signal,
    thresholds: tuple[float, float],
    least_peak: float,
    bridged: Bridged,
    params: ContactParams,
) -> Runs:
    runs = anti_bounce(thresholded(load, *thresholds, least_peak), params.anti_bounce_ms)
    return with_hidden_edges_missing(runs, bridged)


def _thresholds(survey: Survey, params: ContactParams, whole_foot: bool) -> tuple[float, float]:
    if survey.is_switch:
        return SWITCH_THRESHOLDS
    # A sensor under the whole foot also feels the shoe in swing.
    scale = 0.025 if whole_foot else 0.01
    above_noise = min(5 * survey.noise, 0.4)
    return max(scale * params.off_pct, above_noise / 2), max(scale * params.on_pct, above_noise)


def _is_sway(runs: Runs, load: Signal, survey: Survey) -> bool:
    """Whether the load only swells and fades slowly, as under someone who stands."""
    starts_s = runs.edges_s[:-1][runs.states == ON]
    periods_s = starts_s[1:] - starts_s[:-1]
    if not len(periods_s) or (period_s := median(periods_s)) < _USUAL_STRIDES_S[1]:
        return False
    # The slowest walkers shift their weight as gently, but they lift the foot, and in rhythm.
    is_lifted = abs(median(survey.baseline)) < _NO_LOAD * median(survey.span)
    if is_lifted and len(periods_s) > 2 and median(np.abs(np.diff(np.log(periods_s)))) < _IN_RHYTHM:
        return False
    lag = max(1, round(min(_LOADING_SHARE * period_s, _SLOWEST_LOADING_S) * load.rate_hz))
    changes = np.append(np.abs(load.values[lag:] - load.values[:-lag]), np.zeros(lag))
    fastest = np.fmax.reduceat(changes, sample_at(starts_s, load))
    return median(np.nan_to_num(fastest)) < _LEAST_LOADING


def _is_chatter(runs: Runs, rate_hz: float) -> bool:
    """Whether most of the loaded time is in blips too brief to be contacts."""
    loaded_s = runs.durations_s[runs.states == ON]
    return bool(
        2 * loaded_s[loaded_s > max(_LONGEST_BLIP_S, _LONGEST_BLIP_SAMPLES / rate_hz)].sum()
        <= loaded_s.sum()
    )
