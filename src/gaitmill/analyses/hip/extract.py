"""Keeps both hips' angles, and the rest of the nine where they are there."""

from typing import TYPE_CHECKING

from gaitmill.methods.hip.angles import Angles, keep_angles
from gaitmill.signals import Finding, Recording

if TYPE_CHECKING:
    from gaitmill.analyses.config import AnalysisConfig


def settings(config: "AnalysisConfig") -> None:
    """No setting makes it read a raw file again."""


def run(recording: Recording, settings: None, findings: list[Finding]) -> Angles | None:
    return keep_angles(recording.legs, findings)
