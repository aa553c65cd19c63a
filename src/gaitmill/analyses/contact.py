"""Each leg's phases, from the sensors under its foot."""

from gaitmill.analyses.core.analysis import Analysis, Step
from gaitmill.methods.contact.detect import detect_phases
from gaitmill.methods.contact.params import ContactParams
from gaitmill.methods.contact.types import Detected
from gaitmill.methods.cycles.clocks import on_one_clock
from gaitmill.signals import Finding, Recording, Side


def extract(
    recording: Recording, settings: ContactParams, findings: list[Finding]
) -> dict[Side, Detected] | None:
    if on_one_clock(recording.findings):
        return detect_phases(recording.legs, settings, findings) or None
    # Many checks hold one foot against the other at the same instant.
    each = (detect_phases({side: leg}, settings, findings) for side, leg in recording.legs.items())
    return {side: found for one in each for side, found in one.items()} or None


ANALYSIS = Analysis(extract=Step(extract, lambda config: config.contact))
