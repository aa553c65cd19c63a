"""Each foot IMU's events, strides and terrain segments, from one pass over its signals."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from gaitmill.analyses.core.analysis import Analysis, Step
from gaitmill.analyses.core.rows import Rows
from gaitmill.analyses.core.walks import Walk
from gaitmill.errors import RecordingError
from gaitmill.methods.imu.foot import examine
from gaitmill.methods.imu.motion import Gait, gait_of, motion_of
from gaitmill.methods.motion import Motion
from gaitmill.methods.terrain.params import Method
from gaitmill.methods.terrain.segments import segments_of
from gaitmill.methods.terrain.types import Segments
from gaitmill.signals import IMU_ROLES, Finding, Recording, Side, Signal


@dataclass(frozen=True)
class FootImu:
    gait: Gait
    segments: Segments | None  # None without gravity


def extract(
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
            found.append(Finding("imu_unusable", {"cause": error}))
        if "forefoot_marker_m" in leg:  # the markers give this leg's distances
            found = [one for one in found if "distances" not in one.nulls]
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
        raise RecordingError("it has an accelerometer or a gyroscope, and both are needed")
    foot = examine(leg["acc_ms2"], leg["gyro_dps"], findings, rate_assumed=rate_assumed)
    if foot is None:
        return None
    segments = segments_of(foot, method, findings) if foot.imu.has_gravity else None
    return FootImu(gait_of(foot, side), segments)


def segment(walk: Walk, settings: None, out: Rows) -> Motion | None:
    feet = walk.extracted.get("imu")
    return feet and motion_of({side: foot.gait for side, foot in feet.items()})


ANALYSIS = Analysis(
    extract=Step(extract, lambda config: config.terrain.method), segment=Step(segment)
)
