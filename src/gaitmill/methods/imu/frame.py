"""The foot's own axes, from gravity at foot-flat and the main axis of rotation."""

import numpy as np

from gaitmill.methods.imu.vectors import dot, norm, unit
from gaitmill.methods.series.rolling import moving_mean
from gaitmill.signals import Floats

_NEIGHBOURS = 11  # few enough to follow a sensor that is put on again, enough to outvote a turn
_ONWARD_M = 0.15
_MOST_TOE_OUT_DEG = 40.0


def left_axis(gyro_dps: Floats, up: Floats) -> Floats:
    """Each move's axis of sagittal rotation, pointing left, from (move, point, axis) rates.

    Its sign follows from every stride's starting with the heel's rise, on either foot.
    """
    level = gyro_dps - (gyro_dps @ up[:, :, None]) * up[:, None]
    spread = level.transpose(0, 2, 1) @ level
    spread /= np.maximum(np.trace(spread, axis1=1, axis2=2), 1e-12)[:, None, None]
    axis = np.linalg.eigh(_around(spread))[1][:, :, -1]
    axis = unit(axis - dot(axis, up)[:, None] * up)
    heel_rise = unit(np.cumsum(level[:, : level.shape[1] // 2], axis=1).sum(axis=1))
    return np.where(dot(_around(heel_rise), axis)[:, None] < 0, -axis, axis)


def foot_axis(left: Floats, up: Floats, travel_m: Floats) -> Floats:
    """`left_axis`, but never further from square to the way of travel than a foot can be.

    A paretic foot may roll to the side more than it pitches, and then that is its main axis.
    """
    way = _around(travel_m)
    square = np.cross(up, way)
    onward = norm(square) > _ONWARD_M
    square = unit(square)
    off_rad = np.arctan2(dot(np.cross(square, left), up), dot(square, left))
    off_rad = np.where(np.abs(off_rad) > np.radians(_MOST_TOE_OUT_DEG), 0, off_rad)[:, None]
    kept = np.cos(off_rad) * square + np.sin(off_rad) * np.cross(up, square)
    return np.where(onward[:, None], kept, left)


def sagittal_signals(acc_ms2: Floats, gyro_dps: Floats, up: Floats, left: Floats) -> Floats:
    """Anteroposterior and vertical acceleration and sagittal rate, as (move, signal, point)."""
    forward = np.cross(left, up)
    pairs = (acc_ms2, forward), (acc_ms2, up), (gyro_dps, left)
    return np.stack([(signal @ axis[:, :, None])[..., 0] for signal, axis in pairs], axis=1)


def _around(values: Floats) -> Floats:
    """The mean over neighbouring moves, in which those at an end count once."""
    half = _NEIGHBOURS // 2
    padded = np.pad(values, [(half, half)] + [(0, 0)] * (values.ndim - 1))
    return moving_mean(padded, _NEIGHBOURS)[half:-half]
