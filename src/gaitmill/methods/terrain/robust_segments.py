"""The `robust` method's signal work: each stride's path and shape."""

import numpy as np

from gaitmill.methods.imu.foot_flat import Moves
from gaitmill.methods.imu.frame import left_axis, sagittal_signals
from gaitmill.methods.imu.prepare import Imu
from gaitmill.methods.imu.strapdown import bin_moves, integrate, restore_rotation
from gaitmill.methods.imu.windows import bin_means, blocks, moving_median, norm, share
from gaitmill.methods.terrain import haar
from gaitmill.methods.terrain.non_walking import NEIGHBOURS, TURN_DEG, reason_codes
from gaitmill.methods.terrain.types import Segments
from gaitmill.signals import Floats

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

_SLIGHT_CLIPPING = 0.02  # of a move's samples: an impact's tip
_SOUND_DRIFT_MS = 0.33
# Where a stride is believed by half.
_DAMAGING_LOSS, _DAMAGING_DRIFT_MS = 0.1, 3.0


def segment(imu: Imu) -> Segments:
    moves = imu.moves
    if not len(moves):
        return Segments.none(len(SHAPE))
    parts = [_measure(imu, moves[block]) for block in blocks(len(moves))]
    found = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
    start_s = imu.start_s + moves.before / imu.rate_hz
    duration_s = (moves.after - moves.before) / imu.rate_hz
    reason_code = reason_codes(imu, found)

    clipping = share(imu.acc_clipped | imu.gyro_clipped, moves.start, moves.stop)
    whole = np.maximum(clipping, moving_median(clipping, NEIGHBOURS)) <= _SLIGHT_CLIPPING
    whole &= (share(imu.gap, moves.start, moves.stop) == 0) & (reason_code == 0)
    # Any other fault, such as aliasing or clipping blurred by a filter, leaves velocity behind.
    drift = found["drift_ms"]
    lasting_drift = np.maximum(moving_median(drift, NEIGHBOURS), drift / 2)
    lost = share(imu.lost, moves.start, moves.stop)
    damage = (lost / _DAMAGING_LOSS) ** 2 + (drift / _DAMAGING_DRIFT_MS) ** 6
    return Segments(
        start_s,
        duration_s,
        found["energies"],
        found["shape"],
        np.where(whole, found["height_m"], np.nan),
        found["length_m"],
        np.maximum(lasting_drift / _SOUND_DRIFT_MS, 1) ** 2,
        1 / (1 + damage),
        reason_code,
    )


def _measure(imu: Imu, moves: Moves) -> dict[str, Floats]:
    binned = bin_moves(imu.acc_ms2, imu.gyro_dps, imu.rate_hz, moves)
    if share(imu.gyro_clipped, moves.start, moves.stop).any():
        cut = bin_means(imu.gyro_clipped[:, None], moves.start, moves.stop)[..., 0]
        binned = restore_rotation(binned, cut)
    paths = integrate(binned)
    up = paths.up
    signals = sagittal_signals(binned.acc_ms2, binned.gyro_dps, up, left_axis(binned.gyro_dps, up))
    pitch = np.cumsum(signals[:, 2], axis=1) * binned.step_s[:, None]  # toes down is positive
    rise = (paths.velocity_ms @ up[:, :, None])[..., 0]
    advance = _other_side(norm(paths.velocity_ms), rise)
    height = paths.height_m
    length = _other_side(norm(paths.travel_m), height)
    turn = np.abs((binned.gyro_dps @ up[:, :, None]).sum(axis=(1, 2)) * binned.step_s)
    shape = np.column_stack(
        [
            *(
                curve.reshape(len(moves), _PARTS, -1).mean(axis=2)
                for curve in (pitch, rise, advance)
            ),
            pitch.max(axis=1),
            pitch[:, pitch.shape[1] // 2 :].min(axis=1),
            rise.max(axis=1),
            rise.min(axis=1),
            advance.max(axis=1),
            np.clip(height, -0.4, 0.4),
            np.minimum(length, 1.3),
            np.arctan2(height, length),
            np.minimum(turn, TURN_DEG),
        ]
    )
    return {
        "energies": haar.six_features(haar.energies(signals)),
        "shape": shape,
        "height_m": height,
        "length_m": length,
        "drift_ms": paths.drift_ms,
        "turn_deg": turn,
        "tilt_deg": binned.tilt_deg,
        "travel_m": paths.travel_m,
    }


def _other_side(hypotenuse: Floats, side: Floats) -> Floats:
    return np.sqrt(np.maximum(hypotenuse**2 - side**2, 0))
