"""Each foot IMU's segments and features."""

from dataclasses import replace
from typing import TYPE_CHECKING

from gaitmill.errors import RecordingError
from gaitmill.methods.terrain.params import Method
from gaitmill.methods.terrain.segments import find_segments
from gaitmill.methods.terrain.types import Segments
from gaitmill.signals import IMU_ROLES, Finding, Recording, Side

if TYPE_CHECKING:
    from gaitmill.analyses.core.config import AnalysisConfig


def settings(config: "AnalysisConfig") -> Method:
    return config.terrain.method


def run(
    recording: Recording, settings: Method, findings: list[Finding]
) -> dict[Side, Segments] | None:
    feet = {}
    for side, leg in recording.legs.items():
        found: list[Finding] = []
        signals = [leg[role] for role in IMU_ROLES if role in leg]
        try:
            if len(signals) == len(IMU_ROLES):
                feet[side] = find_segments(signals[0], signals[1], settings, found)
            elif signals:
                raise RecordingError(
                    "stairs need both an accelerometer and a gyroscope; add the other"
                )
        except RecordingError as error:
            found.append(Finding("imu_unusable", str(error)))
        findings.extend(replace(one, side=side) for one in found)
    return feet or None
