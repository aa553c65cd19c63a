"""What a gyroscope reads when it does not turn."""

import numpy as np

from gaitmill.methods.imu.foot_flat import Moves
from gaitmill.methods.imu.strapdown import bin_moves, integrate
from gaitmill.methods.imu.vectors import norm, unit
from gaitmill.methods.series.stretches import POINTS
from gaitmill.signals import Bools, Floats

_MOST_LOST = 0.5  # of a second's samples, for it to show the bias
_STILL_SD_MS2 = 0.25  # little more than an accelerometer's noise
_STILL_SD_DPS = 2.0  # and a gyroscope's
# Ours. Impacts alone tilt a sound sensor by up to 2.7 deg/s, but differently in each stride.
_LEAST_BIAS_DPS, _BIAS_TO_SCATTER = 2.0, 2.5
_FEWEST_MOVES, _MOST_MOVES = 3, 64


def standing_bias(acc_ms2: Floats, gyro_dps: Floats, lost: Bools, rate_hz: float) -> Floats | None:
    """Its mean in the seconds when nothing moves, if there are any."""
    width = round(rate_hz)
    n_seconds = len(acc_ms2) // width
    seconds = np.arange(0, n_seconds, n_seconds // 600 + 1)[:, None] * width + np.arange(width)
    seconds = seconds[lost[seconds].mean(axis=1) < _MOST_LOST]
    acc, gyro = acc_ms2[seconds], gyro_dps[seconds]
    still = (norm(acc.std(axis=1)) < _STILL_SD_MS2) & (norm(gyro.std(axis=1)) < _STILL_SD_DPS)
    return gyro[still].mean(axis=(0, 1)) if still.any() else None


def walking_bias(acc_ms2: Floats, gyro_dps: Floats, rate_hz: float, moves: Moves) -> Floats:
    """The rate that tilts every stride alike, going by gravity at its ends; zero unless clear.

    A bias about the vertical does not show, and changes no distance.
    """
    if len(moves) < _FEWEST_MOVES:
        return np.zeros(3)
    binned = bin_moves(acc_ms2, gyro_dps, rate_hz, moves[:: len(moves) // _MOST_MOVES + 1])
    last = integrate(binned).orientation.last.apply(unit(binned.rest_after_ms2))
    tilts_deg = np.degrees(np.cross(unit(binned.rest_before_ms2), last))
    rates_dps = tilts_deg / (POINTS * binned.step_s[:, None])
    bias_dps: Floats = np.median(rates_dps, axis=0)
    scatter_dps = np.median(norm(rates_dps - bias_dps))
    is_clear = norm(bias_dps) > max(_LEAST_BIAS_DPS, _BIAS_TO_SCATTER * scatter_dps)
    return bias_dps if is_clear else np.zeros(3)
