"""Each shortcut gives NumPy's own bits."""

import numpy as np
import pytest

from gaitmill.methods import short_arrays as short

SHARES = (0, 0.01, 0.25, 0.5, 0.7, 0.99, 1)


@pytest.mark.parametrize("n", [1, 2, 3, 4, 17, 100])
def test_medians_and_quantiles(n):
    values = np.random.default_rng(n).normal(size=n)
    with_gap = np.insert(values, n // 2, np.nan)
    assert short.median(values) == short.nanmedian(with_gap) == np.median(values)
    expected = np.quantile(values, SHARES).tolist()
    assert short.quantiles(values, SHARES) == short.nanquantiles(with_gap, SHARES) == expected
    for unknown in (with_gap, values[:0]):
        assert np.isnan([short.median(unknown), short.quantile(unknown, 0.1)]).all()


@pytest.mark.parametrize("n", [1, 2, 5, 100])
def test_vectors(n):
    a, b = np.random.default_rng(n).normal(size=(2, n, 3))
    a[0, 0] = np.nan
    same = np.testing.assert_array_equal
    same(short.medians(a.T), np.median(a, axis=0))
    same(short.sum_of_axes(a), a.sum(axis=1))
    for first, second in ((a, b), (a, b[0]), (b[0], b[-1])):
        same(short.cross(first, second), np.cross(first, second))
    for reach in (0, 1, 4, 5):
        padded = np.pad(b, ((reach, reach), (0, 0)), "reflect", reflect_type="odd")
        same(short.reflected_odd(b, reach), padded)
        same(short.reflected_odd(b[:, 0], reach), padded[:, 0])
