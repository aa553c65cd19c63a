"""The figures of the validation page, on the public recordings."""

import numpy as np
import pytest

from gaitmill.analyses.stairs.files import load_model
from gaitmill.methods.terrain import training
from gaitmill.methods.terrain.types import DOWN, UNKNOWN, UP
from validation import terrain as measured


def test_robust_on_subjects_that_it_was_not_fitted_on(data):
    single, mixed, covered, _ = measured.left_out(data, "robust")
    assert single.sensitivity_pct.min() >= 95
    assert single.specificity_pct.min() >= 96
    assert covered.min() >= 90
    assert all(mixed.n_segments > single.n_segments)


def test_chen_on_the_sound_gyroscopes(data):
    single, _, covered, _ = measured.left_out(data, "chen")
    assert single.sensitivity_pct.mean() >= 85
    assert covered.min() >= 90


def test_running_and_getting_up_are_seldom_taken_for_walking(data):
    other = measured.left_out(data, "robust")[0].counts[UNKNOWN]
    assert other.sum() > 70
    assert other[UNKNOWN] >= 0.9 * other.sum()


def test_the_faulty_gyroscopes_are_found_and_no_others(data):
    _, codes = measured.hugadb_examples(data, "robust")
    assert ["gyro_gain" in found for found in codes] == [
        f.faulty_gyro for f in measured.hugadb(data)
    ]
    assert all("imu_clipped" in found for found in codes)


def test_the_shipped_model_is_what_fitting_gives(data):
    fitted = training.fit_model(measured.hugadb_examples(data, "robust")[0], "robust")
    assert load_model("robust").weights == pytest.approx(fitted.weights, abs=2e-3)


def test_the_shipped_chen_model_reaches_the_target(data):
    examples, model = measured.hugadb_examples(data, "chen")[0], load_model("chen")
    patterns = training.patterns_of(examples, {one.subject: model for one in examples})
    assert training.agreement(examples, patterns).sensitivity_pct.mean() >= 85


def test_straight_strides_on_other_hardware_are_level(data):
    listed, _, level = measured.straight_strides(measured.ipol(data))
    assert listed > 300
    assert level >= 0.97 * listed
    listed, found, level = measured.straight_strides(measured.gaitmap(data))
    assert listed == 58
    assert found >= 57
    assert level >= 0.97 * listed


def test_the_climb_is_seen(data):
    found = measured.classified(measured.x_imu(data))
    rises = found.segments.sure_height_m[found.pattern == UP]
    assert len(rises) >= 8
    assert 0.28 < np.median(rises) < 0.38  # two risers
    assert DOWN not in found.pattern


@pytest.mark.parametrize("rate_hz", [50, 100, 200, 1000])
def test_simulated_stairs_are_right_in_both_directions(rate_hz):
    n, right, error_m = measured.simulated_stairs(rate_hz)
    assert right == n == 64
    assert error_m < 0.04


def test_a_random_rotation_changes_at_most_1_pct(data):
    assert measured.changed_by_rotation_pct(measured.hugadb(data)[::5]) <= 1
    others = [*measured.ipol(data), *measured.gaitmap(data), measured.x_imu(data)]
    assert measured.changed_by_rotation_pct(others) <= 1


@pytest.mark.parametrize("fault", measured.FAULTS)
def test_other_hardware_with_a_fault(data, fault):
    level_pct, n_up = measured.under_fault(data, fault)
    assert level_pct >= 94
    assert 8 <= n_up <= 11
