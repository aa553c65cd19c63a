"""The gyroscope's gain, checked against the accelerometer."""

import numpy as np

from gaitmill.methods.imu.foot_flat import GRAVITY_MS2, Moves, find_moves
from gaitmill.methods.imu.strapdown import Binned, bin_moves, drift_ms
from gaitmill.methods.imu.vectors import norm
from gaitmill.signals import Floats

_GAINS = np.exp2(np.linspace(-6, 6, 13))  # far enough either way for radians taken as degrees
_SWINGING_DPS = 45.0
_USUAL_RATIO = 2.5  # of rotation to shaking, in a swing
_SAMPLE = 32
_SOUND_DRIFT_MS = 0.4
_WORST_DRIFT_MS = 3.0
_MOST_OFF_FLAT = 0.78
_FLAT_DEG = 15.0
_CLEARLY_BETTER = 0.6

_FEWEST_MOVES = 3  # for a median that one odd move cannot decide
_GRAVITY_TOLERANCE = 0.2  # of 1 g: a foot that reads further off is not at rest
_CLIPPED_OCTAVES = 2  # clipping passes for a gain of up to 2, so only 4 or more counts
_LEAST_OCTAVES = 0.3  # a gain within about 23 % of 1 is no wrong range setting
_CLOCK_RATIOS = np.exp2(np.linspace(-0.5, 0.5, 17))
_LEAST_CLOCK_OCTAVES = 0.17  # 12 %: sound sensors reach 9, and the usual rates are 20 apart


def gyro_gain(
    acc_ms2: Floats,
    gyro_dps: Floats,
    rate_hz: float,
    shaking: Floats,
    rotation: Floats,
    acc_clipped: bool,
) -> float:
    """What the gyroscope reads for a true 1 deg/s: 1 unless the strides clearly say otherwise.

    Only with the right gain does gravity cancel, so that the foot ends each stride at rest.
    """
    swinging = np.flatnonzero(shaking > _SWINGING_DPS)
    if not len(swinging):
        return 1.0
    swinging = swinging[:: len(swinging) // 5000 + 1]
    rough = float(np.median(rotation[swinging] / shaking[swinging])) / _USUAL_RATIO
    rough = float(np.clip(rough, _GAINS[0], _GAINS[-1]))
    binned = _between_true_rests(acc_ms2, gyro_dps, rate_hz, shaking + rotation / rough)
    if binned is None or (as_given := _drifts(binned, np.ones(1))[0]) < _SOUND_DRIFT_MS:
        return 1.0
    gain = _best_gain(binned, as_given, acc_clipped)
    if gain != 1:
        # A slow swing shakes so little that the rough gain is far off, and cuts its moves short.
        own = _between_true_rests(acc_ms2, gyro_dps, rate_hz, shaking + rotation)
        if own is not None and _drifts(own, np.ones(1))[0] < _SOUND_DRIFT_MS:
            return 1.0
    return gain


def _between_true_rests(
    acc_ms2: Floats, gyro_dps: Floats, rate_hz: float, activity: Floats
) -> Binned | None:
    """A sample of the moves that may judge: some gain makes even pedalling add up."""
    moves = find_moves(activity, acc_ms2, rate_hz)
    moves = moves[np.flatnonzero(moves.moving < _MOST_OFF_FLAT * (moves.after - moves.before))]
    if len(moves) < _FEWEST_MOVES:
        return None
    binned = bin_moves(acc_ms2, gyro_dps, rate_hz, _some(moves))
    weighs_1_g = np.abs(norm(binned.rest_before_ms2) / GRAVITY_MS2 - 1) < _GRAVITY_TOLERANCE
    binned = binned[np.flatnonzero(weighs_1_g & (binned.tilt_deg < _FLAT_DEG))]
    return binned if len(binned.step_s) >= _FEWEST_MOVES else None


def _some(moves: Moves) -> Moves:
    return moves[np.unique(np.linspace(0, len(moves) - 1, _SAMPLE).astype(np.int64))]


def _best_gain(binned: Binned, as_given: float, acc_clipped: bool) -> float:
    # A wrong range setting is off by a power of two, which a clipped signal finds best as such.
    drifts = _drifts(binned, _GAINS)
    gain, drift = _GAINS[drifts.argmin()], drifts.min()
    if drift > min(_CLEARLY_BETTER * as_given, _WORST_DRIFT_MS):
        gain, drift = 1.0, as_given
    if acc_clipped:
        return float(gain) if abs(np.log2(gain)) >= _CLIPPED_OCTAVES else 1.0
    fine: Floats = float(gain) * np.exp2(np.linspace(-0.75, 0.75, 13))
    drifts = _drifts(binned, fine)
    best = fine[drifts.argmin()]
    exact = drifts.min() < min(_CLEARLY_BETTER * drift, _SOUND_DRIFT_MS)
    return float(best if exact and (gain != 1 or abs(np.log2(best)) > _LEAST_OCTAVES) else gain)


def clock_ratio(acc_ms2: Floats, gyro_dps: Floats, rate_hz: float, strides: Moves) -> float:
    """The true rate over `rate_hz`: 1 unless these walking strides clearly say otherwise.

    A clock that is too fast shortens every rotation, just as too low a gain would.
    """
    if len(strides) < _FEWEST_MOVES:
        return 1.0
    binned = bin_moves(acc_ms2, gyro_dps, rate_hz, _some(strides))
    drifts = _drifts(binned, _CLOCK_RATIOS)
    best, as_given = _CLOCK_RATIOS[drifts.argmin()], drifts[len(drifts) // 2]
    clear = drifts.min() < _CLEARLY_BETTER * as_given and abs(np.log2(best)) > _LEAST_CLOCK_OCTAVES
    return float(best) if clear else 1.0


def _drifts(binned: Binned, gains: Floats) -> Floats:
    """The median velocity left at the moves' ends, for each gain."""
    copies = binned[np.tile(np.arange(len(binned.step_s)), len(gains))]
    drifts = drift_ms(copies, np.repeat(gains, len(binned.step_s)))
    return np.median(drifts.reshape(len(gains), -1), axis=1)
