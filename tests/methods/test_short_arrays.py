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
