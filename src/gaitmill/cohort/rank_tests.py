"""Two-sided rank tests, and the correction for many of them.

The ranks and the three tests give the numbers of `scipy.stats`, and are written out because of
what it costs. In processor time, with SciPy 1.17:

- Importing it takes 0.7 s, at the end of every run that compares groups, when no other job can
  run. That would add 13 % to the 5.5 s of the benchmark's "one more recording".
- Its Wilcoxon test of 13 pairs with a tie takes 1.4 s, against 0.2 ms here, and a cohort has one
  for each metric, group and pair of sessions.

The intervals in `effects` also need the exact distributions, which SciPy keeps private.
"""

import math
from functools import cache, lru_cache
from itertools import permutations

import numpy as np

from gaitmill.signals import Floats, Ints

# Up to these sizes a test is exact. The first three are the defaults of `scipy.stats`.
_EXACT_MANN_WHITNEY = 8  # in the smaller group
_EXACT_WILCOXON = 50
_EXACT_WILCOXON_WITH_TIES = 13
_EXACT_SPEARMAN = 8  # 40,320 permutations


def dense_codes(values: Floats) -> Ints:
    """Each value's place among the distinct ones. Any subset is then ranked without sorting."""
    return np.unique(values, return_inverse=True)[1]


def midranks(codes: Ints) -> tuple[Floats, float]:
    """The ranks, and the sum of t³ − t over the runs of t ties."""
    counts = np.bincount(codes).astype(float)
    return (np.cumsum(counts) - (counts - 1) / 2)[codes], float(np.sum(counts**3 - counts))


@lru_cache(maxsize=64)
def u_cdf(n_small: int, n_large: int) -> Floats:
    """P(U ≤ u) with no ties, for u up to the middle, from the Gaussian binomial coefficient."""
    counts = np.zeros(n_small * n_large // 2 + 1)
    counts[0] = 1
    for i in range(1, n_small + 1):
        counts[n_large + i :] -= counts[: -(n_large + i)].copy()
        for start in range(i):
            counts[start::i] = np.cumsum(counts[start::i])
    return np.cumsum(counts) / math.comb(n_small + n_large, n_small)


@lru_cache(maxsize=64)
def subset_sum_cdf(weights: tuple[int, ...]) -> Floats:
    """P(sum ≤ s) where each weight counts with probability one half."""
    counts = np.zeros(sum(weights) + 1)
    counts[0] = 1
    for weight in weights:
        counts[weight:] += counts[:-weight].copy()
    return np.cumsum(counts) / 2.0 ** len(weights)


def _normal_p(z: float) -> float:
    return min(1.0, math.erfc(z / math.sqrt(2)))


def mann_whitney(x: Floats, y: Floats) -> tuple[float, float]:
    """U of `x`, and p. The values must not all be equal."""
    m, n = len(x), len(y)
    ranks, ties = midranks(dense_codes(np.concatenate([x, y])))
    u = float(ranks[:m].sum()) - m * (m + 1) / 2
    if min(m, n) <= _EXACT_MANN_WHITNEY and not ties:
        return u, min(1.0, 2 * float(u_cdf(min(m, n), max(m, n))[round(min(u, m * n - u))]))
    variance = m * n / 12 * (m + n + 1 - ties / ((m + n) * (m + n - 1)))
    return u, _normal_p((abs(u - m * n / 2) - 0.5) / math.sqrt(variance))


def wilcoxon(changes: Floats) -> tuple[float, float]:
    """The sum of the increases' ranks, and p. Zeros are dropped, and some change must remain."""
    moved = changes[changes != 0]
    n = len(moved)
    ranks, ties = midranks(dense_codes(np.abs(moved)))
    w, total = float(ranks[moved > 0].sum()), n * (n + 1) / 2
    is_plain = not ties and n == len(changes)
    if len(changes) <= (_EXACT_WILCOXON if is_plain else _EXACT_WILCOXON_WITH_TIES):
        cdf = subset_sum_cdf(tuple(sorted(round(2 * rank) for rank in ranks)))
        return w, min(1.0, 2 * float(cdf[round(2 * min(w, total - w))]))
    variance = (n * (n + 1) * (2 * n + 1) - ties / 2) / 24
    return w, _normal_p(abs(w - total / 2) / math.sqrt(variance))


@cache
def _orders(n: int) -> Ints:
    return np.array(list(permutations(range(n))))


def spearman(x_codes: Ints, y_codes: Ints) -> tuple[float, float]:
    """ρ and p, from `dense_codes`. Neither variable may be constant."""
    n = len(x_codes)
    # Doubled and centred, ranks are whole numbers, so no sum depends on its order.
    x, y = ((2 * midranks(codes)[0] - n - 1).astype(np.int64) for codes in (x_codes, y_codes))
    product = int(x @ y)
    rho = max(-1.0, min(1.0, product / math.sqrt(int(x @ x) * int(y @ y))))
    if n <= _EXACT_SPEARMAN:
        return rho, float(np.mean(np.abs(y[_orders(n)] @ x) >= abs(product)))
    from scipy.special import betainc

    # Student's t reaches 0 at ρ = ±1, which no arrangement of n subjects can.
    arrangements = math.lgamma(n + 1) - max(
        sum(math.lgamma(t + 1) for t in counts[counts > 1])
        for counts in (np.bincount(x_codes), np.bincount(y_codes))
    )
    return rho, max(float(betainc((n - 2) / 2, 0.5, 1 - rho**2)), math.exp(-arrangements))


def holm(p: Floats) -> Floats:
    order = np.argsort(p, kind="stable")
    adjusted = np.maximum.accumulate(p[order] * np.arange(len(p), 0, -1))
    return np.minimum(1, adjusted)[np.argsort(order)]


def benjamini_hochberg(p: Floats) -> Floats:
    from scipy.stats import false_discovery_control  # only runs that choose it pay for the import

    return np.asarray(false_discovery_control(p))
