"""Keeps each knee's filtered, thinned angle."""

from typing import TYPE_CHECKING

from gaitmill.errors import RecordingError
from gaitmill.methods.angles.knee import Filtered, low_pass
from gaitmill.methods.knee.params import KneeFilter
from gaitmill.signals import Finding, Missing, Recording, Side

if TYPE_CHECKING:
    from gaitmill.analyses.core.config import AnalysisConfig


def settings(config: "AnalysisConfig") -> KneeFilter:
    return config.knee.filter


def run(
    recording: Recording, settings: KneeFilter, findings: list[Finding]
) -> dict[Side, Filtered | Missing] | None:
    knees: dict[Side, Filtered | Missing] = {}
    for side, signals in recording.legs.items():
        if "knee_deg" in signals:
            try:
                knees[side] = low_pass(signals["knee_deg"], settings)
            except RecordingError as error:
                knees[side] = Missing(str(error))
                findings.append(Finding("knee_unusable", str(error), side))
    return knees or None
