"""From a foot IMU's signals to segments with features, by either method."""

import numpy as np

from gaitmill.methods.imu.prepare import prepare
from gaitmill.methods.terrain import chen_segments, robust_segments
from gaitmill.methods.terrain.params import Method
from gaitmill.methods.terrain.types import RESTLESS, Segments
from gaitmill.signals import Finding, Signal


def find_segments(acc: Signal, gyro: Signal, method: Method, findings: list[Finding]) -> Segments:
    """Raises RecordingError for signals that cannot be a foot IMU's."""
    imu = prepare(acc, gyro, findings)
    segments = (chen_segments if method == "chen" else robust_segments).segment(imu)
    if not np.any(segments.reason_code == 0):
        message = (
            "no walking stride was found; if there was walking, check that the IMU was on a foot"
        )
        findings.append(Finding("imu_no_strides", message))
    if np.count_nonzero(segments.reason_code == RESTLESS) > len(segments.reason_code) / 2:
        message = (
            "in most moves the foot does not come to rest, as when cycling. If this was walking,"
            " check that the IMU was on the shoe, and that both its sensors share right-handed axes"
        )
        findings.append(Finding("imu_never_at_rest", message))
    return segments
