"""The baseline, range and noise of a switch or a force sensor, where the foot steps."""

from dataclasses import dataclass

import numpy as np

from gaitmill.methods.series.rolling import median, running_quantile
from gaitmill.signals import Floats, Signal

_BLOCK_S = 4.0  # holds a swing and a stance of even the slowest walk
_SURVEY_HZ = 50.0
_QUANTILES = np.array([0.03, 0.1, 0.2, 0.8, 0.97, 0.99])
# Keeps the thresholds off the round values that a quantised signal takes, where a change of unit
# would decide by rounding.
NUDGE = 1.2345e-6
_FEWEST_BLOCK_SAMPLES = 4  # fewer cannot show both a floor and a ceiling
_LEAST_SPAN_SD = 6  # noise alone spans less than ±3 SD
_STEPPING_SPAN = 0.4  # of the typical span: a block with less holds no step
_MOST_RAISED = 0.25  # of the typical span: a baseline that stands higher was never unloaded
_FULL_SPAN = 0.75  # of the typical span: a block with more holds steps, whatever its baseline
_MOST_DRIFT = 0.6  # of the span, from block to block: with more, the range is all drift
MIDDLE_BAND = 0.3  # of the span, either side of the middle: a switch never rests there
MOST_IN_MIDDLE = 0.01  # of a switch's samples, which are caught on its edges
_FEWEST_FOR_TREND = 5  # blocks: an end is extrapolated from two smoothed ones inside it


@dataclass(frozen=True)
class Survey:
    """The blocks of a signal in which the foot steps."""

    block: int  # samples in each
    index: Floats
    baseline: Floats
    span: Floats
    is_switch: bool
    high_share: float  # of the time, above half of the span
    noise: float  # its standard deviation, as a share of the span
    floor: float  # spread of the lowest fifth of the samples, as a share of the span
    ceiling: float  # and of the highest


def surveyed(signal: Signal) -> Survey | None:
    step = max(1, int(signal.rate_hz / _SURVEY_HZ + 0.01))
    samples = signal.values[::step]
    n_blocks = max(1, int(len(signal.values) / signal.rate_hz / _BLOCK_S + 0.01))
    size = len(samples) // n_blocks
    if size < _FEWEST_BLOCK_SAMPLES:
        return None
    blocks = np.sort(samples[: n_blocks * size].reshape(n_blocks, size), axis=1)  # NaN goes last
    present = np.full(n_blocks, size)
    if np.count_nonzero(np.isnan(blocks[:, -1])):
        present -= np.isnan(blocks).sum(axis=1)
    ranks = (_QUANTILES * (present[:, None] - 1) + 0.5).astype(np.intp)
    lowest, baseline, low, high, highest, top = blocks[np.arange(n_blocks)[:, None], ranks].T
    span = top - baseline

    noise = _noise(samples)
    usable = (span > _LEAST_SPAN_SD * noise) & (2 * present >= present.max())
    if not usable.any():
        return None
    # Not the largest span, which may be a jump or an artefact; nor the median, as a long
    # recording is mostly rest.
    largest = np.sort(span[usable])[::-1]
    typical = largest[min(2 + n_blocks // 200, len(largest) // 2)] * (1 + NUDGE)
    index = (usable & (span > _STEPPING_SPAN * typical)).nonzero()[0]
    # A standing foot that sways is never unloaded, and so shows no baseline.
    raised = baseline[index] - running_quantile(baseline[index], 15, 0.15)
    index = index[(raised < _MOST_RAISED * typical) | (span[index] > _FULL_SPAN * typical)]

    baseline, span = baseline[index], span[index]
    if len(index) > 2 and median(np.abs(baseline[1:] - baseline[:-1])) > _MOST_DRIFT * median(span):
        return None  # all its range is drift
    above_middle = blocks[index] - (baseline + span * (0.5 + NUDGE))[:, None]
    n_between = np.count_nonzero(np.abs(above_middle) < MIDDLE_BAND * span[:, None])
    return Survey(
        block=size * step,
        index=index.astype(np.float64),
        baseline=_smoothed(baseline),
        span=running_quantile(span, 9),
        is_switch=bool(n_between < MOST_IN_MIDDLE * above_middle.size),
        high_share=float(np.count_nonzero(above_middle > 0) / present[index].sum()),
        noise=noise / median(span),
        floor=median((low - lowest)[index] / span),
        ceiling=median((highest - high)[index] / span),
    )


def _noise(samples: Floats) -> float:
    """The lower quartile of the changes in slope is 0.78 SD of the noise, and no edge or ramp."""
    bends = np.abs(np.diff(samples, 2))
    rank = (len(bends) - np.count_nonzero(np.isnan(bends))) // 4
    if np.count_nonzero(bends == 0) > rank:  # which is usual, and slow to sort
        return 0.0
    bends.partition(rank)
    return float(bends[rank]) / 0.78


def _smoothed(baseline: Floats) -> Floats:
    """A running median that keeps its ends where they go on with the drift."""
    smooth = running_quantile(baseline, 3)
    if len(baseline) >= _FEWEST_FOR_TREND:
        for end, inner in ((0, 1), (-1, -2)):
            trend = 3 * smooth[inner] - 2 * smooth[2 * inner - end]
            smooth[end] = sorted((baseline[end], smooth[inner], trend))[1]
        # In a drifting block, a low quantile lies below the baseline at the block's middle.
        change = np.abs(smooth[1:] - smooth[:-1])
        change = np.concatenate((change[:1], change, change[-1:]))
        smooth += 0.4 * np.minimum(change[:-1], change[1:])
    return smooth


def relative_load(values: Floats, survey: Survey) -> Floats:
    """0 at the local baseline, and 1 at the local peak load."""
    n, block = len(values), survey.block
    starts = np.arange(-(-n // block) + 1) - 0.5
    baseline = np.interp(starts, survey.index, survey.baseline)
    load = np.multiply.outer(baseline[:-1] - baseline[1:], np.arange(block) / block)
    load -= baseline[:-1, None]
    load.ravel()[:n] += values
    load *= 1 / np.interp(starts[1:] - 0.5, survey.index, survey.span)[:, None]
    return load.ravel()[:n]
