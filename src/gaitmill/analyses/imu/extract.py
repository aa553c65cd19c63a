"""Each foot IMU's events, strides and terrain segments, from one pass over its signals."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from gaitmill.errors import RecordingError
from gaitmill.methods.imu.foot import examine
from gaitmill.methods.imu.motion import Gait, gait_of
from gaitmill.methods.terrain.params import Method
from gaitmill.methods.terrain.segments import segments_of
from gaitmill.methods.terrain.types import Segments
from gaitmill.signals import IMU_ROLES, Finding, Recording, Side, Signal

if TYPE_CHECKING:
    from gaitmill.analyses.core.config import AnalysisConfig


@dataclass(frozen=True)
class FootImu:
    gait: Gait
    segments: Segments | None  # None without gravity


def settings(config: "AnalysisConfig") -> Method:
    return config.terrain.method


def run(
    recording: Recording, settings: Method, findings: list[Finding]
) -> dict[Side, FootImu] | None:
    feet = {}
    for side, leg in recording.legs.items():
        if not any(role in leg for role in IMU_ROLES):
            continue
        found: list[Finding] = []
        assumed = any(
            one.code == "rate_supplied" and one.side in (None, side) for one in recording.findings
        )
        try:
            if foot := _foot(leg, side, settings, assumed, found):
                feet[side] = foot
        except RecordingError as error:
            found.append(Finding("imu_unusable", str(error)))
        findings.extend(replace(one, side=side) for one in found)
    return feet or None


def _foot(
    leg: Mapping[str, Signal],
    side: Side,
    method: Method,
    rate_assumed: bool,
    findings: list[Finding],
) -> FootImu | None:
    if not all(role in leg for role in IMU_ROLES):
        raise RecordingError("an IMU needs both an accelerometer and a gyroscope; add the other")
    foot = examine(leg["acc_ms2"], leg["gyro_dps"], findings, rate_assumed=rate_assumed)
    if foot is None:
        return None
    segments = segments_of(foot, method, findings) if foot.imu.has_gravity else None
    return FootImu(gait_of(foot, side), segments)
