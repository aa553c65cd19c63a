"""A linear mixed model of repeated measures: fixed effects, and a random level for each person.

statsmodels estimates the variances, by REML. Its own intervals are normal ones, which are too
narrow for a small study, and they take everyone to change alike. So the errors here are
cluster-robust (CR2), with the degrees of freedom of Bell and McCaffrey 2002.
"""

import math
import warnings
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gaitmill.signals import Bools, Floats

# statsmodels takes about a second for 1,000 people, and a study has dozens of outcomes. So in a
# large group, an even sample gives the ratio of the two variances. Everyone counts in the effects.
_LARGE_GROUP, _SAMPLE = 100, 40
_OPTIMISERS = ("bfgs", "powell")  # The first is quick, and the second copes with a variance of 0.
_LEAST_START = 0.05
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Effect:
    value: float
    standard_error: float
    degrees_of_freedom: float

    def __sub__(self, other: "Effect") -> "Effect":
        """Of two independent effects, by Welch and Satterthwaite."""
        variance = self.standard_error**2 + other.standard_error**2
        parts = (one.standard_error**4 / one.degrees_of_freedom for one in (self, other))
        return Effect(self.value - other.value, math.sqrt(variance), variance**2 / sum(parts))

    def tested(self, name: str) -> dict[str, float]:
        from scipy.special import stdtr, stdtrit

        margin = float(stdtrit(self.degrees_of_freedom, 0.975)) * self.standard_error
        p = 2 * float(stdtr(self.degrees_of_freedom, -abs(self.value) / self.standard_error))
        low, high = self.value - margin, self.value + margin
        return {name: self.value, f"{name}_low": low, f"{name}_high": high, "p_value": p}


@dataclass(frozen=True)
class Fit:
    """By generalised least squares. Arrays are by person and visit, with 0 for a missed one."""

    coefficients: Floats
    _terms: Floats  # whitened, with a last axis for the coefficients
    _residuals: Floats  # whitened
    _inverse: Floats  # of the terms' cross-products
    _seen: Bools

    def effect(self, weights: Floats, *, robust: bool) -> Effect:
        """Of a weighted sum of the coefficients that differs within people."""
        value, direction = float(weights @ self.coefficients), self._inverse @ weights
        n, (n_people, _, n_terms) = int(self._seen.sum()), self._terms.shape
        variance = float((self._residuals**2).sum()) / (n - n_terms) * float(weights @ direction)
        if robust:
            shares = self._adjusted_terms @ direction
            sandwich = float(((shares * self._residuals).sum(axis=1) ** 2).sum())
            if sandwich > _ROUNDING * variance:
                return Effect(value, math.sqrt(sandwich), self._degrees_of_freedom(shares))
        return Effect(value, math.sqrt(variance), n - n_people - n_terms + 1)

    @cached_property
    def _adjusted_terms(self) -> Floats:
        leverage = self._terms @ self._inverse @ self._terms.mT
        sizes, axes = np.linalg.eigh(np.eye(leverage.shape[1]) - leverage)
        roots = np.where(sizes > _ROUNDING, sizes, np.inf) ** -0.5
        return np.asarray((axes * roots[:, None]) @ axes.mT @ self._terms)

    def _degrees_of_freedom(self, shares: Floats) -> float:
        own = (shares**2).sum(axis=1)
        shared = np.einsum("pv,pvt->pt", shares, self._terms) @ np.linalg.cholesky(self._inverse)
        lengths = (shared**2).sum(axis=1)
        squares = own @ own - 2 * own @ lengths + ((shared.T @ shared) ** 2).sum()
        return float((own.sum() - lengths.sum()) ** 2 / squares)


def within_people(values: Floats, terms: Floats) -> tuple[int, bool]:
    """The rank of the terms within people, and whether the values vary beyond them there."""
    y, x = _whitened(values, terms, math.inf)
    flat = x.reshape(y.size, -1)
    fitted, _, rank, _ = np.linalg.lstsq(flat, y.ravel(), rcond=_ROUNDING)
    scale = np.nanmax(np.abs(values))
    return int(rank), bool(np.abs(y.ravel() - flat @ fitted).max() > _ROUNDING * scale)


def fit(values: Floats, terms: Floats) -> Fit | None:
    """`values` are by person and visit, with NaN for a missed one. None if it does not converge."""
    # Sorted, so that no sum depends on the subjects' names.
    order = np.lexsort([*terms.reshape(len(terms), -1).T, *values.T[::-1]])
    values, terms = values[order], terms[order]
    if (ratio := _variance_ratio(values, terms)) is None:
        return None
    y, x = _whitened(values, terms, ratio)
    inverse = np.linalg.inv(np.einsum("pvs,pvt->st", x, x))
    coefficients = inverse @ np.einsum("pvt,pv->t", x, y)
    return Fit(coefficients, x, y - x @ coefficients, inverse, ~np.isnan(values))


def _whitened(values: Floats, terms: Floats, ratio: float) -> tuple[Floats, Floats]:
    """Less the share of each person's mean that leaves their errors independent."""
    seen = ~np.isnan(values)
    n = seen.sum(axis=1, keepdims=True)
    share = (1 - (1 + n * ratio) ** -0.5) / n
    y, x = np.where(seen, values, 0), terms * seen[..., None]
    y = (y - share * y.sum(axis=1, keepdims=True)) * seen
    return y, (x - share[..., None] * x.sum(axis=1, keepdims=True)) * seen[..., None]


def _variance_ratio(values: Floats, terms: Floats) -> float | None:
    """That between people, to that within them."""
    from statsmodels.regression.mixed_linear_model import MixedLM, MixedLMParams

    if len(values) > _LARGE_GROUP:
        returning = np.flatnonzero((~np.isnan(values)).sum(axis=1) > 1)
        places = (np.arange(_SAMPLE) + 0.5) * len(returning) / _SAMPLE
        sample = returning[np.unique(places.astype(int))]
        values, terms = values[sample], terms[sample]
    people, visits = np.nonzero(~np.isnan(values))
    y = values[people, visits]
    # Only the space that the terms span matters, and a sample may lack a visit.
    axes, sizes, _ = np.linalg.svd(terms[people, visits], full_matrices=False)
    spanned = axes[:, sizes > _ROUNDING * sizes[0]] * math.sqrt(len(y))
    model = MixedLM((y - y.mean()) / (y.std() or 1), spanned, people)
    start = MixedLMParams.from_components(
        np.zeros(spanned.shape[1]), cov_re=np.array([[_rough_ratio(values)]])
    )
    for method in _OPTIMISERS:
        with warnings.catch_warnings(), suppress(np.linalg.LinAlgError):
            # It warns of a variance near 0, which is a fair result. Its import overrides filters.
            warnings.simplefilter("ignore")
            found = model.fit(start.copy(), method=method)
            if found.converged and math.isfinite(found.llf):
                return float(np.asarray(found.cov_re_unscaled).item())
    return None


def _rough_ratio(values: Floats) -> float:
    """By moments. The search is several times as quick from here."""
    values = values[:, ~np.isnan(values).all(axis=0)]
    centred = values - np.nanmean(values, axis=0)
    levels, n = np.nanmean(centred, axis=1), (~np.isnan(values)).sum(axis=1)
    within = np.nansum((centred - levels[:, None]) ** 2) / (n - 1).sum()
    return float(max(levels.var() / (within or 1) - (1 / n).mean(), _LEAST_START))
