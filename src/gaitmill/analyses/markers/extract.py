"""What markers, force plates and stored events tell of a recording."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from gaitmill.analyses.core.walks import Calibration
from gaitmill.methods.markers.crosstalk import check_crosstalk
from gaitmill.methods.markers.legs import Legs, in_single_precision
from gaitmill.methods.markers.motion import measure_motion, track_body
from gaitmill.methods.markers.params import MarkerParams
from gaitmill.methods.markers.static import is_static
from gaitmill.methods.motion import Motion
from gaitmill.signals import MARKER_ROLES, Body, Finding, Recording, Side

if TYPE_CHECKING:
    from gaitmill.analyses.core.config import AnalysisConfig


@dataclass(frozen=True)
class StaticTrial:
    legs: Legs | None
    body: Body  # as the file states it


@dataclass(frozen=True)
class Captured:
    motion: Motion
    legs: Legs | None = None  # only where angles are to be estimated
    knees: tuple[Side, ...] = ()  # which are
    hips: bool = False


def settings(config: "AnalysisConfig") -> MarkerParams:
    return config.markers


def run(
    recording: Recording, settings: MarkerParams, findings: list[Finding]
) -> Captured | Calibration | None:
    if is_static(recording):
        legs = track_body(recording, settings).legs
        return Calibration(StaticTrial(legs and in_single_precision(legs), recording.body))
    has_markers = any(role in leg for leg in recording.legs.values() for role in MARKER_ROLES)
    captured = None
    if has_markers or recording.events or recording.force_plates:
        captured = _with_legs(*measure_motion(recording, settings, findings), recording, settings)
    estimated = captured.knees if captured else ()
    findings += [each for each in check_crosstalk(recording) if each.side not in estimated]
    return captured if captured and (captured.motion.phases or captured.legs) else None


def _with_legs(
    motion: Motion, legs: Legs | None, recording: Recording, settings: MarkerParams
) -> Captured:
    """A model's own angles come first, unless the user asks for ours."""
    if legs is None or settings.angles == "never":
        return Captured(motion)

    def is_wanted(side: Side, role: str) -> bool:
        own = recording.legs[side].get(role)
        return settings.angles == "estimate" or own is None or not np.isfinite(own.values).any()

    knees = tuple(side for side in legs.limbs if is_wanted(side, "knee_deg"))
    # Each hip's cycle is timed by the other, so both are estimated or neither.
    hips = legs.forward is not None and sum(is_wanted(s, "hip_deg") for s in legs.limbs) == 2
    if not (knees or hips):
        return Captured(motion)
    return Captured(motion, in_single_precision(legs), knees, hips)
