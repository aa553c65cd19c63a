"""The rhythm of walking in signals whose rate is not known. All lengths are in samples."""

import numpy as np

from gaitmill.signals import Floats

USUAL_STRIDE_S = 1.1  # stands in for the rate where only shares of a stride matter
_LEAST_PROMINENCE = 0.25  # of the autocorrelation's peak; noise stays under 0.1
_AS_GOOD = 0.6  # of the best peak: the first such is the stride, and later ones its multiples
_SHORTEST_STRIDE = 4
_ACTIVE = 0.5  # of the range in the liveliest strides


def stride_of(signals: Floats) -> int | None:
    """After how many samples the columns repeat; None if they do not."""
    from scipy.fft import next_fast_len
    from scipy.signal import find_peaks

    signals = signals.reshape(len(signals), -1)
    signals = np.clip(signals, *np.quantile(signals, (0.005, 0.995), axis=0))
    size = next_fast_len(2 * len(signals))
    power = np.zeros(size // 2 + 1)
    for each in signals.T:
        power += np.abs(np.fft.rfft(each - each.mean(), size)) ** 2
    likeness = np.fft.irfft(power, size)[: len(signals) * 2 // 3]
    if not (len(likeness) and likeness[0] > 0):
        return None
    likeness /= likeness[0]
    peaks = find_peaks(likeness, height=0)[0]
    peaks = peaks[peaks >= _SHORTEST_STRIDE]
    rise = likeness[peaks] - np.minimum.accumulate(likeness)[peaks]
    good = (rise >= _LEAST_PROMINENCE) & (likeness[peaks] >= _LEAST_PROMINENCE / 2)
    if not good.any():
        return None
    peaks = peaks[good]
    first = peaks[likeness[peaks] >= _AS_GOOD * likeness[peaks].max()][0]
    near = peaks[(peaks >= first) & (peaks < 1.4 * first)]  # noise puts small peaks on its flank
    return int(near[likeness[near].argmax()])


def walked(values: Floats, stride: int) -> Floats:
    """Stretches a stride long, one a row, without those of standing or sitting."""
    rows = values[: len(values) // stride * stride].reshape(-1, stride)
    ranges = np.ptp(rows, axis=1)
    return np.asarray(rows[ranges >= _ACTIVE * np.quantile(ranges, 0.95)])


def shares(values: Floats, stride: int) -> Floats:
    """As `walked`, with each row from 0 at its least to 1 at its most."""
    rows = walked(values, stride)
    rows = rows - rows.min(axis=1, keepdims=True)
    return np.asarray(rows / np.maximum(rows.max(axis=1, keepdims=True), np.finfo(float).tiny))


def likeness(one: Floats, other: Floats) -> float:
    """Their correlation, or 0 where one is constant."""
    n_rows = min(len(one), len(other))
    return float(np.nan_to_num(np.corrcoef(one[:n_rows], other[:n_rows])[0, 1]))
