"""From a knee angle to one curve for each cycle."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from gaitmill.errors import RecordingError
from gaitmill.methods.knee.params import KneeFilter
from gaitmill.methods.short_arrays import reflected_odd
from gaitmill.signals import Bools, Floats, Signal, spans

N_POINTS = 101  # 0, 1, ... 100 % of the cycle

Curves = NDArray[np.float32]  # a row for each cycle; all NaN where the angle has a gap in it

_KEPT_RATE_HZ = 100.0  # at least; far above what the filter passes
_MIN_RATE_HZ = 20.0
_MIN_RANGE_DEG = 2.0
_ROUNDING = 1e-9  # so that a gap of exactly the limit is bridged


@dataclass(frozen=True)
class Filtered:
    """A low-passed angle, thinned to under 200 Hz. Gaps that were not bridged are NaN."""

    angle_deg: NDArray[np.float32]
    rate_hz: float
    start_s: float


def fir_taps(rate_hz: float, params: KneeFilter) -> Floats:
    """A Hamming-windowed sinc of the same length in seconds at any rate, centred on a sample."""
    half_s = params.length_ms / 2000
    half = int(half_s * rate_hz + 1e-9)
    if half == 0 or 2 * params.cutoff_hz >= rate_hz:
        return np.ones(1)
    time_s = np.arange(-half, half + 1) / rate_hz
    taps = np.sinc(2 * params.cutoff_hz * time_s) * (0.54 + 0.46 * np.cos(np.pi * time_s / half_s))
    return taps / taps.sum()


def low_pass(angle: Signal, params: KneeFilter) -> Filtered:
    """The paper's FIR filter, with no delay. Raises `RecordingError` for an unusable angle."""
    values = angle.values
    missing = ~np.isfinite(values)
    has_gaps = bool(missing.any())
    _check(values[~missing] if has_gaps else values, angle.rate_hz)
    if has_gaps:
        known = np.flatnonzero(~missing)
        values = values.copy()
        values[missing] = np.interp(np.flatnonzero(missing), known, values[known])
    taps = fir_taps(angle.rate_hz, params)
    step = max(1, int(angle.rate_hz / _KEPT_RATE_HZ))
    padded = reflected_odd(values, len(taps) // 2)
    smooth = np.einsum("ij,j->i", sliding_window_view(padded, len(taps))[::step], taps)
    if has_gaps:
        unbridged = _long_gaps(missing, params.max_gap_ms / 1000 * angle.rate_hz)
        smooth[np.logical_or.reduceat(unbridged, np.arange(0, len(values), step))] = np.nan
    return Filtered(smooth.astype(np.float32), angle.rate_hz / step, angle.start_s)


def normalise_cycles(knee: Filtered, start_s: Floats, duration_s: Floats) -> Curves:
    """Each cycle at `N_POINTS` even steps, from its contact to the next."""
    last = len(knee.angle_deg) - 1
    first_at = (start_s - knee.start_s) * knee.rate_hz
    last_at = first_at + duration_s * knee.rate_hz
    at = np.linspace(first_at, last_at, N_POINTS, axis=1)
    curves = np.interp(at, np.arange(last + 1), knee.angle_deg).astype(np.float32)
    # Contacts have their own clock, so a cycle may overhang the angle by up to a sample.
    outside = (first_at < -1) | (last_at > last + 1)
    curves[outside | np.isnan(curves).any(axis=1)] = np.nan
    return curves


def _check(known: Floats, rate_hz: float) -> None:
    if rate_hz < _MIN_RATE_HZ:
        raise RecordingError(
            f"the knee angle has {rate_hz:g} samples a second, too few to find its peaks; check"
            f" the rate, or record at {_MIN_RATE_HZ:g} Hz or more"
        )
    if len(known) < 2:
        raise RecordingError("the knee angle has no samples; check the sensor and the export")
    if np.ptp(known) < _MIN_RANGE_DEG:
        raise RecordingError(
            f"the knee angle moves by under {_MIN_RANGE_DEG:g}°; check the sensor, and that the"
            " layout gives its unit"
        )


def _long_gaps(missing: Bools, max_samples: float) -> Bools:
    """Missing samples in a run that is too long to bridge, or at either end."""
    starts, ends = spans(missing).T
    lengths = ends - starts
    too_long = (lengths > max_samples + _ROUNDING) | (starts == 0) | (ends == len(missing))
    result = missing.copy()
    result[missing] = np.repeat(too_long, lengths)
    return result
