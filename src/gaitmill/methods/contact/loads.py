"""When a switch or a force sensor is loaded, relative to its own baseline and range."""

from dataclasses import dataclass, replace

import numpy as np

from gaitmill.methods.contact.gaps import Bridged, interpolated, with_hidden_edges_missing
from gaitmill.methods.contact.params import ContactParams
from gaitmill.methods.contact.runs import MISSING, OFF, ON, Runs, anti_bounce, from_samples, joined
from gaitmill.methods.series.rolling import median, running_quantile
from gaitmill.signals import Floats, Ints, Signal, spans

_BLOCK_S = 4.0  # holds a swing and a stance of even the slowest walk
_SURVEY_HZ = 50.0
_RISE_S = 0.05
_QUANTILES = np.array([0.03, 0.1, 0.2, 0.8, 0.97, 0.99])
_SWITCH_THRESHOLDS = (0.4, 0.6)
_BETWEEN = 2  # neither above the upper threshold nor below the lower
# Keeps the thresholds off the round values that a quantised signal takes, where a change of unit
# would decide by rounding.
_NUDGE = 1.2345e-6
_EARLY_RISE = (0.15 + _NUDGE, 0.45 + _NUDGE)  # of the span

_MOST_UNSTEADY = 0.2  # of the span: a working sensor is steadier at its floor or its ceiling
_LEAST_ROUNDED_FLOOR = 0.04  # of the span: a floor that varies less is flat, as in swing
_FLOOR_TO_CEILING = 3  # a floor so much less steady than the ceiling is the peak of the force
_SATURATED = 0.07  # of the span: a ceiling that varies less is the sensor's limit
_LEVEL = 0.01  # of the span: a spread below this is as flat as any
# These make the three marks of `_uprightness` about equally telling.
_PER_LOADED_SHARE, _MOST_LOADED_EXCESS, _PER_STEEPNESS = 10, 0.15, 1.5
_EDGE_S = 0.04
_FEWEST_TO_WANDER, _ALONG = 15, 0.7  # strides, and a correlation that they seldom show by chance
# The same for the slope in swing, in a long walk and a short one. Real sensors show under 0.2.
_ONWARD, _STANDARD_ERRORS = (0.25, 0.6), 4
_SHORTEST_SWING_S = 0.2
_DIP = 0.35  # of the span: a force that falls no lower is in mid-stance
_LONGEST_DIP_S = 0.1
_SHORTEST_CLOSING_S = 0.05  # a briefer one may be a glitch on a loose wire
_RISES_UNLOADED = 1.5  # the foot must be off for so many rise times to show a corner
_FEWEST_RISE_SAMPLES = 3  # a corner needs a sample on either side
_FEWEST_BLOCK_SAMPLES = 4  # fewer cannot show both a floor and a ceiling
_LEAST_SPAN_SD = 6  # noise alone spans less than ±3 SD
_STEPPING_SPAN = 0.4  # of the typical span: a block with less holds no step
_MOST_RAISED = 0.25  # of the typical span: a baseline that stands higher was never unloaded
_FULL_SPAN = 0.75  # of the typical span: a block with more holds steps, whatever its baseline
_MOST_DRIFT = 0.6  # of the span, from block to block: with more, the range is all drift
_MIDDLE_BAND = 0.3  # of the span, either side of the middle: a switch never rests there
_MOST_IN_MIDDLE = 0.01  # of a switch's samples, which are caught on its edges
_FEWEST_FOR_TREND = 5  # blocks: an end is extrapolated from two smoothed ones inside it
_LONGEST_DROPOUT_S = 0.05  # a gap this brief is a dropped sample, and hides no step
_LONGEST_BLIP_S = 0.035  # no foot is down so briefly
_LONGEST_BLIP_SAMPLES = 3.5  # the same at low rates: up to three samples
_SLOWEST_USUAL_STRIDE_S = 2.5  # slower changes of load must show that they are steps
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
    wanders: bool = False  # its whole signal does, and not only its load in swing
    is_lifted: bool = False  # it bears little, and its load is a share of another sensor's span


@dataclass(frozen=True)
class _Survey:
    """The blocks of a signal in which the foot steps."""

    block: int  # samples in each
    index: Floats
    baseline: Floats
    span: Floats
    is_switch: bool
    high_share: float  # of the time, above half of the span
    noise: float  # its standard deviation, as a share of the span
    floor: float  # spread of the lowest fifth of the samples, as a share of the span
    ceiling: float  # and of the highest


def read_sensor(signal: Signal, params: ContactParams, whole_foot: bool = False) -> Sensor | None:
    """Threshold with hysteresis. None if the sensor shows no steps: it is dead, or stood on."""
    bridged = interpolated(signal, params)
    signal = bridged.signal
    survey = _survey(signal)
    # A working sensor is steady for a good part of each stride. Noise is steady nowhere.
    if survey is None or min(survey.floor, survey.ceiling) > _MOST_UNSTEADY:
        return None
    off, on = _thresholds(survey, params, whole_foot)
    load = replace(signal, values=_relative_load(signal.values, survey))
    # A whole foot's thresholds are high enough for a baseline that is known only in swing.
    if whole_foot and (baseline := _gliding_baseline(load, off / 2)) is not None:
        load = replace(load, values=load.values - baseline)
    runs = _thresholded(load, off, on, params.peak_pct / 100)
    if _is_chatter(runs, signal.rate_hz):
        return None
    runs = anti_bounce(runs, params.anti_bounce_ms)
    if _is_sway(runs, load, survey):
        return None
    if whole_foot and not survey.is_switch:
        runs = _from_foot_of_rise(_without_dips(runs, load), load.values, signal)
    runs = with_hidden_edges_missing(runs, bridged)
    # Force is flat in swing, and rounded at its peak.
    rests_high = not survey.is_switch and (
        survey.floor > max(_LEAST_ROUNDED_FLOOR, _FLOOR_TO_CEILING * survey.ceiling)
    )
    uprightness = _uprightness(survey, load) if whole_foot and not survey.is_switch else np.nan
    shift = np.abs(survey.baseline[1:] - survey.baseline[:-1]) / survey.span[1:]
    saturates = survey.ceiling < _SATURATED  # With such level peaks, only the shoe moves its floor.
    may_drift = not (whole_foot or survey.is_switch or saturates)
    wanders = may_drift and (_wanders(load, on) or _gliding_baseline(load, off) is not None)
    jumps = may_drift and not rests_high and bool((shift > on).any())
    unsteady_s = _off_baseline(load, off, on) if wanders or jumps else ()
    sensor = Sensor(
        runs, survey.is_switch, rests_high, uprightness, unsteady_s, load, (off, on), bridged
    )
    return replace(sensor, span=median(survey.span), saturates=saturates, wanders=wanders)


def _uprightness(survey: _Survey, load: Signal) -> float:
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


def _lows(load: Signal) -> Ints:
    """The samples from each peak of the load to the next."""
    lows = spans(load.values < _SWITCH_THRESHOLDS[1])
    return lows[lows[:, 1] - lows[:, 0] > _SHORTEST_SWING_S * load.rate_hz]


def _wanders(load: Signal, on: float) -> bool:
    """Whether the load in swing varies, and the peaks beside it with it. No walker does that."""
    starts = _lows(load)[:, 0]
    if len(starts) < _FEWEST_TO_WANDER:
        return False
    troughs, peaks = (each.reduceat(load.values, starts)[:-1] for each in (np.fmin, np.fmax))
    beside, peaks = (troughs[1:] + troughs[:-1]), peaks[:-1]
    along = np.mean((beside - beside.mean()) * (peaks - peaks.mean()))
    return bool(troughs.std() > on / 2 and along > _ALONG * beside.std() * peaks.std())


def _gliding_baseline(load: Signal, least: float) -> Floats | None:
    """None unless the load in each swing heads for its level in the next, as no shoe's does."""
    lows = _lows(load)
    troughs = np.fmin.reduceat(load.values, lows[:, 0])
    lows, troughs = (each[troughs < _DIP] for each in (lows, troughs))
    if len(lows) < _FEWEST_TO_WANDER or np.ptp(np.quantile(troughs, (0.25, 0.75))) < least:
        return None
    lag = max(1, round(_RISE_S * load.rate_hz))
    middles, levels, slopes = (np.zeros(len(lows)) for _ in range(3))
    for index, (start, end) in enumerate(lows):
        low = load.values[start:end]
        first, last = np.flatnonzero(low <= median(low))[[0, -1]]
        rest = low[first : last + 1]
        middles[index], levels[index] = start + (first + last) / 2, np.quantile(rest, 0.25)
        slopes[index] = median(rest[lag:] - rest[:-lag]) if len(rest) > lag else 0
    ranks = [each.argsort().argsort() for each in (np.diff(levels), slopes[1:] + slopes[:-1])]
    beyond_chance = np.clip(_STANDARD_ERRORS / np.sqrt(len(lows)), *_ONWARD)
    if not (slopes.any() and np.min(np.corrcoef(ranks)) > beyond_chance):
        return None
    return np.interp(np.arange(len(load.values)), middles, levels)


def _off_baseline(load: Signal, off: float, on: float) -> tuple[tuple[float, float], ...]:
    """The times between two contacts in which the load does not rest at about 0."""
    lows = _lows(load)
    levels = np.array([np.quantile(load.values[start:end], 0.25) for start, end in lows])
    astray = (levels > off) | (levels < -on)
    # The change itself may fall in the swing before, and pass for a landing.
    astray[:-1] |= astray[1:].copy()
    times_s = load.start_s + lows[astray] / load.rate_hz
    return tuple(map(tuple, times_s.tolist()))


def closed_once(signal: Signal, switch: Sensor, params: ContactParams) -> Sensor | None:
    """A switch that shows no steps, but closes at some time, by the levels of one that works."""
    opened, closed = np.nanquantile(switch.bridged.signal.values, [0.02, 0.98])
    bridged = interpolated(signal, params)
    load = replace(signal, values=(bridged.signal.values - opened) / (closed - opened))
    sensor = Sensor(switch.runs, True, False, np.nan, (), load, _SWITCH_THRESHOLDS, bridged)
    runs = runs_at(sensor, 1, params)
    between = np.mean(np.abs(load.values - 0.5) < _MIDDLE_BAND)
    closes = (runs.durations_s[runs.states == ON] > _SHORTEST_CLOSING_S).any()
    works = closes and between < _MOST_IN_MIDDLE and not _is_chatter(runs, signal.rate_hz)
    return replace(sensor, runs=runs) if works and (runs.states == OFF).any() else None


def on_scale_of(other: Sensor, signal: Signal, on: float, params: ContactParams) -> Sensor | None:
    """A force that is loaded where it is above its usual level by `on` of another's span."""
    bridged = interpolated(signal, params)
    values = bridged.signal.values
    if not len(known := values[np.isfinite(values)]):
        return None
    load = replace(signal, values=(values - np.quantile(known, 0.25)) / other.span)
    sensor = Sensor(other.runs, False, False, np.nan, (), load, (0.75 * on, on), bridged)
    return replace(sensor, runs=runs_at(sensor, 1, params), is_lifted=True)


def at_half_load(sensor: Sensor, params: ContactParams) -> Runs:
    """Late for a contact, but once in each stride however uneven the load is in swing."""
    return runs_at(replace(sensor, thresholds=_SWITCH_THRESHOLDS), 1, params)


def with_load(sensor: Sensor, load: Floats, params: ContactParams) -> Sensor:
    """A sensor under a part of the foot, read again from a corrected load."""
    sensor = replace(sensor, load=replace(sensor.load, values=load))
    return replace(sensor, runs=runs_at(sensor, 1, params))


def runs_at(sensor: Sensor, factor: float, params: ContactParams) -> Runs:
    """Its runs with every threshold multiplied by `factor`."""
    off, on = sensor.thresholds
    runs = _thresholded(sensor.load, factor * off, factor * on, factor * params.peak_pct / 100)
    return with_hidden_edges_missing(anti_bounce(runs, params.anti_bounce_ms), sensor.bridged)


def _thresholded(load: Signal, off: float, on: float, least_peak: float) -> Runs:
    zones = (load.values > off + _NUDGE).view(np.int8) * np.int8(_BETWEEN)
    zones -= (load.values > on + _NUDGE).view(np.int8)
    if np.count_nonzero(missing := np.isnan(load.values)):
        zones[missing] = MISSING
    return _without_touches(_hysteresis(from_samples(zones, load)), load.values, load, least_peak)


def _thresholds(survey: _Survey, params: ContactParams, whole_foot: bool) -> tuple[float, float]:
    if survey.is_switch:
        return _SWITCH_THRESHOLDS
    # A sensor under the whole foot also feels the shoe in swing.
    scale = 0.025 if whole_foot else 0.01
    above_noise = min(5 * survey.noise, 0.4)
    return max(scale * params.off_pct, above_noise / 2), max(scale * params.on_pct, above_noise)


def _from_foot_of_rise(runs: Runs, load: Floats, signal: Signal) -> Runs:
    """Move each contact back from the threshold to the corner at which the load starts to rise."""
    rise_s = max(_RISE_S, _slow_rise(load) / signal.rate_hz)
    width = int(rise_s * signal.rate_hz + 0.5)
    lands = (runs.states[1:] == ON) & (runs.states[:-1] == OFF)
    index = (lands & (runs.durations_s[:-1] > _RISES_UNLOADED * rise_s)).nonzero()[0] + 1
    if width < _FEWEST_RISE_SAMPLES or not len(index):
        return runs
    crossing = _sample_at(runs.edges_s[index], signal)
    back = np.arange(width + 1)
    rise = np.nan_to_num(load[crossing[:, None] - back])
    chord = rise[:, :1] + (rise[:, -1:] - rise[:, :1]) * back / width
    last_unloaded = (chord - rise - _NUDGE * back)[:, 1:].argmax(axis=1) + 1
    edges_s = runs.edges_s.copy()
    edges_s[index] = signal.start_s + (crossing - last_unloaded + 1) / signal.rate_hz
    return Runs(runs.states, edges_s)


def _slow_rise(load: Floats) -> float:
    """The samples that the load usually needs for a third of its range, early in its rise."""
    low, high = (np.flatnonzero((load[:-1] <= x) & (load[1:] > x)) for x in _EARLY_RISE)
    if not (len(low) and len(high)):
        return 0
    return float(np.median(high - low.take(low.searchsorted(high, "right") - 1, mode="clip")))


def _survey(signal: Signal) -> _Survey | None:
    step = max(1, int(signal.rate_hz / _SURVEY_HZ + 0.01))
    samples = signal.values[::step]
    n_blocks = max(1, int(len(signal.values) / signal.rate_hz / _BLOCK_S + 0.01))
    size = len(samples) // n_blocks
    if size < _FEWEST_BLOCK_SAMPLES:
        return None
    blocks = np.sort(samples[: n_blocks * size].reshape(n_blocks, size), axis=1)  # NaN goes last
    present = np.full(n_blocks, size)
    if np.count_nonzero(np.isnan(blocks[:, -1])):
        present -= np.isnan(blocks).sum(axis=1)
    ranks = (_QUANTILES * (present[:, None] - 1) + 0.5).astype(np.intp)
    lowest, baseline, low, high, highest, top = blocks[np.arange(n_blocks)[:, None], ranks].T
    span = top - baseline

    noise = _noise(samples)
    usable = (span > _LEAST_SPAN_SD * noise) & (2 * present >= present.max())
    if not usable.any():
        return None
    # Not the largest span, which may be a jump or an artefact; nor the median, as a long
    # recording is mostly rest.
    largest = np.sort(span[usable])[::-1]
    typical = largest[min(2 + n_blocks // 200, len(largest) // 2)] * (1 + _NUDGE)
    index = (usable & (span > _STEPPING_SPAN * typical)).nonzero()[0]
    # A standing foot that sways is never unloaded, and so shows no baseline.
    raised = baseline[index] - running_quantile(baseline[index], 15, 0.15)
    index = index[(raised < _MOST_RAISED * typical) | (span[index] > _FULL_SPAN * typical)]

    baseline, span = baseline[index], span[index]
    if len(index) > 2 and median(np.abs(baseline[1:] - baseline[:-1])) > _MOST_DRIFT * median(span):
        return None  # all its range is drift
    above_middle = blocks[index] - (baseline + span * (0.5 + _NUDGE))[:, None]
    n_between = np.count_nonzero(np.abs(above_middle) < _MIDDLE_BAND * span[:, None])
    return _Survey(
        block=size * step,
        index=index.astype(np.float64),
        baseline=_smoothed(baseline),
        span=running_quantile(span, 9),
        is_switch=bool(n_between < _MOST_IN_MIDDLE * above_middle.size),
        high_share=float(np.count_nonzero(above_middle > 0) / present[index].sum()),
        noise=noise / median(span),
        floor=median((low - lowest)[index] / span),
        ceiling=median((highest - high)[index] / span),
    )


def _noise(samples: Floats) -> float:
    """The lower quartile of the changes in slope is 0.78 SD of the noise, and no edge or ramp."""
    bends = np.abs(np.diff(samples, 2))
    rank = (len(bends) - np.count_nonzero(np.isnan(bends))) // 4
    if np.count_nonzero(bends == 0) > rank:  # which is usual, and slow to sort
        return 0.0
    bends.partition(rank)
    return float(bends[rank]) / 0.78


def _smoothed(baseline: Floats) -> Floats:
    """A running median that keeps its ends where they go on with the drift."""
    smooth = running_quantile(baseline, 3)
    if len(baseline) >= _FEWEST_FOR_TREND:
        for end, inner in ((0, 1), (-1, -2)):
            trend = 3 * smooth[inner] - 2 * smooth[2 * inner - end]
            smooth[end] = sorted((baseline[end], smooth[inner], trend))[1]
        # In a drifting block, a low quantile lies below the baseline at the block's middle.
        change = np.abs(smooth[1:] - smooth[:-1])
        change = np.concatenate((change[:1], change, change[-1:]))
        smooth += 0.4 * np.minimum(change[:-1], change[1:])
    return smooth


def _relative_load(values: Floats, survey: _Survey) -> Floats:
    """0 at the local baseline, and 1 at the local peak load."""
    n, block = len(values), survey.block
    starts = np.arange(-(-n // block) + 1) - 0.5
    baseline = np.interp(starts, survey.index, survey.baseline)
    load = np.multiply.outer(baseline[:-1] - baseline[1:], np.arange(block) / block)
    load -= baseline[:-1, None]
    load.ravel()[:n] += values
    load *= 1 / np.interp(starts[1:] - 0.5, survey.index, survey.span)[:, None]
    return load.ravel()[:n]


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
    peaks = np.fmax.reduceat(load, _sample_at(runs.edges_s[:-1], signal))
    light = (runs.states == ON) & (peaks < least_peak + _NUDGE)
    if not np.count_nonzero(light):
        return runs
    return joined(np.where(light, np.int8(OFF), runs.states), runs.edges_s)


def _without_dips(runs: Runs, load: Signal) -> Runs:
    """A sensor may be unloaded in mid-stance, but no foot leaves and bears weight again so soon."""
    bears = np.fmax.reduceat(load.values, _sample_at(runs.edges_s[:-1], load)) > _DIP
    lifts = runs.states == OFF
    swing_s = np.quantile(runs.durations_s[lifts], 0.75) if lifts.any() else 0
    dips = lifts & (runs.durations_s < min(_LONGEST_DIP_S, swing_s / 2))
    dips &= np.append(False, bears[:-1]) & np.append(bears[1:], False)
    return joined(np.where(dips, np.int8(ON), runs.states), runs.edges_s)


def _sample_at(time_s: Floats, signal: Signal) -> Ints:
    return np.rint((time_s - signal.start_s) * signal.rate_hz).astype(np.int64)


def _is_sway(runs: Runs, load: Signal, survey: _Survey) -> bool:
    """Whether the load only swells and fades slowly, as under someone who stands."""
    starts_s = runs.edges_s[:-1][runs.states == ON]
    periods_s = starts_s[1:] - starts_s[:-1]
    if not len(periods_s) or (period_s := median(periods_s)) < _SLOWEST_USUAL_STRIDE_S:
        return False
    # The slowest walkers shift their weight as gently, but they lift the foot, and in rhythm.
    is_lifted = abs(median(survey.baseline)) < _NO_LOAD * median(survey.span)
    if is_lifted and len(periods_s) > 2 and median(np.abs(np.diff(np.log(periods_s)))) < _IN_RHYTHM:
        return False
    lag = max(1, round(min(_LOADING_SHARE * period_s, _SLOWEST_LOADING_S) * load.rate_hz))
    changes = np.append(np.abs(load.values[lag:] - load.values[:-lag]), np.zeros(lag))
    fastest = np.fmax.reduceat(changes, _sample_at(starts_s, load))
    return median(np.nan_to_num(fastest)) < _LEAST_LOADING


def _is_chatter(runs: Runs, rate_hz: float) -> bool:
    """Whether most of the loaded time is in blips too brief to be contacts."""
    loaded_s = runs.durations_s[runs.states == ON]
    return bool(
        2 * loaded_s[loaded_s > max(_LONGEST_BLIP_S, _LONGEST_BLIP_SAMPLES / rate_hz)].sum()
        <= loaded_s.sum()
    )
