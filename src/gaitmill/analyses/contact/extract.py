"""Each leg's phases, from its contact signals or else from motion capture."""

from typing import TYPE_CHECKING

from gaitmill.methods.contact.detect import detect_phases
from gaitmill.methods.contact.params import ContactParams
from gaitmill.methods.contact.types import PART_OF_FOOT, Detected
from gaitmill.methods.markers.params import MarkerParams
from gaitmill.methods.markers.phases import estimate_phases
from gaitmill.signals import SIDES, Finding, Recording, Side

if TYPE_CHECKING:
    from gaitmill.analyses.core.config import AnalysisConfig

Settings = tuple[ContactParams, MarkerParams]


def settings(config: "AnalysisConfig") -> Settings:
    return config.contact, config.markers


def run(
    recording: Recording, settings: Settings, findings: list[Finding]
) -> dict[Side, Detected] | None:
    contact, markers = settings
    detected = detect_phases(recording.legs, contact, findings)
    wanting = [s for s in SIDES if s not in detected or detected[s].source in PART_OF_FOOT]
    if wanting:
        noted: list[Finding] = []
        for side, phases in estimate_phases(recording, markers, noted).items():
            if side in wanting:
                detected[side] = Detected(phases, "markers")
        findings += [finding for finding in noted if finding.side in (None, *wanting)]
    return {side: detected[side] for side in SIDES if side in detected} or None
