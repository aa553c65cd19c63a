import numpy as np
import pytest

from gaitmill.simulate.imu import foot_imu
from support.terrain import G


class Noiseless:
    def normal(self, mean, _, size):
        return np.full(size, float(mean))


@pytest.mark.parametrize(
    ("pattern", "travel_m"), [("level", 1.35), ("up", 0.58 + 0.34j), ("down", 0.58 - 0.34j)]
)
def test_the_signals_integrate_to_the_strides(pattern, travel_m):
    acc, gyro = foot_imu(
        np.arange(5000) / 1000, np.array([1, 2.1, 3.2, 4.3]), [pattern] * 3, Noiseless()
    )
    pitch = -np.radians(np.cumsum(gyro[:, 1]) - gyro[:, 1] / 2) / 1000
    velocity = np.cumsum((acc[:, 0] + 1j * acc[:, 2]) * np.exp(1j * pitch) - 1j * G) / 1000
    assert abs(velocity[-1]) < 0.01
    assert velocity.sum() / 1000 == pytest.approx(3 * travel_m, abs=0.02)


def test_the_foot_is_still_outside_the_walk_and_in_a_pause():
    time_s = np.arange(1400) / 100
    acc, gyro = foot_imu(time_s, np.array([1, 2, 3, 11, 12]), ["level"] * 4, Noiseless())
    still = (time_s < 1) | ((time_s > 3.2) & (time_s < 10.3)) | (time_s > 12)
    assert np.abs(gyro[still]).max() < 1e-6
    assert np.abs(acc[still] - [0, 0, G]).max() < 1e-6
    assert np.abs(gyro[1030:1100]).max() > 300
