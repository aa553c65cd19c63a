"""Finds where the feet leave the walk's own rhythm, as they do in a turn. All of this is ours.

Every limit is a multiple of the walk's own spread, so a walk that is irregular throughout keeps
its strides, and its variability.
"""

import numpy as np

from gaitmill.methods.series.rolling import running_quantile
from gaitmill.signals import Bools, Floats, Ints, spans

FEWEST_STRIDES = 20  # of both feet: fewer show no spread to judge by
_FEWEST_FOR_MEDIAN = 5

# In robust SDs. A stretch has a stride that is far off, others that are off, and shoulders.
_FAR_OFF, _OFF, _SHOULDER = 3.0, 2.0, 1.0
_LONGEST_SHOULDER = 2  # strides of each foot, in which the walker slows down or speeds up
_SLOWED = 2.5  # the mean of three strides in a row, in its own SDs: 6 in 1,000 by chance
# Healthy adults vary by this much (Frenkel-Toledo et al. 2005), so less is no departure.
_LEAST_SD, _LEAST_SWING_SD = 0.02, 0.03
_ONE_STRIDE = (0.8, 1.2)  # of the usual time: α and β of Agostini et al. 2014
_LONE_OFF = 4.0  # SDs, for a stride outside those limits whose neighbours keep the rhythm
_USUAL_OVER = 40  # strides of each foot: several times as long as a turn
_PASSES = 3  # each takes the usual time and the spread from what the one before kept

# The spread is from the smallest 70 % of the deviations. Unlike their median it does not jump
# where times are whole samples. In a normal distribution their mean is this many SDs.
_CORE, _CORE_MEAN = 0.7, 0.4736


def out_of_rhythm(duration_s: Floats, foot: Ints, unsteady: Bools) -> Bools:
    """Takes all strides of a walk in order of time, and those that are known to be unsteady."""
    logs = np.log(duration_s)
    if np.count_nonzero(~unsteady) < FEWEST_STRIDES:
        if np.count_nonzero(~unsteady) < _FEWEST_FOR_MEDIAN:
            return unsteady
        return unsteady | _no_single_stride(logs - np.median(logs[~unsteady]))

    feet = [foot == each for each in np.unique(foot)]
    index, window = np.arange(len(logs)), 2 * len(feet) + 1
    # One long step lengthens a stride of each foot. That is no turn, and may be the disease.
    several = len(feet) + 1
    found = unsteady
    for _ in range(_PASSES):
        kept = ~found
        usual = running_quantile(logs[kept], _USUAL_OVER * len(feet) + 1)
        deviation = logs - np.interp(index, index[kept], usual)
        z = deviation.copy()
        for own in feet:
            z[own] /= _spread(deviation[own & kept if (own & kept).any() else own])
        mean = np.convolve(deviation, np.full(window, 1 / window), "same")
        slow = z > _SHOULDER
        slowed = slow & (mean > _SLOWED * _spread(mean[kept]))
        slowed &= np.convolve(slow, np.ones(window), "same") >= several
        cores = unsteady | _stretches(np.abs(z), several) | slowed
        now = _grown(cores, slow, _LONGEST_SHOULDER * len(feet))
        now |= _no_single_stride(deviation) & (np.abs(z) > _LONE_OFF)
        if (now == found).all() or np.count_nonzero(~now) < _FEWEST_FOR_MEDIAN:
            break
        found = now
    return found


def odd_swings(swing_s: Floats) -> Bools:
    """One foot's swings that are far from its usual, as in a pivot that keeps the stride time."""
    odd, known = np.zeros(len(swing_s), bool), swing_s > 0
    if 2 * np.count_nonzero(known) >= FEWEST_STRIDES:
        logs = np.log(swing_s[known])
        deviation = logs - running_quantile(logs, _USUAL_OVER + 1)
        odd[known] = np.abs(deviation) > _LONE_OFF * max(_spread(deviation), _LEAST_SWING_SD)
    return odd


def _stretches(size: Floats, fewest: int) -> Bools:
    """Several strides that are off, with at most one between any two, and one of them far off.

    At an end of the recording, the rest of such a stretch may not have been recorded.
    """
    off = size > _OFF
    joined = off.copy()
    joined[1:-1] |= off[:-2] & off[2:]
    found = np.zeros(len(size), bool)
    far_off = (size > _FAR_OFF).tolist()
    for first, end in spans(joined).tolist():
        at_an_end = first < fewest - 1 or end > len(size) - fewest + 1
        if any(far_off[first:end]) and (at_an_end or off[first:end].sum() >= fewest):
            found[first:end] = True
    return found


def _grown(cores: Bools, slow: Bools, steps: int) -> Bools:
    """The cores, with up to this many slow strides in a row on either side."""
    for _ in range(steps):
        beside = np.zeros(len(cores), bool)
        beside[:-1] = cores[1:]
        beside[1:] |= cores[:-1]
        cores = cores | slow & beside
    return cores


def _no_single_stride(deviation: Floats) -> Bools:
    shortest, longest = np.log(_ONE_STRIDE)
    return (deviation < shortest) | (deviation > longest)


def _spread(deviation: Floats) -> float:
    core = np.sort(np.abs(deviation))[: int(_CORE * len(deviation)) + 1]
    return max(float(core.sum()) / len(core) / _CORE_MEAN, _LEAST_SD)
