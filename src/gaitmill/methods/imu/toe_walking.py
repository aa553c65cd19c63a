"""Stances in which the heel never comes down.

An IMU knows no flat but the pitch at which the foot rests, so this needs the foot seen standing.
"""

import numpy as np

from gaitmill.methods.imu.events import FLAT_LANDING_DEG, Events
from gaitmill.methods.imu.prepare import Imu
from gaitmill.methods.imu.tracks import Tracks
from gaitmill.methods.imu.vectors import dot, unit
from gaitmill.methods.series.rolling import moving_median
from gaitmill.methods.series.stretches import bin_means
from gaitmill.signals import Floats

_STANDING_S = 1.0
_WEIGHED_S = 0.3
_RAISED_DEG = 10.0  # twice the slope of the steepest usual ramp
_NEIGHBOURS = 5


def raised_heel_deg(imu: Imu, tracks: Tracks, events: Events) -> Floats:
    """For each step, how far the foot rests tipped forward after it; 0 where it comes flat."""
    moves, n = imu.moves, len(imu.moves)
    rests = np.append(moves.start, len(imu.lost)) - np.append(0, moves.stop)
    stands = np.flatnonzero(rests >= _STANDING_S * imu.rate_hz)  # rest i precedes move i
    if not (imu.has_gravity and len(stands)):
        return np.zeros(n)
    forward = np.cross(tracks.left, tracks.up)
    # The standing next to the walk, before it and after it: a seated foot may be tipped any way.
    place = np.searchsorted(stands, np.arange(n), side="right")
    before, after = stands[np.maximum(place - 1, 0)], stands[np.minimum(place, len(stands) - 1)]
    middle = np.append(0, moves.stop) + rests / 2
    half = _WEIGHED_S * imu.rate_hz / 2
    up = np.zeros((n + 1, 3))
    up[stands] = unit(bin_means(imu.acc_ms2, middle[stands] - half, middle[stands] + half, 1)[:, 0])
    sines = np.minimum(dot(up[before], forward), dot(up[after], forward))
    raised_deg = moving_median(np.degrees(np.arcsin(sines.clip(-1, 1))), _NEIGHBOURS)
    raised_deg[stands[stands > 0] - 1] = 0
    # A foot that lands on its heel rolls down to flat, whatever the slope.
    on_toes = (raised_deg > _RAISED_DEG) & (events.strike_deg < FLAT_LANDING_DEG)
    return np.where(on_toes, raised_deg, 0.0)
