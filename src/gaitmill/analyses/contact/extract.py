"""Each leg's phases, from the sensors under its foot."""

from typing import TYPE_CHECKING

from gaitmill.methods.contact.detect import detect_phases
from gaitmill.methods.contact.params import ContactParams
from gaitmill.methods.contact.types import Detected
from gaitmill.signals import Finding, Recording, Side

if TYPE_CHECKING:
    from gaitmill.analyses.core.config import AnalysisConfig


def settings(config: "AnalysisConfig") -> ContactParams:
    return config.contact


def run(
    recording: Recording, settings: ContactParams, findings: list[Finding]
) -> dict[Side, Detected] | None:
    return detect_phases(recording.legs, settings, findings) or None
