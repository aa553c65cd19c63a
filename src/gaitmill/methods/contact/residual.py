"""Load that stays on a sensor while the foot is in the air, as from a tight shoe. This is ours."""

from collections.abc import Mapping
from dataclasses import replace
from functools import reduce

import numpy as np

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
_MOST_PRELOAD = 0.3
# The shoe lets go slowly after toe-off, so a contact ends where that of a whole foot does.
_PRELOADED_OFF, _PRELOADED_ON = 0.1, 0.12

_FEWEST_SWINGS = 4  # fewer show no habit
_HABITUAL = 0.35  # of the swings
_SWINGS_POOLED = 5


def without_residual_load(
    sensors: Mapping[str, Sensor], params: ContactParams
) -> dict[str, Sensor]:
    """A foot's force sensors, with what they feel in swing taken off."""
    clocks = {(x.load.rate_hz, x.load.start_s, len(x.load.values)) for x in sensors.values()}
    has_both_ends = "heel" in sensors and len(sensors) > 1
    has_switch = any(sensor.is_switch for sensor in sensors.values())
    if not params.residual_pct or not has_both_ends or has_switch or len(clocks) > 1:
        return dict(sensors)
    heaviest = reduce(np.maximum, (sensor.load.values for sensor in sensors.values()))
    return _without_preload(sensors, heaviest, params) or _without_level_load(
        sensors, heaviest, params
    )


def _without_preload(
    sensors: Mapping[str, Sensor], heaviest: Floats, params: ContactParams
) -> dict[str, Sensor]:
    """Each sensor from its level in swing, if the heel reads as loaded in many swings; else empty.

    No heel drags. A tight shoe presses on it in the air, and less as the sole bends in push-off,
    so that its lowest load is not the one in swing.
    """
    swings = _swings(sensors["heel"], heaviest, _MOST_PRELOAD)
    if len(swings) < _FEWEST_SWINGS or _is_pressed(sensors["heel"], swings).mean() < _HABITUAL:
        return {}
    mended = {}
    for role, sensor in sensors.items():
        load = sensor.load.values
        levels = np.array([np.quantile(load[start:end], 0.75) for start, end in swings])
        pooled = running_quantile(levels, _SWINGS_POOLED)
        level = np.interp(np.arange(len(load)), swings.mean(axis=1), pooled)
        off, on = sensor.thresholds
        raised = replace(sensor, thresholds=(max(off, _PRELOADED_OFF), max(on, _PRELOADED_ON)))
        mended[role] = with_load(raised, (load - level) / (1 - level), params)
    return mended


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


def _is_pressed(heel: Sensor, swings: Ints) -> Bools:
    """In mid-swing, or before it, as the sole springs back from push-off."""
    from_s, to_s = heel.load.start_s + swings.T / heel.load.rate_hz
    contacts_s = heel.runs.edges_s[:-1][heel.runs.states == ON]
    is_early = contacts_s.searchsorted(from_s) < contacts_s.searchsorted((from_s + to_s) / 2)
    return is_early | _is_loaded(heel, swings)


def _is_loaded(sensor: Sensor, swings: Ints) -> Bools:
    middles_s = sensor.load.start_s + (swings[:, 0] + swings[:, 1]) / 2 / sensor.load.rate_hz
    return np.equal(sensor.runs.at(middles_s), ON)
