"""Simulated foot IMUs with known strides."""

import numpy as np

from gaitmill.signals import Signal
from gaitmill.simulate.imu import ImuStyle, foot_imu


def strides(n=12, stride_s=1.1, rate_hz=100.0, first_s=2.0, toe_off=0.62, **style):
    """Acceleration, angular rate and the contacts, with standing at either end."""
    contacts_s = first_s + stride_s * np.arange(n + 1)
    time_s = np.arange(0, contacts_s[-1] + 2, 1 / rate_hz)
    rng = np.random.default_rng(0)
    style = ImuStyle(toe_off=toe_off, **style)
    return *foot_imu(time_s, contacts_s, ["level"] * n, rng, style), contacts_s


def leg(acc, gyro, rate_hz=100.0):
    return {"acc_ms2": Signal(acc, rate_hz), "gyro_dps": Signal(gyro, rate_hz)}
