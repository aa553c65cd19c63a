"""Metrics of any number of legs' walks, pooled by their cycles and averaged within one class."""

from collections import Counter
from collections.abc import Sequence
from itertools import compress

import numpy as np

from gaitmill.methods.contact.types import TYPICAL, Leg
from gaitmill.signals import Bools, Floats, Missing

Metrics = dict[str, float | int | str | bool | Missing]

# With fewer HFPS cycles than either of these, their means would not describe the leg.
FEW_CYCLES = 5
FEW_SHARE = 0.1

_ONE_SENSOR = Missing("heel and forefoot contact are not known apart")
_PART_OF_FOOT = Missing("only the heel or only the forefoot has a working sensor")
_ONE_FOOT = Missing("the contact of both feet is not known during these cycles")
_NO_CYCLE = Missing("no whole cycle of walking")
_BY_CLASS = ("reference_class", "atypical_pct", "forefoot_pct", "h_pct", "f_pct", "p_pct")
_TIMING = ("s_pct", "stance_pct", "stride_s", "cadence_cpm", "double_support_pct", "stride_cv_pct")
_FEWEST_FOR_CV = 3  # cycles: the SD of two is only their difference


def class_counts(legs: Sequence[Leg]) -> Counter[str]:
    """How many cycles of each class count, over all of `legs`."""
    counts: Counter[str] = Counter()
    for leg in legs:
        counts.update(filter(None, compress(leg.cycles.classes, leg.counted.tolist())))
    return counts


def reference_class(legs: Sequence[Leg]) -> str | None:
    """The class to average within: HFPS, or the most frequent where there are no or few HFPS.

    None where no cycle has a class, as with one sensor a foot.
    """
    return _reference(class_counts(legs))


def _reference(counts: Counter[str]) -> str | None:
    if counts[TYPICAL] >= max(FEW_CYCLES, FEW_SHARE * counts.total()):
        return TYPICAL
    return min(counts, key=lambda name: (-counts[name], name != TYPICAL, name), default=None)


def reference_cycles(leg: Leg, reference: str | None) -> Bools:
    """Which of a leg's cycles count, and are of the class that `reference_class` gave."""
    return leg.counted & np.array([name == reference for name in leg.cycles.classes], dtype=bool)


def pooled_metrics(legs: Sequence[Leg]) -> Metrics:
    """The contact columns of `leg_metrics`, for one walk or for several taken together."""
    counts = class_counts(legs)
    n_cycles = sum(int(np.count_nonzero(leg.counted)) for leg in legs)
    metrics: Metrics = {
        "n_cycles": n_cycles,
        "n_excluded": sum(len(leg.counted) for leg in legs) - n_cycles,
        "phases_estimated": any(leg.estimated for leg in legs),
        "n_reference_cycles": 0,
    }
    if not n_cycles:
        return metrics | dict.fromkeys(_BY_CLASS + _TIMING, _NO_CYCLE)

    reference = _reference(counts)
    chosen = [(leg, reference_cycles(leg, reference)) for leg in legs]
    stride_s = np.concatenate([leg.cycles.duration_s[rows] for leg, rows in chosen])
    support = np.concatenate([leg.double_support_pct[rows] for leg, rows in chosen])
    h, f, p, s = np.concatenate([leg.phase_pct[rows] for leg, rows in chosen]).T
    swing = _mean(s, _PART_OF_FOOT)
    n = len(stride_s)
    mean_s = float(stride_s.sum()) / n
    metrics |= {
        "n_reference_cycles": n,
        "s_pct": swing,
        "stance_pct": swing if isinstance(swing, Missing) else 100 - swing,
        "stride_s": mean_s,
        "cadence_cpm": 60 / mean_s,
        "double_support_pct": _mean(support, _ONE_FOOT),
        "stride_cv_pct": 100 * float(np.square(stride_s - mean_s).sum() / (n - 1)) ** 0.5 / mean_s
        if n >= _FEWEST_FOR_CV
        else Missing("fewer than 3 cycles of one class"),
    }
    if reference is None:
        return metrics | dict.fromkeys(_BY_CLASS, _ONE_SENSOR)

    atypical = counts.total() - counts[TYPICAL]
    forefoot = sum(count for name, count in counts.items() if name.startswith("P"))
    return metrics | {
        "reference_class": reference,
        "atypical_pct": 100 * atypical / counts.total(),
        "forefoot_pct": 100 * forefoot / atypical if atypical else Missing("no atypical cycle"),
        "h_pct": _mean(h, _ONE_SENSOR),
        "f_pct": _mean(f, _ONE_SENSOR),
        "p_pct": _mean(p, _ONE_SENSOR),
    }


def _mean(values: Floats, otherwise: Missing) -> float | Missing:
    known = values[~np.isnan(values)]
    return float(known.sum()) / len(known) if len(known) else otherwise


def asymmetry(left: Metrics, right: Metrics) -> Metrics:
    """Unsigned differences between two legs' `pooled_metrics`."""
    result: Metrics = {}
    for part, share in (("stance", "stance_pct"), ("swing", "s_pct")):
        a, b = (_seconds(leg, share) for leg in (left, right))
        result[f"{part}_asymmetry_pct"] = (
            200 * abs(a - b) / (a + b) if a and b else Missing(f"needs {part} times of both legs")
        )
    first, second = left.get("atypical_pct"), right.get("atypical_pct")
    result["atypical_asymmetry_pct"] = (
        abs(first - second)
        if isinstance(first, float) and isinstance(second, float)
        else Missing("needs classes of both legs")
    )
    return result


def _seconds(metrics: Metrics, share: str) -> float | None:
    pct, stride_s = metrics.get(share), metrics.get("stride_s")
    return pct * stride_s / 100 if isinstance(pct, float) and isinstance(stride_s, float) else None
