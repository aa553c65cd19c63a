"""How slowly and how little a foot steps, to which the limits of time and speed are scaled."""

from dataclasses import dataclass

import numpy as np

from gaitmill.methods.markers.geometry import length
from gaitmill.methods.series.filters import gaussian
from gaitmill.methods.series.gaps import is_known
from gaitmill.signals import Signal, spans

SMOOTHING_S = 0.010  # the Gaussian's sigma: half power at 13 Hz
# The limits are set for a foot that is over half of its peak speed for up to the first, and peaks
# at the second or more. A healthy adult's has 0.3 s and 4 m/s.
_USUAL_FAST_S, _USUAL_PEAK_MS = 0.4, 1.5
_NOISY_PEAK_MS = 0.6  # under this, the markers' noise shows beside the limits
_MOST_SLOWNESS = 5.0
_MOST_SMOOTHING = 0.12  # of that time, so that a swing keeps its shape
_COARSE_S = 0.06  # leaves a few mm/s of the markers' noise
_LEAST_STEP_M = 0.02
_BRIEF = 0.4  # of the longer bursts' time


@dataclass(frozen=True)
class Pace:
    slowness: float = 1.0  # 1 or more: what times are multiplied by
    vigour: float = 1.0  # 1 or less: what speeds are multiplied by
    smoothing_s: float = SMOOTHING_S


def find_pace(forefoot: Signal) -> Pace:
    """From its bursts of speed, over the speed that it mostly has, which is the ground's."""
    rate_hz = forefoot.rate_hz
    velocity = np.gradient(gaussian(forefoot.values, _COARSE_S * rate_hz), axis=0) * rate_hz
    seen = is_known(velocity)
    velocity -= np.median(velocity[seen], axis=0)
    speed = length(velocity)
    bursts = [
        ((stop - start) / rate_hz, speed[start:stop].max())
        for start, stop in spans(speed > np.quantile(speed[seen], 0.97) / 2).tolist()
        if start > 0
        and stop < len(speed)
        and seen[[start - 1, stop]].all()
        and np.linalg.norm(velocity[start:stop].sum(axis=0)) / rate_hz > _LEAST_STEP_M
    ]
    if not bursts:
        return Pace()
    # In a very slow stride, the forefoot's drop after heel strike is as fast as the swing.
    brief_s = _BRIEF * np.quantile([each_s for each_s, _ in bursts], 0.75)
    fast_s, peak_ms = np.median([each for each in bursts if each[0] > brief_s], axis=0).tolist()
    slowness = min(max(fast_s / _USUAL_FAST_S, 1), _MOST_SLOWNESS)
    vigour = min(peak_ms / _USUAL_PEAK_MS, 1)
    # The noise of a velocity falls with the smoothing to the power of 3/2.
    for_noise = max(_NOISY_PEAK_MS / peak_ms, 1) ** (2 / 3)
    smoothing_s = min(SMOOTHING_S * slowness * for_noise, _MOST_SMOOTHING * fast_s)
    return Pace(slowness, vigour, max(smoothing_s, SMOOTHING_S))
