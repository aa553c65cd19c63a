"""How much strides vary, and how one stride's time depends on those before it."""

from collections.abc import Sequence

import numpy as np

from gaitmill.signals import Floats, Missing

# Ours. The standard error of an SD from n values is 1 / √(2 (n − 1)) of it: a quarter, from 10.
FEWEST_FOR_CV = 10
# Ours. Boxes then run from 6 strides to 40; smaller ones would raise the exponent.
FEWEST_FOR_DFA = 160
_SMALLEST_BOX, _FEWEST_BOXES, _N_SIZES = 6, 4, 12
_NO_VARIATION = 1e-9  # of the mean: what rounding leaves of equal strides


def pooled_cv_pct(series: Sequence[Floats]) -> float | Missing:
    """Each series varies about its own mean, so a difference between two of them adds nothing."""
    series = [each for each in series if len(each) > 1]
    freedom = sum(len(each) - 1 for each in series)
    if freedom < FEWEST_FOR_CV - 1:
        return Missing(
            f"a CV needs {FEWEST_FOR_CV} steady strides, and one more for each further recording"
            " or leg that is pooled"
        )
    squares = sum(float(np.square(each * (len(each) / each.sum()) - 1).sum()) for each in series)
    return float(100 * (squares / freedom) ** 0.5)


def dfa_alpha(series: Sequence[Floats]) -> float | Missing:
    """The mean exponent of those series that are long enough, weighted by their lengths."""
    long = [each for each in series if len(each) >= FEWEST_FOR_DFA]
    if not long:
        return Missing(f"DFA needs {FEWEST_FOR_DFA} steady strides of one leg in one recording")
    varying = [each for each in long if each.std() > _NO_VARIATION * each.mean()]
    if not varying:
        return Missing("the stride time does not vary")
    return float(np.average([_exponent(x) for x in varying], weights=[len(x) for x in varying]))


def _exponent(values: Floats) -> float:
    """First-order detrended fluctuation analysis, with boxes laid from both ends."""
    profile = np.cumsum(values - values.mean())
    n = len(profile)
    sizes = np.unique(np.geomspace(_SMALLEST_BOX, n // _FEWEST_BOXES, _N_SIZES).round().astype(int))
    variances = []
    for size in sizes.tolist():
        used = n // size * size
        boxes = np.concatenate([profile[:used], profile[n - used :]]).reshape(-1, size)
        boxes = boxes - boxes.mean(axis=1, keepdims=True)
        time = np.arange(size) - (size - 1) / 2
        explained = np.square((boxes * time).sum(axis=1)).sum() / np.square(time).sum()
        variances.append((np.square(boxes).sum() - explained) / boxes.size)
    return float(np.polyfit(np.log(sizes), np.log(variances), 1)[0] / 2)
