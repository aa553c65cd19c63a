"""The paper's validation: pairwise judgments, AHP priorities and Kendall's τ."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse.csgraph import connected_components

from gaitmill.errors import UsageError

# The paper's four points. It does not give their values: these are the odd steps of Saaty's scale.
SCALE = {"equal": 1.0, "slightly better": 3.0, "better": 5.0, "strongly better": 7.0}

# Saaty's mean consistency index of random matrices, for 3 to 15 items.
_RANDOM_INDEX = (0.58, 0.90, 1.12, 1.24, 1.32, 1.41, 1.45, 1.49, 1.51, 1.48, 1.56, 1.57, 1.59)


@dataclass(frozen=True)
class Priorities:
    weights: dict[str, float]  # they add up to 1, and the best walker's is the greatest
    consistency_ratio: float | None  # None where no judgment can contradict another
    n_judged: int
    n_pairs: int


@dataclass(frozen=True)
class Agreement:
    tau: float  # the paper's, in which a tied pair counts for neither side
    tau_b: float | None  # corrected for ties; None where one ordering is all ties
    n_tied: int  # pairs


def ahp_priorities(judgments: Iterable[tuple[str, str, float]]) -> Priorities:
    """The principal eigenvector of one expert's (first, second, how many times better first is).

    Pairs that were not judged are handled by Harker's method.
    """
    judgments = list(judgments)
    names = sorted({name for *pair, _ in judgments for name in pair})
    n = len(names)
    if n < 2:
        raise UsageError("a ranking needs judgments of at least two subjects")
    index = {name: i for i, name in enumerate(names)}
    matrix = np.zeros((n, n))
    for first, second, ratio in judgments:
        i, j = index[first], index[second]
        if i == j or not 0 < ratio < np.inf:
            raise UsageError(f"{first} against {second}: give two subjects and a ratio above 0")
        if matrix[i, j] and not np.isclose(matrix[i, j], ratio):
            raise UsageError(f"{first} and {second} are judged twice, differently; keep one")
        matrix[i, j], matrix[j, i] = ratio, 1 / ratio
    if (apart := connected_components(matrix)[1]).any():
        raise UsageError(
            f"no chain of judgments links {names[0]} with {names[np.flatnonzero(apart)[0]]}, so"
            " they cannot be ranked together; judge that pair"
        )
    n_judged = int(np.count_nonzero(matrix)) // 2
    np.fill_diagonal(matrix, (matrix == 0).sum(axis=1))
    values, vectors = np.linalg.eig(matrix)
    principal = values.real.argmax()
    weights = vectors[:, principal].real / vectors[:, principal].real.sum()
    excess = max(0.0, float(values[principal].real) - n)
    return Priorities(
        dict(zip(names, weights.round(12).tolist(), strict=True)),  # so that equals tie
        excess / (n - 1) / _random_index(n) if n_judged >= n else None,
        n_judged,
        n * (n - 1) // 2,
    )


def kendall_tau(first: ArrayLike, second: ArrayLike) -> Agreement:
    """Agreement of two orderings, given as values for the same two or more subjects."""
    x, y = (np.asarray(values, dtype=np.float64) for values in (first, second))
    i, j = np.triu_indices(len(x), 1)
    order_x, order_y = np.sign(x[i] - x[j]), np.sign(y[i] - y[j])
    balance = float(order_x @ order_y)  # concordant minus discordant
    untied = float(np.count_nonzero(order_x) * np.count_nonzero(order_y)) ** 0.5
    n_tied = int(np.count_nonzero(order_x * order_y == 0))
    return Agreement(balance / len(i), balance / untied if untied else None, n_tied)


def _random_index(n: int) -> float:
    if n - 3 < len(_RANDOM_INDEX):
        return _RANDOM_INDEX[n - 3]
    return (1.7699 * n - 4.3513) / (n - 1)  # random matrices' eigenvalue is linear in n
