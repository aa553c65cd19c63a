"""The signal work on one IMU, done once for its phases, its distances and its terrain."""

from dataclasses import dataclass

import numpy as np

from gaitmill.methods.imu.non_walking import RESTLESS, RUNNING, reason_codes
from gaitmill.methods.imu.placement import comes_flat, is_run, is_walking_foot
from gaitmill.methods.imu.prepare import Imu, prepare
from gaitmill.methods.imu.tracks import Tracks, follow
from gaitmill.signals import Finding, Ints, Signal


@dataclass(frozen=True)
class Foot:
    imu: Imu
    tracks: Tracks | None  # None if it never moves
    reason_code: Ints  # for each move, an index into `non_walking.REASONS`


def examine(acc: Signal, gyro: Signal, findings: list[Finding]) -> Foot | None:
    """None for an IMU that is not on a foot. Raises RecordingError for unusable signals."""
    faults: list[Finding] = []
    imu = prepare(acc, gyro, faults)
    tracks, reason_code, flat = None, np.zeros(0, np.int64), np.zeros(0, bool)
    if len(imu.moves):
        tracks = follow(imu)
        reason_code, flat = reason_codes(imu, tracks), comes_flat(imu, tracks)
    if not is_walking_foot(imu, flat, reason_code):
        if tracks is None or not is_run(tracks, reason_code):
            message = (
                "the IMU does not come to rest in each stride as a walking foot does: it is on"
                " the shank, thigh or pelvis, or this was no walk. It gives no results. If a foot"
                " had a sensor, name that one in the layout"
            )
            findings.append(Finding("imu_not_on_foot", message))
            return None
        reason_code[(reason_code == 0) & ~flat] = RUNNING  # the run's slower strides
    findings += faults
    if np.count_nonzero(reason_code == RESTLESS) > len(reason_code) / 2:
        message = (
            "in most moves the foot does not come to rest, as when cycling. If this was walking,"
            " check that the IMU was on the shoe, and that both its sensors share right-handed axes"
        )
        findings.append(Finding("imu_never_at_rest", message))
    return Foot(imu, tracks, reason_code)
