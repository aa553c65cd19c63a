"""What markers, force plates and stored events tell of the feet."""

from typing import TYPE_CHECKING

from gaitmill.methods.markers.params import MarkerParams
from gaitmill.methods.markers.phases import estimate_phases
from gaitmill.methods.walking.types import Motion
from gaitmill.signals import MARKER_ROLES, Finding, Recording

if TYPE_CHECKING:
    from gaitmill.analyses.core.config import AnalysisConfig


def settings(config: "AnalysisConfig") -> MarkerParams:
    return config.markers


def run(recording: Recording, settings: MarkerParams, findings: list[Finding]) -> Motion | None:
    has_markers = any(role in leg for leg in recording.legs.values() for role in MARKER_ROLES)
    if not (has_markers or recording.events or recording.force_plates):
        return None
    noted: list[Finding] = []
    if phases := estimate_phases(recording, settings, noted):
        return Motion("markers", phases, tuple(noted))
    findings += noted
    return None
