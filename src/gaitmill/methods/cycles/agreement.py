"""Agreement with another segmentation, and the sensitivity to α and β (the paper's section IV)."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np

from gaitmill.methods.cycles.params import CycleParams
from gaitmill.methods.cycles.types import Cycles
from gaitmill.signals import Floats

_ALPHAS = (0.75, 0.775, 0.8, 0.825, 0.85)
_BETAS = (1.15, 1.175, 1.2, 1.225, 1.25)
_ROUNDING_S = 1e-9  # so that a difference of exactly the tolerance matches


@dataclass(frozen=True)
class Labels:
    """One leg's cycles according to someone else. A class or a duration may be unknown."""

    start_s: Floats
    duration_s: Floats
    classes: tuple[str | None, ...]


@dataclass(frozen=True)
class Agreement:
    matching: int = 0
    total: int = 0

    def __add__(self, other: "Agreement") -> "Agreement":
        return Agreement(self.matching + other.matching, self.total + other.total)

    @property
    def pct(self) -> float | None:
        return 100 * self.matching / self.total if self.total else None


def agreement_by_cycle(cycles: Cycles, labels: Labels, tolerance_s: float) -> Agreement:
    """A labelled cycle matches if one found starts and ends with it, and has its class.

    Where none that was found has a class, as with one sensor a foot, times alone decide.
    """
    if not len(cycles.start_s):
        return Agreement(0, len(labels.start_s))
    nearest = np.searchsorted((cycles.start_s[1:] + cycles.start_s[:-1]) / 2, labels.start_s)
    late_s = cycles.start_s[nearest] - labels.start_s
    ends_late_s = np.nan_to_num(late_s + cycles.duration_s[nearest] - labels.duration_s)
    matches = np.maximum(np.abs(late_s), np.abs(ends_late_s)) <= tolerance_s + _ROUNDING_S
    if any(cycles.classes):
        pairs = zip(nearest.tolist(), labels.classes, strict=True)
        matches &= np.array([name in (None, cycles.classes[i]) for i, name in pairs], bool)
    return Agreement(len(set(nearest[matches].tolist())), len(labels.start_s))


def agreement_by_count(found: Mapping[str, int], labelled: Mapping[str, int]) -> Agreement:
    """From class counts alone: each cycle too many or too few in a class is a mismatch.

    This gives the percentages of the paper's Table I from its counts.
    """
    total = sum(found.values()) or sum(labelled.values())
    wrong = sum(abs(found.get(name, 0) - labelled.get(name, 0)) for name in {*found, *labelled})
    return Agreement(max(total - wrong, 0), total)


def agreement(cycles: Cycles, labels: Labels | Mapping[str, int], tolerance_s: float) -> Agreement:
    if isinstance(labels, Labels):
        return agreement_by_cycle(cycles, labels, tolerance_s)
    return agreement_by_count(Counter(filter(None, _counted(cycles).classes)), labels)


def unchanged(cycles: Cycles, base: Cycles) -> Agreement:
    """How many of the cycles that count in `base` are in `cycles` too."""
    return agreement_by_cycle(cycles, _counted(base), 0)


def sweep(params: CycleParams) -> list[CycleParams]:
    """The paper's ranges, one factor at a time, each with the value in use."""
    return [
        *(replace(params, alpha=alpha) for alpha in sorted({*_ALPHAS, params.alpha})),
        *(replace(params, beta=beta) for beta in _BETAS if beta != params.beta),
    ]


def _counted(cycles: Cycles) -> Labels:
    counted = np.array([reason is None for reason in cycles.excluded], bool)
    classes = tuple(compress(cycles.classes, counted))
    return Labels(cycles.start_s[counted], cycles.duration_s[counted], classes)
