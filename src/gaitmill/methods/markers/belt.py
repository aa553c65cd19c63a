"""The ground's velocity under one foot: zero overground, and the belt's on a treadmill."""

import numpy as np

from gaitmill.methods.markers.geometry import length, unit
from gaitmill.methods.series.filters import gaussian
from gaitmill.signals import Floats, Ints, spans

WINDOW_S = 4.0
# A ground slower than the first counts only if the foot rests more steadily than it moves.
SLOW_BELT_MS, SLOWEST_BELT_MS = 0.08, 0.01
# A foot that rises and falls by this share of its speed, and this fast, is on a pedal, not a belt.
_PEDAL_SHARE, _PEDAL_MS = 0.12, 0.1
_LEAST_BELT_SHARE = 0.5  # of the speed through the lab; a slower ground is the markers' drift
_FAST_BELT_MS = 1.2
_STEADY_S = 0.02
_ALIKE_SCATTERS = 2.5
# A planted foot neither turns, nor rises, nor leaves the belt's line by this, for this long.
_PLANTED_MS, _SHORTEST_PLANTED_S = 0.15, 0.15
_PLANTED_MS2 = 2.5  # more than any belt's acceleration
_PLANTED_HEIGHT_M = 0.015
_LEAST_CHANGE_MS = 0.1


def belt_velocity(
    forefoot_m: Floats, forefoot: Floats, heel: Floats, up: Floats, rate_hz: float, slowness: float
) -> Floats:
    """The foot's own velocity while it moves most steadily, from both markers' velocities.

    Windows follow a belt that changes speed, or a split one.
    """
    steady = gaussian(forefoot, _STEADY_S * slowness * rate_hz)
    acceleration = length(np.gradient(steady, axis=0)) * rate_hz
    turning = length(forefoot - heel)
    unrest = acceleration * 0.1 * slowness + turning + np.abs(forefoot @ up)
    seen = np.flatnonzero(np.isfinite(unrest))
    width = int(WINDOW_S * slowness * rate_hz)
    centres, velocities = [], []
    for start in range(0, max(len(seen) - width * 3 // 4, 1), width // 4):
        window = seen[start : start + width]
        calmest = window[np.argsort(unrest[window], kind="stable")[: len(window) // 4 + 1]]
        centres.append(window.mean())
        velocities.append(_in_window(steady[calmest], forefoot[window].mean(axis=0), up))
    frames = np.arange(len(forefoot))
    belt = np.transpose([np.interp(frames, centres, part) for part in np.transpose(velocities)])
    fastest = max(velocities, key=np.linalg.norm)
    if np.linalg.norm(fastest) < _LEAST_CHANGE_MS:
        return belt
    way = unit(fastest)
    along = steady @ way
    height_m = forefoot_m @ up
    planted = (
        (np.maximum(turning, length(steady - np.outer(along, way))) < _PLANTED_MS)
        & (acceleration < _PLANTED_MS2 / slowness)
        & (along > -_PLANTED_MS / 2)
        & (height_m < np.nanquantile(height_m, 0.25) + _PLANTED_HEIGHT_M)
    )
    stands = spans(planted)
    stands = stands[stands[:, 1] - stands[:, 0] >= _SHORTEST_PLANTED_S * slowness * rate_hz]
    return belt + np.outer(_quick_changes(along - belt @ way, stands, slowness * rate_hz), way)


def _in_window(calmest: Floats, travel: Floats, up: Floats) -> Floats:
    velocity = np.median(calmest, axis=0)
    # A foot that is dragged is calm in part of its swing too, which draws the median that way.
    apart = length(calmest - velocity)
    scatter_ms = float(np.median(apart))
    velocity = np.median(calmest[apart <= _ALIKE_SCATTERS * scatter_ms], axis=0)
    speed_ms = float(np.linalg.norm(velocity))
    bobbing_ms = np.median(np.abs((calmest - velocity) @ up))
    is_level = bobbing_ms < max(_PEDAL_SHARE * speed_ms, _PEDAL_MS)
    # A foot in the air may be calm at several velocities, but so is a runner's, which rests little.
    is_one = np.quantile(apart, 0.75) < max(speed_ms, _PLANTED_MS) or speed_ms > _FAST_BELT_MS
    least_ms = min(max(scatter_ms, SLOWEST_BELT_MS), SLOW_BELT_MS)
    least_ms = max(least_ms, _LEAST_BELT_SHARE * float(np.linalg.norm(travel)))
    is_belt = is_level and is_one and speed_ms >= least_ms
    return velocity * is_belt


def _quick_changes(missed_ms: Floats, stands: Ints, frames_per_s: float) -> Floats:
    """What the windows miss of a belt that starts or stops, as the planted foot shows it."""
    known = np.full(len(missed_ms), np.nan)
    for start, stop in stands.tolist():
        known[start:stop] = missed_ms[start:stop]
    known = gaussian(known, _SHORTEST_PLANTED_S / 2 * frames_per_s)
    is_off = np.array([np.quantile(np.abs(known[a:b]), 0.75) > _LEAST_CHANGE_MS for a, b in stands])
    if not is_off.any():
        return np.zeros(len(missed_ms))
    for start, stop in stands.tolist():
        if np.abs(stands[is_off] - start).min() > WINDOW_S * frames_per_s:
            known[start:stop] = 0
    frames = np.flatnonzero(np.isfinite(known))
    # Where it is changing at an end of the recording, its speed beyond the stance is unknown.
    before, after = np.where(is_off[[0, -1]], np.nan, known[frames[[0, -1]]])
    return np.interp(np.arange(len(known)), frames, known[frames], before, after)
