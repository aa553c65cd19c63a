"""A real walk, with the faults of a sensor that was wired or calibrated wrongly."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from gaitmill.layouts.read import load
from gaitmill.methods.imu.foot import examine
from gaitmill.methods.imu.motion import gait_of
from gaitmill.signals import Signal

FAULTS = {
    "Shimmer 2R": (lambda acc, gyro: (acc, gyro[:, [1, 0, 2]] * [1, 1, -1]), "y, x, -z"),
    "left-handed": (lambda acc, gyro: (acc, -gyro), "-x, -y, -z"),
    "rotated": (lambda acc, gyro: (acc, gyro[:, [1, 2, 0]]), "z, x, y"),
    "offset": (lambda acc, gyro: (acc + 0.3 * acc[:100].mean(axis=0), gyro), None),
    "scale": (lambda acc, gyro: (acc * 0.6, gyro), None),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_the_timing_stays_and_the_lengths_go(data, fault):
    leg = load(data / "gaitmap/imu_sample.csv").legs["left"]
    signals, rate_hz = (leg["acc_ms2"].values, leg["gyro_dps"].values), leg["acc_ms2"].rate_hz
    change, order = FAULTS[fault]
    findings = []
    sound, faulty = (
        gait_of(examine(*(Signal(each, rate_hz) for each in pair), findings), "left").strides
        for pair in (signals, change(*signals))
    )
    [found] = findings
    assert found.code == ("imu_axes_differ" if order else "imu_offset")
    assert str(found.values.get("order")) == str(order)
    assert_allclose(faulty.start_s, sound.start_s, atol=0.01)
    assert np.isnan(faulty.values["stride_length_m"]).all()
