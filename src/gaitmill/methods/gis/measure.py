"""A leg's 18 parameters from its cycles, and the same again for each bootstrap resample."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import compress

import numpy as np
from numpy.typing import NDArray

from gaitmill.methods.contact.types import TYPICAL
from gaitmill.methods.curves.cutting import N_POINTS, Curves
from gaitmill.methods.curves.pooling import Pooled, pool_by_class
from gaitmill.methods.cycles.classes import reference_cycles
from gaitmill.methods.cycles.types import Leg
from gaitmill.methods.gis.inputs import GP_PARAMETERS, Part
from gaitmill.methods.knee.parameters import jk_parameters, summarise_curves
from gaitmill.methods.knee.params import Windows
from gaitmill.methods.spatiotemporal.metrics import class_metrics
from gaitmill.signals import Floats, Missing

MIN_BOOTSTRAP_CYCLES = 5

_BLOCK = 1 << 20  # cycles drawn at a time, which bounds the memory for a day-long recording


@dataclass(frozen=True)
class Measured:
    """One part's parameters, for one leg."""

    values: dict[str, float | Missing]
    n_cycles: int | None = None
    resampled: dict[str, Floats] = field(default_factory=dict)  # NaN where a resample has none


@dataclass(frozen=True)
class Bootstrap:
    """Cycles are drawn with replacement. The draws depend only on this and on their number."""

    resamples: int = 0
    seed: tuple[int, ...] = (0,)

    def suits(self, n_cycles: int) -> bool:
        return self.resamples > 0 and n_cycles >= MIN_BOOTSTRAP_CYCLES

    def sums(self, by_cycle: Floats) -> Floats:
        """The sum of each column (a row in the result) over each resample of the rows."""
        n = len(by_cycle)
        blocks = _kept_counts(self, n) if n * self.resamples <= _BLOCK else _counts(self, n)
        return np.concatenate([block.astype(np.float64) @ by_cycle for block in blocks]).T


def measure_leg(
    walks: Sequence[tuple[Leg, Curves | Missing]], windows: Windows, bootstrap: Bootstrap
) -> dict[Part, Measured | Missing]:
    """Pool a leg's cycles and knee curves. Both parts get the same resamples of them."""
    knee = pool_by_class(walks)
    return {
        "gp": _gait_phases([leg for leg, _ in walks], bootstrap),
        "jk": knee if isinstance(knee, Missing) else _joint_kinematics(knee, windows, bootstrap),
    }


def _gait_phases(legs: list[Leg], bootstrap: Bootstrap) -> Measured:
    whole = [leg for leg in legs if leg.counted_classes and "time" not in leg.why_missing]
    legs = whole or legs  # A walk that lacks some of the parameters gives none of them.
    metrics = class_metrics(legs)
    values = {name: v for name in GP_PARAMETERS if isinstance(v := metrics[name], float | Missing)}
    n_cycles = sum(int(np.count_nonzero(leg.counted)) for leg in legs)
    reference = metrics["reference_class"]
    if not isinstance(reference, str) or not bootstrap.suits(n_cycles):
        return Measured(values, n_cycles)
    by_cycle = np.concatenate([_terms(leg, reference) for leg in legs])
    h, f, p, s, stride_s, n, support, n_support, atypical, forefoot, n_classed = bootstrap.sums(
        by_cycle
    )
    with np.errstate(invalid="ignore"):
        shares = (100 * atypical / n_classed, 100 * forefoot / np.maximum(atypical, 1))
        means = (h / n, f / n, p / n, s / n, 60 * n / stride_s, support / n_support)
    return Measured(values, n_cycles, dict(zip(GP_PARAMETERS, means + shares, strict=True)))


def _terms(leg: Leg, reference: str) -> Floats:
    """What each cycle that counts adds to the sums behind the GP parameters."""
    chosen = reference_cycles(leg, reference)[leg.counted]
    classes = list(compress(leg.classes, leg.counted.tolist()))
    support = leg.double_support_pct[leg.counted]
    terms = np.empty((len(classes), 11))
    terms[:, :4] = leg.phase_pct[leg.counted]
    terms[:, 4] = leg.duration_s[leg.counted]
    terms[:, 5] = 1
    terms[:, 7] = known = ~np.isnan(support)
    terms[:, 6] = np.where(known, support, 0)
    terms[~chosen, :8] = 0
    terms[:, 8] = [name is not None and name != TYPICAL for name in classes]
    terms[:, 9] = [name is not None and name[0] == "P" for name in classes]
    terms[:, 10] = [name is not None for name in classes]
    terms[~leg.in_shares[leg.counted], 8:] = 0
    return terms


def _joint_kinematics(knee: Pooled, windows: Windows, bootstrap: Bootstrap) -> Measured:
    summary = summarise_curves(knee.of(knee.reference), windows)
    if not bootstrap.suits(summary.n_cycles):
        return Measured(summary.parameters, summary.n_cycles)
    chosen = knee.rows(knee.reference)[:, None]
    deviation = np.where(chosen, knee.curves - summary.mean_deg, 0)
    sums = bootstrap.sums(np.hstack([chosen, deviation, deviation**2])).T
    n, total, squares = np.split(sums, [1, 1 + N_POINTS], axis=1)
    n = np.where(n > 1, n, np.nan)
    sd = np.sqrt(np.maximum(squares - total**2 / n, 0) / (n - 1))
    resampled = jk_parameters(summary.mean_deg + np.nan_to_num(total / n), sd, windows)
    return Measured(summary.parameters, summary.n_cycles, resampled)


def _counts(bootstrap: Bootstrap, n: int) -> Iterator[NDArray[np.uint8]]:
    """How often each of `n` cycles is drawn, a row for each resample, in blocks of rows."""
    rng = np.random.default_rng(bootstrap.seed)
    step = max(1, _BLOCK // n)
    for first in range(0, bootstrap.resamples, step):
        rows = min(step, bootstrap.resamples - first)
        drawn = rng.integers(n, size=(rows, n)) + n * np.arange(rows)[:, None]
        yield np.bincount(drawn.ravel(), minlength=rows * n).reshape(rows, n).astype(np.uint8)


@lru_cache(maxsize=128)
def _kept_counts(bootstrap: Bootstrap, n: int) -> tuple[NDArray[np.uint8], ...]:
    """An archive's walks have few distinct numbers of cycles, and drawing is the slow step."""
    return tuple(_counts(bootstrap, n))
