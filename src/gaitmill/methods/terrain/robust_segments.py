"""The `robust` method's signal work: each stride's path and shape."""

import numpy as np

from gaitmill.methods.imu.non_walking import NEIGHBOURS, TURN_DEG
from gaitmill.methods.imu.prepare import Imu
from gaitmill.methods.imu.strides import is_clipped
from gaitmill.methods.imu.tracks import Tracks
from gaitmill.methods.series.rolling import moving_median
from gaitmill.methods.series.stretches import share
from gaitmill.methods.terrain import haar
from gaitmill.methods.terrain.types import Segments
from gaitmill.signals import Bools, Floats, Ints

_PARTS = 8
# Angles and velocities, unlike accelerations, depend little on the rate and the sensor's place.
SHAPE = (
    *(
        f"{curve}_{part + 1}"
        for curve in ("pitch_deg", "rise_ms", "advance_ms")
        for part in range(_PARTS)
    ),
    "push_off_deg",
    "landing_deg",
    "fastest_rise_ms",
    "fastest_fall_ms",
    "fastest_advance_ms",
    "height_m",
    "length_m",
    "slope_rad",
    "turn_deg",
)

_SOUND_DRIFT_MS, _LEAST_DRIFT_MS = 0.33, 0.2  # less at a move's end is luck
_USUAL_MOVE_S = 1.0  # in a longer one, the same drift carries the height further off
_CLIPPED_NOISE = 3.0  # so that such a height still counts, but is not reported
# Strides that are this long and no steeper are on no staircase.
_LONG_STRIDE_M, _STEEPEST_ERROR, _FEWEST_LONG = 0.8, 0.2, 5
_ERROR_BY_DRIFT_S = 0.35  # the most height that is seen to come with each m/s of drift
# Where a stride is believed by half.
_DAMAGING_LOSS, _DAMAGING_DRIFT_MS = 0.1, 3.0


def segment(imu: Imu, tracks: Tracks, reason_code: Ints) -> Segments:
    moves = imu.moves
    start_s = imu.start_s + moves.before / imu.rate_hz
    duration_s = (moves.after - moves.before) / imu.rate_hz

    whole = (share(imu.gap, moves.start, moves.stop) == 0) & (reason_code == 0)
    # A fault, such as aliasing or clipping, leaves velocity behind.
    drift = tracks.drift_ms
    lasting_drift = np.maximum(moving_median(drift, NEIGHBOURS), drift / 2).clip(_LEAST_DRIFT_MS)
    slowness = np.maximum(moves.moving / imu.rate_hz / _USUAL_MOVE_S, 1)
    noise = np.maximum(slowness * lasting_drift / _SOUND_DRIFT_MS, 1) ** 2
    noise[is_clipped(imu, imu.acc_clipped | imu.gyro_clipped)] *= _CLIPPED_NOISE
    lost = share(imu.lost, moves.start, moves.stop)
    damage = (lost / _DAMAGING_LOSS) ** 2 + (drift / _DAMAGING_DRIFT_MS) ** 6
    return Segments(
        start_s,
        duration_s,
        haar.six_features(haar.energies(tracks.signals)),
        _shape(tracks),
        np.where(whole, tracks.height_m - _height_error_m(tracks, whole), np.nan),
        tracks.length_m,
        noise,
        1 / (1 + damage),
        reason_code,
    )


def _height_error_m(tracks: Tracks, whole: Bools) -> Floats:
    """A slightly wrong gain or lag tilts all strides alike, by up to 6°, and leaves drift too."""
    slope = tracks.height_m / np.maximum(tracks.length_m, _LONG_STRIDE_M)
    level = whole & (tracks.length_m > _LONG_STRIDE_M) & (np.abs(slope) < _STEEPEST_ERROR)
    if level.sum() < _FEWEST_LONG:
        return np.zeros(len(slope))
    most_m = _ERROR_BY_DRIFT_S * tracks.drift_ms
    return np.clip(np.median(slope[level]) * tracks.length_m, -most_m, most_m)


def _shape(tracks: Tracks) -> Floats:
    # Toes down is positive.
    pitch = np.cumsum(tracks.signals[:, 2], axis=1) * tracks.step_s[:, None]
    rise, advance = tracks.rise_ms, tracks.advance_ms
    height, length = tracks.height_m, tracks.length_m
    parts = (curve.reshape(len(pitch), _PARTS, -1).mean(axis=2) for curve in (pitch, rise, advance))
    return np.column_stack(
        [
            *parts,
            pitch.max(axis=1),
            pitch[:, pitch.shape[1] // 2 :].min(axis=1),
            rise.max(axis=1),
            rise.min(axis=1),
            advance.max(axis=1),
            np.clip(height, -0.4, 0.4),
            np.minimum(length, 1.3),
            np.arctan2(height, length),
            np.minimum(tracks.turn_deg, TURN_DEG),
        ]
    )
