"""Filters, gap filling and means, on signals whose answers are known."""

import numpy as np
import pytest

from gaitmill.methods.series.filters import gaussian
from gaitmill.methods.series.gaps import filled, filled_by_cubic
from gaitmill.methods.series.rolling import moving_median
from gaitmill.methods.series.stretches import bin_means, means_at

NAN = np.nan


def test_a_gaussian_keeps_a_ramp_up_to_its_ends_and_gaps():
    ramps = np.outer(np.arange(40.0), [1, -2, 0.5])
    ramps[20] = NAN
    np.testing.assert_allclose(gaussian(ramps, 2.0), ramps, atol=1e-12)


def test_a_gaussian_has_the_width_that_is_asked_for():
    spike = np.eye(101)[50]
    variance = gaussian(spike, 4.0) @ (np.arange(101) - 50) ** 2
    assert variance**0.5 == pytest.approx(4, rel=0.02)


def test_lines_fill_every_axis_of_a_sample_that_lacks_one():
    values = np.array([[NAN, NAN], [1, 10], [7, NAN], [3, 30]])
    assert filled(values).tolist() == [[1, 10], [1, 10], [2, 20], [3, 30]]
    assert np.isnan(values).sum() == 3


def test_a_cubic_bridges_only_short_gaps():
    truth = np.outer(np.arange(20.0) ** 3, [1, 2, 3])
    points = truth.copy()
    points[4:6] = points[10:13] = truth[10:13] = NAN
    np.testing.assert_allclose(filled_by_cubic(points, 2), truth)


def test_a_moving_median_drops_a_spike_and_keeps_a_step():
    values = np.array([0.0, 0, 9, 0, 0, 5, 5, 5])
    assert moving_median(values, 3).tolist() == [0, 0, 0, 0, 0, 5, 5, 5]


def test_means_weigh_a_part_of_a_sample_by_its_share():
    values = np.arange(100.0)[:, None]
    means = bin_means(values, np.array([0.5, 90]), np.array([4.5, 93]), 2)
    assert means[..., 0] == pytest.approx(np.array([[1, 3], [90 + 1 / 3, 91 + 2 / 3]]))
    assert means_at(values, np.array([[10.5, 20.75]]), 1).ravel() == pytest.approx([10, 20.25])
