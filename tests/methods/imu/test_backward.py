"""A walk that is played backward in time is a backward walk."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from gaitmill.analyses.core.in_memory import analyse
from gaitmill.layouts.read import load
from gaitmill.signals import Recording
from support import imu


def backward(acc, gyro):
    return acc[::-1], -gyro[::-1]


def excluded(feet, rate_hz=100.0):
    """In a mounting that is no axis's."""
    turn = Rotation.from_euler("xyz", (40, -70, 160), degrees=True).as_matrix()
    legs = {side: imu.leg(acc @ turn, gyro @ turn, rate_hz) for side, (acc, gyro) in feet.items()}
    cycles = analyse({"walk": Recording(legs, legs["left"]["acc_ms2"].end_s)})["cycles"]
    return np.array(cycles["excluded"].to_pylist()) == "not_walking"


@pytest.mark.parametrize("landing_deg", [35, 20, 0, -15])
def test_any_landing_stays_forward_and_is_excluded_backward(landing_deg):
    foot = imu.strides(landing_deg=landing_deg)[:2]
    assert not excluded({"left": foot}).any()
    assert excluded({"left": backward(*foot)}).all()


def test_only_the_backward_part_of_a_recording_is_excluded():
    foot = imu.strides(20)[:2]
    there_and_back = [np.vstack(pair) for pair in zip(foot, backward(*foot), strict=True)]
    out = excluded({"left": there_and_back})
    assert not out[:16].any() and out[-19:].all()


@pytest.mark.parametrize("pattern", ["stroke-imu/*_leftfoot.txt", "ipol/*_lf.txt"])
def test_real_walks_stay_forward_and_are_excluded_backward(data, pattern):
    for path in sorted(data.glob(pattern))[:4]:
        legs = load(path).legs
        feet = {s: (leg["acc_ms2"].values, leg["gyro_dps"].values) for s, leg in legs.items()}
        assert excluded(feet).mean() < 0.1
        out = excluded({side: backward(*foot) for side, foot in feet.items()})
        assert np.count_nonzero(~out) <= 1
