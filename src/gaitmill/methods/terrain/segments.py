"""From a foot IMU's signals to segments with features, by either method."""

import numpy as np

from gaitmill.errors import RecordingError
from gaitmill.methods.imu.foot import Foot, examine
from gaitmill.methods.imu.non_walking import RUNNING
from gaitmill.methods.terrain import chen_segments, robust_segments
from gaitmill.methods.terrain.params import Method
from gaitmill.methods.terrain.types import Segments
from gaitmill.signals import Finding, Signal

_NONE = Segments.none(len(robust_segments.SHAPE))


def find_segments(acc: Signal, gyro: Signal, method: Method, findings: list[Finding]) -> Segments:
    """Raises RecordingError for signals that cannot be a foot IMU's."""
    foot = examine(acc, gyro, findings)
    if foot is None:
        return _NONE
    if not foot.imu.has_gravity:
        raise RecordingError("gravity was removed from the acceleration; use the raw signal")
    return segments_of(foot, method, findings)


def segments_of(foot: Foot, method: Method, findings: list[Finding]) -> Segments:
    """The foot's acceleration must hold gravity."""
    if foot.steps is None:
        segments = _NONE
    elif method == "chen":
        segments = chen_segments.segment(foot.imu)
    else:
        segments = robust_segments.segment(foot.imu, foot.steps.tracks, foot.reason_code)
    if not np.any(segments.reason_code == 0) and RUNNING not in foot.reason_code:
        findings.append(Finding("imu_no_strides"))
    return segments
