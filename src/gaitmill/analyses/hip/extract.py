"""Keeps both hips' angles, and the rest of the nine where they are there."""

from gaitmill.methods.angles.kept import Angles, keep_angles
from gaitmill.signals import Finding, Recording


def run(recording: Recording, settings: None, findings: list[Finding]) -> Angles | None:
    return keep_angles(recording.legs, findings)
