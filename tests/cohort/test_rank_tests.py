import numpy as np
import pytest
from scipy import stats

from gaitmill.cohort import rank_tests
from gaitmill.cohort.rank_tests import dense_codes


def sample(seed, n, tied, shift=0.0):
    values = np.random.default_rng([seed, n]).normal(shift, 1, n)
    return np.round(2 * values) if tied else values


@pytest.mark.parametrize("tied", [False, True])
@pytest.mark.parametrize(("m", "n"), [(3, 3), (4, 4), (8, 30), (9, 9), (400, 5), (300, 500)])
def test_mann_whitney_equals_scipy(m, n, tied):
    for seed in range(3):
        x, y = sample(seed, m, tied, shift=seed / 2), sample(seed + 10, n, tied)
        expected = stats.mannwhitneyu(x, y)
        assert rank_tests.mann_whitney(x, y) == pytest.approx(tuple(expected), rel=1e-9, abs=0)


def test_a_small_group_against_a_huge_one_is_still_exact():
    many = np.arange(10_000.0)
    assert rank_tests.mann_whitney(np.array([-4.0, -3, -2, -1]), many)[1] == pytest.approx(
        2 * 24 / (10_001 * 10_002 * 10_003 * 10_004), abs=0, rel=1e-9
    )
    central = np.linspace(1000.5, 8000.5, 8)
    normal = stats.mannwhitneyu(central, many, method="asymptotic").pvalue
    assert rank_tests.mann_whitney(central, many)[1] == pytest.approx(normal, abs=0.01)


@pytest.mark.parametrize("tied", [False, True])
@pytest.mark.parametrize("n", [5, 9, 14, 50, 51, 400])
def test_wilcoxon_equals_scipy(n, tied):
    for seed in range(2):
        changes = sample(seed, n, tied, shift=seed / 2)
        w, p = rank_tests.wilcoxon(changes)
        assert p == pytest.approx(stats.wilcoxon(changes).pvalue, rel=1e-9, abs=0)
        assert w == stats.wilcoxon(changes, alternative="greater").statistic


@pytest.mark.parametrize("n", [7, 14, 50, 51])
def test_wilcoxon_with_a_zero_and_no_tie_equals_scipy(n):
    changes = np.append(sample(0, n - 1, tied=False, shift=0.5), 0)
    expected = stats.wilcoxon(changes).pvalue
    assert rank_tests.wilcoxon(changes)[1] == pytest.approx(expected, rel=1e-9, abs=0)


def test_ranks_equal_scipy():
    values = sample(0, 40, tied=True)
    assert rank_tests.midranks(dense_codes(values))[0].tolist() == stats.rankdata(values).tolist()


@pytest.mark.parametrize("tied", [False, True])
@pytest.mark.parametrize("n", [9, 30, 1000])
def test_spearman_equals_scipy(n, tied):
    x = sample(0, n, tied)
    y = x + 2 * sample(1, n, tied)
    found = rank_tests.spearman(dense_codes(x), dense_codes(y))
    assert found == pytest.approx(tuple(stats.spearmanr(x, y)), rel=1e-8, abs=0)


@pytest.mark.parametrize("tied", [False, True])
def test_spearman_of_few_subjects_is_a_permutation_test(tied):
    x, y = sample(2, 6, tied), sample(3, 6, tied)
    expected = stats.permutation_test(
        (x,),
        lambda order: abs(stats.spearmanr(order, y).statistic),
        permutation_type="pairings",
        alternative="greater",
    )
    assert rank_tests.spearman(dense_codes(x), dense_codes(y))[1] == pytest.approx(expected.pvalue)


@pytest.mark.parametrize(("n", "p"), [(4, 2 / 24), (9, 1 / 362_880)])
def test_a_perfect_correlation_has_no_p_of_zero(n, p):
    assert rank_tests.spearman(np.arange(n), np.arange(n)) == pytest.approx((1, p))


def test_corrections():
    p = np.array([0.04, 0.001, 0.03, 0.5, 0.03])
    assert rank_tests.holm(p) == pytest.approx([0.12, 0.005, 0.12, 0.5, 0.12])
    assert rank_tests.holm(np.array([0.7, 0.6])).tolist() == [1, 1]
    assert rank_tests.benjamini_hochberg(p) == pytest.approx([0.05, 0.005, 0.05, 0.5, 0.05])
    assert rank_tests.benjamini_hochberg(np.array([0.2])).tolist() == [0.2]
