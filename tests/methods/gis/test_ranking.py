from itertools import combinations

import numpy as np
import pytest
from scipy.stats import kendalltau

from gaitmill.errors import UsageError
from gaitmill.methods.gis.ranking import ahp_priorities, kendall_tau
from validation.gis import table_iii_taus


def test_table_iii_gives_082_for_all_three_pairs():
    assert [round(tau, 2) for tau in table_iii_taus().values()] == [0.82] * 3


def test_ties():
    x, y = [0, 0, 1, 2, 2], [1, 2, 3, 5, 4]
    found = kendall_tau(x, y)
    assert (found.tau, found.n_tied) == (0.8, 2)
    assert found.tau_b == pytest.approx(kendalltau(x, y).statistic)
    assert kendall_tau([1, 1], [1, 2]).tau_b is None


def test_three_subjects_by_the_closed_form():
    found = ahp_priorities([("a", "b", 3), ("b", "c", 3), ("a", "c", 5)])
    means = np.cbrt([15, 1, 1 / 15])
    assert list(found.weights.values()) == pytest.approx(means / means.sum())
    eigenvalue = 1 + np.cbrt(9 / 5) + np.cbrt(5 / 9)
    assert found.consistency_ratio == pytest.approx((eigenvalue - 3) / 2 / 0.58)


def test_pairs_may_be_left_out():
    found = ahp_priorities([("a", "b", 3), ("c", "b", 1), ("c", "d", 5)])
    assert list(found.weights.values()) == pytest.approx(np.array([15, 5, 5, 1]) / 26)
    assert (found.consistency_ratio, found.n_judged, found.n_pairs) == (None, 3, 6)


@pytest.mark.parametrize("n", [8, 20, 30])
def test_random_judgments_have_a_consistency_ratio_of_1(n):
    rng = np.random.default_rng(0)
    scale = [*range(1, 10), *(1 / np.arange(2, 10))]
    pairs = list(zip(*combinations(map(str, range(n)), 2), strict=True))
    experts = (zip(*pairs, rng.choice(scale, len(pairs[0])), strict=True) for _ in range(8000 // n))
    ratios = [ahp_priorities(expert).consistency_ratio for expert in experts]
    assert np.mean(ratios) == pytest.approx(1, abs=0.05)


@pytest.mark.parametrize(
    ("judgments", "message"),
    [
        ([("a", "b", 3), ("c", "d", 3)], "links a with c"),
        ([("a", "b", 3), ("b", "a", 3)], "judged twice"),
        ([("a", "b", 3), ("a", "a", 1)], "two subjects"),
        ([], "at least two"),
    ],
)
def test_bad_judgments_are_refused(judgments, message):
    with pytest.raises(UsageError, match=message):
        ahp_priorities(judgments)
