"""Load that stays on a sensor while the foot is in the air, as from a tight shoe. This is ours."""

from collections.abc import Mapping
from dataclasses import replace
from functools import reduce

import numpy as np

from gaitmill.methods.contact.edges import FLANK_RATE_HZ
from gaitmill.methods.contact.loads import Sensor, with_load
from gaitmill.methods.contact.params import ContactParams
from gaitmill.methods.contact.runs import ON
from gaitmill.methods.series.rolling import running_quantile
from gaitmill.signals import Bools, Floats, Ints, spans

_SHORTEST_SWING_S, _LONGEST_SWING_S = 0.2, 1.0
_LONGEST_STANCE_S = 2.5
# These are shares of a sensor's range.
_IN_STANCE = 0.5  # some sensor reaches this in any stance
_MOST_UNEVEN = 0.015  # interquartile; a foot that drags or scuffs presses less evenly
_BEARING = 0.6  # no shoe presses so hard
# The shoe lets go slowly after toe-off, so a contact ends where that of a whole foot does.
_PRELOADED_OFF, _PRELOADED_ON = 0.1, 0.12

_FEWEST_SWINGS = 4  # fewer show no habit
_HABITUAL = 0.1  # of the swings, beyond a first that may be chance
_SWINGS_POOLED = 9
_NEARLY = 0.75  # of the threshold: a load so high passes it now and then
_MARGIN = 0.15  # of a swing, at each end, in which a flank may still show
_FEWEST_SAMPLES = 2  # between the flanks
_LONGEST_TO_USUAL = 1.7  # a longer time with little load holds a light step, or a rest


def without_residual_load(
    sensors: Mapping[str, Sensor], params: ContactParams
) -> dict[str, Sensor]:
    """A foot's force sensors, with what they feel in swing taken off."""
    clocks = {(x.load.rate_hz, x.load.start_s, len(x.load.values)) for x in sensors.values()}
    has_both_ends = "heel" in sensors and len(sensors) > 1
    has_switch = any(sensor.is_switch for sensor in sensors.values())
    if not params.residual_pct or not has_both_ends or has_switch or len(clocks) > 1:
        return dict(sensors)
    back = _borne(sensors["heel"])
    front = reduce(np.fmax, (_borne(x) for role, x in sensors.items() if role != "heel"))
    mended = _without_preload(sensors, _between_flanks(back, front, min(clocks)[0]), params)
    return _without_level_load(mended, np.fmax(back, front), params)


def _borne(sensor: Sensor) -> Floats:
    """A lifted sensor's load is all the shoe's, unless it makes a contact."""
    load = sensor.load.values
    return load * (load > sensor.thresholds[1]) if sensor.is_lifted else load


def _without_preload(
    sensors: Mapping[str, Sensor], airborne: Ints, params: ContactParams
) -> dict[str, Sensor]:
    """Each sensor that the shoe presses by habit, measured from its load in the swings beside it.

    The shoe presses less as the sole bends, so the lowest load is not the one in swing.
    """
    mended = dict(sensors)
    if len(airborne) < _FEWEST_SWINGS:
        return mended
    inner = airborne + (np.ceil(_MARGIN * np.diff(airborne)) * [1, -1]).astype(np.int64)
    for role, sensor in sensors.items():
        load, (off, on) = sensor.load.values, sensor.thresholds
        tops = np.maximum.reduceat(load, (inner + np.array([0, 1])).ravel())[::2]
        # A forefoot that is loaded in mid-swing alone may be scuffing the floor.
        felt = tops if role == "heel" else load[inner].max(axis=1)
        # Where no flank times toe-off, even a tail that only stays over `off` prolongs the stance.
        least = off if sensor.load.rate_hz < FLANK_RATE_HZ else _NEARLY * on
        if sensor.is_lifted or np.count_nonzero(felt > least) < 1 + _HABITUAL * len(felt):
            continue
        corners = airborne.ravel()
        level = np.interp(np.arange(len(load)), corners, np.nan_to_num(load[corners]))
        usual = running_quantile(np.nan_to_num(tops), _SWINGS_POOLED, 0.75)
        for (first, last), top in zip(airborne, usual, strict=True):
            level[first : last + 1] = np.maximum(level[first : last + 1], top)
        raised = replace(sensor, thresholds=(max(off, _PRELOADED_OFF), max(on, _PRELOADED_ON)))
        mended[role] = with_load(raised, (load - level) / (1 - level), params)
    return mended


def _between_flanks(heel: Floats, front: Floats, rate_hz: float) -> Ints:
    """Each swing's first and last sample: where the load stops falling fast, and starts to rise."""
    light = spans(np.fmax(heel, front) < _BEARING)
    light = light[np.diff(light)[:, 0] >= _SHORTEST_SWING_S * rate_hz]
    at_end = (light[:, 0] == 0) | (light[:, 1] == len(heel))
    before, after = front[light[:, 0] - 1], heel.take(light[:, 1], mode="clip")
    # From the heel to the forefoot, the weight passes over the arch, which has no sensor.
    is_swing = ~at_end & ((before >= _BEARING) | (after >= _BEARING))
    if not is_swing.any():
        return light[:0]
    lengths = np.diff(light)[:, 0]
    usual = np.median(lengths[is_swing])
    light = light[at_end | is_swing & (lengths < _LONGEST_TO_USUAL * usual)]
    # A flank is steeper than the whole range in one swing, and the shoe's changes are not.
    load, ramp = np.fmin(heel + front, 2), np.arange(len(front)) / usual
    corners = np.column_stack([_lowest(load + ramp, light), _lowest(load - ramp, light)])
    # A forefoot that drags is relieved slowly, and shows no flank.
    has_flank = front[corners[:, 0]] < _IN_STANCE
    return corners[has_flank & (corners[:, 1] - corners[:, 0] >= _FEWEST_SAMPLES)]


def _lowest(values: Floats, stretches: Ints) -> Ints:
    """The sample at which each is lowest."""
    return np.array(
        [start + values[start:end].argmin() for start, end in stretches.tolist()], np.int64
    )


def _without_level_load(
    sensors: Mapping[str, Sensor], heaviest: Floats, params: ContactParams
) -> dict[str, Sensor]:
    """A sensor's load is zero in each swing in which it is light and level throughout."""
    mended, most = dict(sensors), params.residual_pct / 100
    swings = _swings(sensors["heel"], heaviest, most)
    for role, sensor in sensors.items():
        loaded = swings[_is_loaded(sensor, swings)]
        if not len(loaded):
            continue
        load = sensor.load.values.copy()
        light = spans(load < most)
        for start, end in loaded:
            low, level, high = np.quantile(load[start:end], (0.25, 0.5, 0.75))
            if high - low < _MOST_UNEVEN:
                first, last = light[light[:, 0].searchsorted(start, side="right") - 1]
                stretch = load[first:last]
                stretch[stretch < level + 2 * _MOST_UNEVEN] = 0
        mended[role] = with_load(sensor, load, params)
    return mended


def _swings(heel: Sensor, heaviest: Floats, most: float) -> Ints:
    """The samples between two stances in which no sensor bears over `most`."""
    light = spans(heaviest < most)
    durations_s = (light[:, 1] - light[:, 0]) / heel.load.rate_hz
    light, durations_s = (each[durations_s >= _SHORTEST_SWING_S] for each in (light, durations_s))
    if not len(light):
        return light
    starts, ends = light.T
    bears_after = np.fmax.reduceat(heaviest, starts) > _IN_STANCE
    stance_s = (starts[1:] - ends[:-1]) / heel.load.rate_hz
    follows_stance = np.append(False, bears_after[:-1] & (stance_s < _LONGEST_STANCE_S))
    # Where the heel unloads last, the weight is passing over the arch, which has no sensor.
    from_toes = heel.load.values[starts - 1] < most
    return light[bears_after & follows_stance & from_toes & (durations_s <= _LONGEST_SWING_S)]


def _is_loaded(sensor: Sensor, swings: Ints) -> Bools:
    middles_s = sensor.load.start_s + (swings[:, 0] + swings[:, 1]) / 2 / sensor.load.rate_hz
    return np.equal(sensor.runs.at(middles_s), ON)
