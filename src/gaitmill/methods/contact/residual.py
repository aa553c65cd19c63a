"""Load that stays on a sensor while the foot is in the air, as from a tight shoe. This is ours."""

from collections.abc import Mapping
from functools import reduce

import numpy as np

from gaitmill.methods.contact.loads import Sensor, with_load
from gaitmill.methods.contact.params import ContactParams
from gaitmill.methods.contact.runs import ON
from gaitmill.signals import spans

_SHORTEST_SWING_S, _LONGEST_SWING_S = 0.2, 1.0
_IN_STANCE = 0.5  # of its range, which some sensor reaches in any stance
# Interquartile range, of the sensor's range. A foot that drags or scuffs presses less evenly.
_MOST_UNEVEN = 0.015


def without_residual_load(
    sensors: Mapping[str, Sensor], params: ContactParams
) -> dict[str, Sensor]:
    """Set a sensor's load to zero in each swing where it is light and level throughout.

    A swing is a time in which no sensor of the foot bears more than `residual_pct`.
    """
    mended = dict(sensors)
    loads = [sensor.load for sensor in sensors.values()]
    clocks = {(load.rate_hz, load.start_s, len(load.values)) for load in loads}
    if not params.residual_pct:
        return mended
    if len(loads) < 2 or len(clocks) > 1 or any(each.is_switch for each in sensors.values()):
        return mended
    rate_hz, start_s, _ = clocks.pop()
    light = [load.values < params.residual_pct / 100 for load in loads]
    swings = spans(reduce(np.logical_and, light))
    durations_s = (swings[:, 1] - swings[:, 0]) / rate_hz
    lasts = (durations_s >= _SHORTEST_SWING_S) & (durations_s <= _LONGEST_SWING_S)
    middles_s = start_s + (swings[:, 0] + swings[:, 1]) / 2 / rate_hz
    for (role, sensor), is_light in zip(sensors.items(), light, strict=True):
        is_loaded = lasts & (sensor.runs.at(middles_s) == ON)
        if not is_loaded.any():
            continue
        # Stances lie between swings, unless the subject sits or the recording starts.
        borne = np.fmax.reduceat(reduce(np.fmax, (load.values for load in loads)), swings[:, 0])
        is_loaded &= (borne > _IN_STANCE) & np.append(False, borne[:-1] > _IN_STANCE)
        values, stretches = sensor.load.values.copy(), spans(is_light)
        for start, end in swings[is_loaded]:
            low, level, high = np.quantile(sensor.load.values[start:end], (0.25, 0.5, 0.75))
            if high - low < _MOST_UNEVEN:
                first, last = stretches[stretches[:, 0].searchsorted(start, side="right") - 1]
                stretch = values[first:last]
                stretch[stretch < level + 2 * _MOST_UNEVEN] = 0
        mended[role] = with_load(sensor, values, params)
    return mended
