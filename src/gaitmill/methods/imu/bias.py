"""What a gyroscope reads when it does not turn."""

from dataclasses import replace

import numpy as np

from gaitmill.methods.imu.foot_flat import LONGEST_STRIDE_S, Moves
from gaitmill.methods.imu.strapdown import bin_moves, integrate
from gaitmill.methods.imu.vectors import dot, norm, unit
from gaitmill.methods.series.rolling import running_quantile
from gaitmill.methods.series.stretches import POINTS
from gaitmill.signals import Bools, Floats

_MOST_LOST = 0.5  # of a second's samples, for it to show the bias
_STILL_SD_MS2 = 0.25  # little more than an accelerometer's noise
_STILL_SD_DPS = 2.0  # and a gyroscope's
# Ours. Impacts alone tilt a sound sensor by up to 2.7 deg/s, but differently in each stride.
_LEAST_BIAS_DPS, _BIAS_TO_SCATTER = 2.0, 2.5
_SLOW_STRIDE_S = 1.6  # a slower foot lands so softly that its strides show a tenth of that
_FEWEST_STRIDES, _MOST_STRIDES = 3, 64
_LULL_TO_STANCE, _NEIGHBOURS = 2.0, 7  # times the activity in the stiller stances nearby


def standing_bias(acc_ms2: Floats, gyro_dps: Floats, lost: Bools, rate_hz: float) -> Floats | None:
    """Its mean in the seconds when nothing moves, if there are any."""
    width = round(rate_hz)
    n_seconds = len(acc_ms2) // width
    seconds = np.arange(0, n_seconds, n_seconds // 600 + 1)[:, None] * width + np.arange(width)
    seconds = seconds[lost[seconds].mean(axis=1) < _MOST_LOST]
    acc, gyro = acc_ms2[seconds], gyro_dps[seconds]
    still = (norm(acc.std(axis=1)) < _STILL_SD_MS2) & (norm(gyro.std(axis=1)) < _STILL_SD_DPS)
    return gyro[still].mean(axis=(0, 1)) if still.any() else None


def between_stances(moves: Moves, activity: Floats) -> Moves:
    """From the stillest instant of each stance to that of the next. A lull in a move is none."""
    if not len(moves):
        return moves
    first, last = np.append(moves.before[0], moves.land), np.append(moves.lift, moves.after[-1])
    places = np.linspace(first, last, POINTS, axis=1).clip(0, len(activity) - 1)
    readings = activity[places.astype(int)]
    at, least = places[np.arange(len(places)), readings.argmin(axis=1)], readings.min(axis=1)
    at = at[least <= _LULL_TO_STANCE * running_quantile(least, _NEIGHBOURS, 0.25)]
    return Moves(at[:-1], at[:-1], at[1:], at[1:], at[:-1], at[1:])


def walking_bias(
    acc_ms2: Floats, gyro_dps: Floats, rate_hz: float, strides: Moves, *, stood: bool
) -> Floats:
    """The rate that tilts every stride alike, going by gravity at its ends; zero unless clear.

    It refines the standing bias of a slow walker, whose stillest seconds may be stances in which
    the foot rolls. Over a move of 3 s, half a degree a second makes 20 cm.
    """
    strides = strides[np.flatnonzero(strides.moving < LONGEST_STRIDE_S * rate_hz)]
    strides = strides[:: len(strides) // _MOST_STRIDES + 1]
    is_slow = len(strides) > 0 and np.median(strides.moving) > _SLOW_STRIDE_S * rate_hz
    if not is_slow and (stood or len(strides) < _FEWEST_STRIDES):
        return np.zeros(3)
    binned = bin_moves(acc_ms2, gyro_dps, rate_hz, strides)
    up = unit(binned.rest_before_ms2)
    # About the vertical it tilts nothing, but a foot does not twist at its stillest.
    rates_dps = dot(binned.gyro_dps[:, 0], up)[:, None] * up * (not stood)
    for _ in range(2):  # a large bias turns the axes in which it is measured
        left = replace(binned, gyro_dps=binned.gyro_dps - np.median(rates_dps, axis=0))
        last = integrate(left).orientation.last.apply(unit(binned.rest_after_ms2))
        tilting_dps = np.degrees(np.cross(up, last)) / (POINTS * binned.step_s[:, None])
        rates_dps = np.median(rates_dps, axis=0) + tilting_dps
    bias_dps: Floats = np.median(rates_dps, axis=0)
    scatter_dps = np.median(norm(rates_dps - bias_dps))
    if is_slow:
        is_clear = norm(bias_dps) > scatter_dps / np.sqrt(len(strides))
    else:
        is_clear = norm(bias_dps) > max(_LEAST_BIAS_DPS, _BIAS_TO_SCATTER * scatter_dps)
    return bias_dps if is_clear else np.zeros(3)
