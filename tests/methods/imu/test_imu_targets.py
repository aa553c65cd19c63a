"""The figures of the validation page, on the public recordings."""

import numpy as np
import pytest

from validation import imu as measured
from validation import imu_sets as sets


def test_events_and_turns_of_ipol(data):
    found = sets.ipol(data)
    assert np.mean(np.abs(found["contact"]) < sets.SAME_EVENT_S) >= 0.98
    assert np.median(np.abs(found["contact"])) <= 0.02
    assert np.median(np.abs(found["toe_off"])) <= 0.02
    assert found["turns"].mean() >= 0.95
    assert found["straight"].mean() <= 0.05


def test_steps_without_gravity_in_every_group(data):
    groups = sets.truong(data)
    assert groups.keys() == {"Healthy", "Neurological", "Orthopedic"}
    for listed, ours, hits in groups.values():
        assert hits >= 0.98 * max(listed, ours)


def test_speed_and_strike_angle_after_stroke(data):
    speed, belt, angle, vicon = np.array([person[1:] for person in sets.stroke(data)]).T
    assert speed == pytest.approx(belt, abs=0.05)
    assert np.median(np.abs(angle - vicon)) <= 4


def test_stride_length(data):
    for error_m, fewest in ((sets.tripod(data)[0], 200), (sets.gaitmap(data), 55)):
        assert len(error_m) > fewest
        assert np.abs(error_m).mean() <= 0.04
    error_m = sets.pyshoe(data)
    assert np.isfinite(error_m).sum() > 150
    assert np.nanmedian(np.abs(error_m)) <= 0.02


def test_stance_lasts_as_long_as_the_force(data):
    assert np.median(np.abs(sets.zebris(data))) <= 0.02


def test_only_feet_are_taken_for_feet(data):
    taken = measured.taken_for_feet(data, every=12)
    assert all(taken.pop("foot"))
    assert not any(taken["thigh"] + taken["sacrum"])
    assert not taken["shank"][-1]  # tripod's
    assert sum(taken["shank"]) <= 1  # a few strides on stairs, with a faulty gyroscope
