"""Of several markers that a layout allows for one role, the first that stayed on."""

from collections.abc import Callable, Sequence

import numpy as np

from gaitmill.formats.mocap import METRES
from gaitmill.formats.raw import Channel
from gaitmill.layouts.layout import Selection, Sensor, sensors

_LEAST_SHARE = 0.8  # of the frames of the best; a marker with fewer gives way to it
_STILL_M = 0.02
_STEP_M = 0.2


def first_worn(choices: Sequence[Selection], channel_of: Callable[[Sensor], Channel]) -> Selection:
    """A marker that falls off is lost from then on, or is seen lying on the floor."""
    markers = [[channel_of(sensor) for sensor in sensors(each)] for each in choices]
    walks = any(_last_move(each, _STEP_M) for own in markers for each in own)
    frames = [
        min(_n_seen(each, _last_move(each, _STILL_M) if walks else None) for each in own)
        for own in markers
    ]
    return choices[int(np.argmax(np.array(frames) >= _LEAST_SHARE * max(frames)))]


def _n_seen(marker: Channel, until: int | None) -> int:
    return int(np.isfinite(marker.values[:until, 0]).sum())


def _last_move(marker: Channel, by_m: float) -> int:
    """The frame from which it stays so near to where it is last seen."""
    seen = np.flatnonzero(np.isfinite(marker.values[:, 0]))
    apart = np.abs(marker.values[seen] - marker.values[seen[-1:]])
    away = seen[(apart > by_m / METRES.get(marker.unit or "", 1.0)).any(axis=1)]
    return int(away[-1]) + 1 if len(away) else 0
