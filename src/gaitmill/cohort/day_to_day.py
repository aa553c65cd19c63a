"""How much a metric from foot IMUs differs between two days, where the study has no retest."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from gaitmill.cohort.metrics import Metric
from gaitmill.signals import Floats
from gaitmill.store.schema import read_declarations

FILE = Path(__file__).with_suffix(".yaml")
SOURCE = "imu"  # of `phases_from`


@dataclass(frozen=True)
class Limit:
    """What 95 % of retests stay within: a difference, or the log of a ratio for a skewed metric."""

    size: float
    n_people: int

    def detectable(self, metric: Metric, before: Floats, after: Floats) -> Floats:
        if not _is_ratio(metric):
            return np.full(len(before), self.size)
        return np.asarray(
            before * np.abs(np.expm1(np.where(after < before, -self.size, self.size)))
        )


@cache
def shipped() -> dict[tuple[str, bool], Limit]:
    """By metric, and whether it is of one leg."""
    return {
        (name, of == "one_leg"): Limit(*own)
        for of, limits in read_declarations(FILE).items()
        for name, own in limits.items()
    }


def fitted(metric: Metric, before: Floats, after: Floats) -> Limit:
    """A row is a person, with one value or each leg's. The limit is for someone new."""
    from scipy.special import stdtrit

    differences = np.log(after / before) if _is_ratio(metric) else after - before
    n_people = int(np.isfinite(differences).any(axis=1).sum())
    spread = np.sqrt(np.square(differences[np.isfinite(differences)]).mean())
    return Limit(float(stdtrit(n_people, 0.975) * spread), n_people)


def _is_ratio(metric: Metric) -> bool:
    return metric.name.endswith(("_cv_pct", "turn_s"))
