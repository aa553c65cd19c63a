"""Each leg's phases, from the sensors under its foot."""

from gaitmill.analyses.core.analysis import Analysis, Step
from gaitmill.methods.contact.detect import detect_phases
from gaitmill.methods.contact.params import ContactParams
from gaitmill.methods.contact.types import Detected
from gaitmill.signals import Finding, Recording, Side


def extract(
    recording: Recording, settings: ContactParams, findings: list[Finding]
) -> dict[Side, Detected] | None:
    return detect_phases(recording.legs, settings, findings) or None


ANALYSIS = Analysis(extract=Step(extract, lambda config: config.contact))
