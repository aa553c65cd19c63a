"""From both legs' phases to their cycles, each with its context or the reason that it is out."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from gaitmill.methods.contact.types import Detected
from gaitmill.methods.cycles.activity import other_activities, stands_at_ends
from gaitmill.methods.cycles.clocks import on_one_clock
from gaitmill.methods.cycles.context import Course, contexts
from gaitmill.methods.cycles.exclusions import BAD_SENSOR, exclude, within
from gaitmill.methods.cycles.feet import segment_legs
from gaitmill.methods.cycles.knees import check_level, not_level
from gaitmill.methods.cycles.measures import with_measures
from gaitmill.methods.cycles.params import CycleParams
from gaitmill.methods.cycles.quality import check_activities, check_leg
from gaitmill.methods.cycles.turns import turning
from gaitmill.methods.cycles.types import Leg
from gaitmill.methods.motion import Motion
from gaitmill.signals import OTHER_SIDE, Finding, Side, Signal, Stretch


def walking_legs(
    detected: Mapping[Side, Detected],
    params: CycleParams,
    findings: list[Finding],
    motions: Sequence[Motion] = (),
    exclusions: list[Stretch] | None = None,
    rotation: Signal | None = None,
    knees: Sequence[Signal] = (),
) -> dict[Side, Leg]:
    """What the feet or knees show to be no walking is added to `exclusions`.

    `rotation` is the pelvis's or a foot's about the vertical, for where `motions` give no heading.
    """
    exclusions = [] if exclusions is None else exclusions
    legs = segment_legs(detected, params, findings)
    for side, leg in legs.items():
        leg = exclude(leg, np.full(len(leg.counted), not detected[side].is_plausible), BAD_SENSOR)
        legs[side] = _without(leg, side, exclusions)
    # Where markers or an IMU gave the phases and followed the foot, they have judged it already.
    followed = {side for motion in motions for side in motion.strides}
    unjudged = {s: leg for s, leg in legs.items() if not (leg.estimated and s in followed)}
    if activities := other_activities(unjudged):
        exclusions += activities
        legs = {side: _without(leg, side, activities) for side, leg in legs.items()}
    for side, leg in legs.items():
        bent = not_level(knees, side, leg.cycles.start_s[leg.counted], leg.end_s[leg.counted])
        exclusions += bent
        findings += check_level(bent)
        legs[side] = _without(leg, side, bent)

    courses, stands = {}, stands_at_ends(legs)
    for side, leg in legs.items():
        cycles = leg.cycles
        turns = turning(cycles.start_s, leg.end_s, side, motions, rotation)
        courses[side] = Course(
            cycles.start_s,
            cycles.duration_s,
            cycles.excluded,
            turns,
            *stands,
            leg.end_s - leg.toe_off_s,
        )
    result = {}
    for side, found in contexts(courses).items():
        leg = with_measures(legs[side], side, legs.get(OTHER_SIDE[side]), motions, exclusions)
        result[side] = replace(leg, contexts=found, timing=params.timing)
        findings += [*check_activities(leg, side, activities), *check_leg(result[side], side)]
    return on_one_clock(result, findings)


def _without(leg: Leg, side: Side, stretches: Sequence[Stretch]) -> Leg:
    for cycles, reason in within(stretches, side, leg.cycles.start_s, leg.end_s):
        leg = exclude(leg, cycles, reason)
    return leg
