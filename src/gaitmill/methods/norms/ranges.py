"""A healthy range as a prediction interval: where the next healthy person's value will lie.

Student's t widens it for few people and few labs. For few strides, it is fitted again to excerpts
of the same walks.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Annotated

import numpy as np
from annotated_types import Ge, Gt
from numpy.typing import ArrayLike

from gaitmill.checking import Number, Whole
from gaitmill.methods.norms.distribution import Distribution
from gaitmill.signals import Floats

COVERAGE = 0.95
FEWEST_PEOPLE = 3

# Ours: the share of the variance between healthy people that is their lab's. One lab's people then
# tell less than as many strangers would (Kish's design effect), however many there are.
_LAB_SHARE = 0.2
_LEAST_FOR_LOG = 0.1  # a smaller score, deviation or CV is as good as 0, and would rule the SD
_SAME_LENGTH = 0.8  # excerpts with more than this share of the strides tell nothing further


@dataclass(frozen=True)
class Value:
    """One session's or leg's value of a metric."""

    person: str
    value: float
    strides: int
    lab: str | None = None  # None where the range serves their own lab alone


@dataclass(frozen=True)
class Spread:
    """The healthy values in walks of one length, on the metric's normal scale."""

    strides: Annotated[Number, Ge(1)]  # the median, behind one value
    n_people: Annotated[Whole, Ge(FEWEST_PEOPLE)]
    n_effective: Annotated[Number, Gt(1)]  # as many people, each from another lab, tell as much
    mean: Number
    sd: Annotated[Number, Ge(0)]


@dataclass(frozen=True)
class HealthyRange:
    spreads: tuple[Spread, ...]  # by rising length; the last is of the whole walks
    basis: str = ""  # the rules, norms or method behind the values; it holds for no others


@dataclass(frozen=True)
class Verdict:
    percentile: float
    outside: bool
    low: float | None  # None where no value is too low
    median: float
    high: float
    n_people: int


def fit_range(
    metric: Distribution, by_length: Sequence[Sequence[Value]], basis: str = ""
) -> HealthyRange | None:
    """From the values of ever longer excerpts, and last of the whole walks. None for too few."""
    *shorter, whole = (_spread(metric, values) for values in by_length)
    if whole is None:
        return None
    spreads = [whole]
    for spread in reversed(shorter):
        if spread and spread.strides < _SAME_LENGTH * spreads[0].strides:
            spreads.insert(0, spread)
    return HealthyRange(tuple(spreads), basis)


def judge(
    metric: Distribution,
    healthy: HealthyRange,
    value: float,
    strides: int,
    size_factor: float = 1.0,
) -> Verdict:
    from scipy.special import stdtr

    # Sampling error goes as 1 / √strides. Beyond the lengths that were fitted, the nearest holds.
    whole = healthy.spreads[-1]
    at, known = -(max(strides, 1) ** -0.5), [-(each.strides**-0.5) for each in healthy.spreads]
    mean = float(np.interp(at, known, [each.mean for each in healthy.spreads]))
    sd = max(float(np.interp(at, known, [each.sd for each in healthy.spreads])), whole.sd)
    n = whole.n_effective
    width = max(sd, metric.least_sd) * (1 + 1 / n) ** 0.5

    def limit(share: float) -> float:
        return size_factor * _from_normal(metric, mean + width * _t_quantile(n - 1, share))

    tail = (1 - COVERAGE) / (2 if metric.two_sided else 1)
    low, high = limit(tail) if metric.two_sided else None, limit(1 - tail)
    share = stdtr(n - 1, (_to_normal(metric, value / size_factor) - mean) / width)
    outside = value > high or (low is not None and value < low)
    return Verdict(100 * float(share), outside, low, limit(0.5), high, whole.n_people)


@lru_cache(maxsize=1024)
def _t_quantile(freedom: float, share: float) -> float:
    from scipy.special import stdtrit

    return float(stdtrit(freedom, share))


def design_effect(n_people: int) -> float:
    """How many people of a lab with so many tell as much as one stranger."""
    return 1 + _LAB_SHARE * (n_people - 1)


def _spread(metric: Distribution, values: Sequence[Value]) -> Spread | None:
    """A person counts once, however many their sessions and legs. The SD is that of one value."""
    sessions = Counter(each.person for each in values)
    if len(sessions) < FEWEST_PEOPLE:
        return None
    people = Counter({each.person: each.lab for each in values}.values())
    effect = {lab: design_effect(n) if lab else 1.0 for lab, n in people.items()}
    weights = np.array([1 / sessions[each.person] / effect[each.lab] for each in values])
    normal, n = _to_normal(metric, [each.value for each in values]), float(weights.sum())
    mean = np.average(normal, weights=weights)
    sd = np.sqrt(np.average((normal - mean) ** 2, weights=weights) * n / (n - 1))
    strides = max(float(np.median([each.strides for each in values])), 1.0)
    return Spread(strides, len(sessions), *(round(float(x), 4) for x in (n, mean, sd)))


def _to_normal(metric: Distribution, values: ArrayLike) -> Floats:
    if metric.scale == "log":
        return np.log(np.maximum(values, _LEAST_FOR_LOG))
    return np.sqrt(values) if metric.scale == "root" else np.asarray(values, float)


def _from_normal(metric: Distribution, value: float) -> float:
    if metric.scale == "log":
        return float(np.exp(value))
    return value if metric.signed else max(value, 0.0) ** (2 if metric.scale == "root" else 1)
