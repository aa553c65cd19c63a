"""Cuts both hips into cycles and sub-phases. Their rows are written with their deviations."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from gaitmill.analyses.core.rows import Rows
from gaitmill.analyses.core.walks import Walk
from gaitmill.methods.contact.types import ESTIMATED, GAP, PART_OF_FOOT, Phases
from gaitmill.methods.cycles.exclusions import BAD_SENSOR, NOT_WALKING, edited, within
from gaitmill.methods.cycles.hips.walking import along_the_axis, steady_hips
from gaitmill.methods.cycles.knees import check_level, not_level, unjudged_knees
from gaitmill.methods.cycles.params import Timing
from gaitmill.methods.cycles.quality import off_axis, only_turning
from gaitmill.methods.cycles.types import TURN
from gaitmill.methods.hip.params import Method
from gaitmill.methods.hip.quality import check_cycles, not_anatomical
from gaitmill.methods.hip.segmentation import exclude, segment_legs
from gaitmill.methods.hip.types import HipLeg, Steps
from gaitmill.methods.profile.indices import are_anatomical, nine_angle_cycles
from gaitmill.signals import Side, Stretch

if TYPE_CHECKING:
    from gaitmill.analyses.core.config import AnalysisConfig

_INSTANT_S = 0.001


@dataclass(frozen=True)
class Settings:
    method: Method
    use_measured_events: bool
    min_range_deg: float
    timing: Timing


def settings(config: "AnalysisConfig") -> Settings:
    hip = config.hip
    return Settings(hip.method, hip.use_measured_events, hip.min_range_deg, config.cycles.timing)


def run(walk: Walk, settings: Settings, out: Rows) -> dict[Side, HipLeg] | None:
    if (angles := walk.extracted.get("hip")) is None:
        return None
    feet = walk.segmented.get("contact", {})
    steps = {
        side: _steps(foot.phases, side, walk.exclusions)
        for side, foot in feet.items()
        if settings.use_measured_events
        and foot.source not in PART_OF_FOOT
        and BAD_SENSOR not in foot.cycles.excluded
    }
    legs = segment_legs(angles, steps, settings.method, settings.min_range_deg)
    motions = [walk.segmented[name] for name in ESTIMATED if name in walk.segmented]
    knees = unjudged_knees(walk.extracted.get("knee", {}), motions)
    for side, cycles in legs.items():
        bent = not_level(knees, side, *cycles.boundaries_s[cycles.counted][:, [0, -1]].T)
        if not any((each.reason, each.side) == (NOT_WALKING, side) for each in walk.exclusions):
            out.warn(walk.recording, check_level(bent))
        walk.exclusions.extend(bent)
        for which, reason in within(
            walk.exclusions, side, cycles.start_s, cycles.boundaries_s[:, -1]
        ):
            cycles = exclude(cycles, which, reason)
        legs[side] = cycles
    # A leg whose cycles are all out for what the walker did has no fault in its angles.
    elsewhere = {each.reason for each in walk.exclusions}
    own = {s: c for s, c in legs.items() if c.counted.any() or elsewhere.isdisjoint(c.excluded)}
    out.warn(walk.recording, check_cycles(angles, steps, own))
    if settings.timing == "steady":
        legs = steady_hips(legs, feet, motions, angles.rotation)
        for side, cycles in legs.items():
            if side not in feet and TURN in cycles.excluded and not cycles.counted.any():
                out.warn(walk.recording, [only_turning(side)])
    result = {}
    for side, cycles in legs.items():
        nine_deg = nine_angle_cycles(angles.legs[side], cycles)
        if nine_deg is not None and not (sound := are_anatomical(nine_deg)).all():
            nine_deg = nine_deg[sound]
            out.warn(walk.recording, [not_anatomical(sound, side)])
        if nine_deg is not None and settings.timing == "steady":
            aligned = along_the_axis(nine_deg, cycles, angles.rotation)
            if not aligned.all():
                nine_deg = nine_deg[aligned]
                out.warn(walk.recording, [off_axis(aligned, side)])
        result[side] = HipLeg(cycles, nine_deg)
    return result


def _steps(phases: Phases, side: Side, edits: Sequence[Stretch]) -> Steps:
    """Every landing and lift, also those of partial cycles, which matter in a short trial."""
    letters = np.array(list(phases.letters))
    swings = letters == "S"
    stands = ~swings & (letters != GAP)
    changes_s = phases.edges_s[1:-1]
    kept = ~edited(edits, side, changes_s, changes_s + _INSTANT_S)
    lands, lifts = swings[:-1] & stands[1:], stands[:-1] & swings[1:]
    return Steps(changes_s[lands & kept], changes_s[lifts & kept])
