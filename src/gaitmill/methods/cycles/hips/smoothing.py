"""The curve on which boundaries are sought. Deviations are measured on the unsmoothed angle."""

from dataclasses import dataclass

import numpy as np

from gaitmill.methods.angles.kept import KEPT_RATE_HZ
from gaitmill.methods.series.filters import filtered, sinc_taps
from gaitmill.methods.series.gaps import filled
from gaitmill.methods.series.rolling import running_median
from gaitmill.methods.series.sampling import sample
from gaitmill.signals import Floats, Signal

_CUTOFF_HZ = 6.0
_HALF_KERNEL_S = 0.3
_QUIET_DEG = 0.05  # less noise than this moves no boundary
_FEWEST_STRIDES = 4
_HARMONICS = 8
_BAND_HZ = 0.5
_ABOVE_NOISE = 2.0  # a band's power scatters, and would pass the noise's own by chance
_RATE_SLACK = 0.95  # a rate just short of the kept one is not worth doubling
_REGULAR_STRIDE = 0.25  # a stride further from its neighbours' median would blur the mean stride


@dataclass(frozen=True)
class Smoothed:
    angle: Signal  # with no gaps, at about 50 Hz or more
    cutoff_hz: float
    noise_deg: float  # the SD of the noise that is left in it


def low_pass(signal: Signal) -> Smoothed:
    """A windowed sinc with no delay. What it removes tells how much white noise it let through."""
    x, rate_hz = filled(signal.values), signal.rate_hz
    cutoff_hz = min(_CUTOFF_HZ, 0.35 * rate_hz)
    smooth = filtered(x, sinc_taps(cutoff_hz, rate_hz, round(_HALF_KERNEL_S * rate_hz) / rate_hz))

    removed = np.abs(x - smooth)[np.isfinite(signal.values)]
    removed_deg = 1.4826 * np.median(removed) if len(removed) else 0.0
    noise_deg = removed_deg * (cutoff_hz / (rate_hz / 2 - cutoff_hz)) ** 0.5

    angle = Signal(smooth, rate_hz, signal.start_s)
    if (factor := int(np.ceil(_RATE_SLACK * KEPT_RATE_HZ / rate_hz))) > 1:
        times_s = signal.start_s + np.arange((len(x) - 1) * factor + 1) / (rate_hz * factor)
        angle = Signal(sample(angle, times_s), rate_hz * factor, signal.start_s)
    return Smoothed(angle, cutoff_hz, noise_deg)


def denoise(smoothed: Smoothed, marks_s: Floats) -> Signal:
    """Remove the noise below the cutoff too, given the same point of each stride.

    The hip's peak is so flat that half a degree of noise moves it by a tenth of the cycle. So what
    sets a stride apart from the walk's mean stride is kept only as far as it stands above the
    noise: a Wiener filter, which leaves a clean signal as it is.
    """
    angle = smoothed.angle
    strides_s = np.diff(marks_s)
    regular = np.abs(strides_s / running_median(strides_s) - 1) < _REGULAR_STRIDE
    if smoothed.noise_deg < _QUIET_DEG or regular.sum() < _FEWEST_STRIDES:
        return angle
    phase = np.interp(angle.time_s, marks_s, np.arange(len(marks_s)), left=-1, right=-1)
    walking = np.append(regular, [False, False])[np.floor(phase).astype(np.int64)]

    rest = angle.values[walking] - angle.values[walking].mean()
    turn = np.exp(2j * np.pi * phase[walking])
    harmonic = np.ones_like(turn)
    for _ in range(_HARMONICS):
        harmonic *= turn
        rest -= 2 * (np.mean(rest * harmonic.conj()) * harmonic).real

    n_padded = 1 << len(phase).bit_length()
    apart = np.zeros(n_padded)
    apart[: len(phase)][walking] = rest
    spectrum = np.fft.rfft(apart)
    band = (np.fft.rfftfreq(n_padded, 1 / angle.rate_hz) / _BAND_HZ).astype(np.int64)
    power = np.bincount(band, np.abs(spectrum) ** 2) / np.bincount(band)
    noise_power = len(rest) * smoothed.noise_deg**2 * angle.rate_hz / 2 / smoothed.cutoff_hz
    floor = _ABOVE_NOISE * noise_power
    noise = np.fft.irfft(spectrum * (floor / np.maximum(power, floor))[band])
    return Signal(angle.values - noise[: len(phase)], angle.rate_hz, angle.start_s)
