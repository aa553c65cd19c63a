"""Gait segments and their features: sections IV-A and IV-B of Chen, Yan and Xu."""

import numpy as np

from gaitmill.methods.imu.frame import left_axis
from gaitmill.methods.imu.non_walking import LOST
from gaitmill.methods.imu.prepare import Imu
from gaitmill.methods.imu.strapdown import bin_moves
from gaitmill.methods.imu.vectors import unit
from gaitmill.methods.series.filters import butterworth
from gaitmill.methods.series.stretches import POINTS, bin_means, blocks, share
from gaitmill.methods.terrain import haar
from gaitmill.methods.terrain.types import Segments
from gaitmill.signals import Floats, Ints

# The paper's.
_ORDER = 10
_SYMBOL_CUTOFF_HZ = 10.0
_SIGNAL_CUTOFF_HZ = 30.0
_SHORTEST_FLAT = 1 / 5  # of the factor of length
_HALF_FLAT = 1 / 6
# Ours, where it gives no figure.
_SYMBOL_MS2 = 5.0
_SHORTEST_CYCLE_S = 0.6
_LONGEST_CYCLE_S = 3.0
_SMALL_RANGE = 0.2  # of the cycle's own range
_FEWEST_SYMBOLS = 3  # two foot flats lie between three symbol points


def segment(imu: Imu) -> Segments:
    rate_hz = imu.rate_hz
    forward, up, left = foot_frame(imu)
    signals = np.column_stack(
        [imu.acc_ms2 @ forward, imu.acc_ms2 @ up, imu.gyro_as_read_dps @ left]
    )
    smooth = butterworth(signals[:, 0], _ORDER, _SYMBOL_CUTOFF_HZ, rate_hz)
    symbols = symbol_points(smooth, rate_hz)
    if len(symbols) < _FEWEST_SYMBOLS:
        return Segments.none()
    centres, fol = foot_flat_centres(smooth, symbols), np.diff(symbols)
    centres[fol > _LONGEST_CYCLE_S * rate_hz] = np.nan
    whole = np.isfinite(centres[:-1] + centres[1:])
    if not whole.any():
        return Segments.none()
    start, stop = (centres + _HALF_FLAT * fol)[:-1][whole], (centres - _HALF_FLAT * fol)[1:][whole]
    before, after = centres[:-1][whole], centres[1:][whole]

    signals = butterworth(signals, _ORDER, _SIGNAL_CUTOFF_HZ, rate_hz)
    energies = [
        haar.energies(bin_means(signals, start[block], stop[block]).transpose(0, 2, 1))
        for block in blocks(len(start))
    ]
    return Segments.unmeasured(
        imu.start_s + before / rate_hz,
        (after - before) / rate_hz,
        haar.six_features(np.concatenate(energies)),
        np.where(share(imu.gap, before, after) > 0, LOST, 0),
    )


def foot_frame(imu: Imu) -> tuple[Floats, Floats, Floats]:
    """Forward, up and left for the whole recording. The paper glued its sensor in these axes."""
    sample = imu.moves[:: len(imu.moves) // 500 + 1]
    binned = bin_moves(imu.acc_ms2, imu.gyro_as_read_dps, imu.rate_hz, sample)
    ups = unit(binned.rest_before_ms2)
    up = unit(ups.mean(axis=0))
    forward = unit(np.cross(left_axis(binned.gyro_dps, ups).mean(axis=0), up))
    return forward, up, np.cross(up, forward)


def symbol_points(forward_ms2: Floats, rate_hz: float) -> Ints:
    """One peak a cycle: the foot's braking before it lands."""
    from scipy.signal import find_peaks

    return find_peaks(-forward_ms2, height=_SYMBOL_MS2, distance=_SHORTEST_CYCLE_S * rate_hz)[0]


def foot_flat_centres(forward_ms2: Floats, symbols: Ints) -> Floats:
    """Between symbol points, the middle of the longest stretch that varies in a small range.

    NaN where that is no longer than a fifth of the factor of length.
    """
    bounds = symbols.astype(float)
    highest = lowest = bin_means(forward_ms2[:, None], bounds[:-1], bounds[1:])[..., 0]
    small = _SMALL_RANGE * np.ptp(highest, axis=1)
    middle = np.full(len(small), np.nan)
    for width in range(2, POINTS):
        highest = np.maximum(highest[:, :-1], highest[:, 1:])
        lowest = np.minimum(lowest[:, :-1], lowest[:, 1:])
        if width > _SHORTEST_FLAT * POINTS:
            ranges = highest - lowest
            flat = ranges.min(axis=1) <= small
            middle[flat] = (ranges.argmin(axis=1)[flat] + width / 2) / POINTS
    return bounds[:-1] + middle * np.diff(bounds)
