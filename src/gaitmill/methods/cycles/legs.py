"""From both legs' phases to their cycles, each with its context or the reason that it is out."""

from collections.abc import Mapping
from dataclasses import replace

from gaitmill.methods.contact.types import Detected
from gaitmill.methods.cycles.activity import by_foot_contact, stands_at_ends
from gaitmill.methods.cycles.clocks import check_drift, check_overlap, check_strides, on_one_clock
from gaitmill.methods.cycles.closing import with_half_strides
from gaitmill.methods.cycles.context import Course, contexts
from gaitmill.methods.cycles.exclusions import (
    Rule,
    Seen,
    by_edits,
    by_other_sensors,
    by_stairs_nearby,
    by_warnings,
    leave_out,
)
from gaitmill.methods.cycles.feet import best_phases, segment_legs
from gaitmill.methods.cycles.knees import by_knees
from gaitmill.methods.cycles.measures import with_measures, with_support_from_stances
from gaitmill.methods.cycles.params import CycleParams
from gaitmill.methods.cycles.quality import check_leg, check_sources
from gaitmill.methods.cycles.turns import turning
from gaitmill.methods.cycles.types import Leg
from gaitmill.methods.cycles.withholding import withhold
from gaitmill.signals import OTHER_SIDE, Finding, Side

_NOTHING = Seen()


def walking_legs(
    under_foot: Mapping[Side, Detected],
    params: CycleParams,
    findings: list[Finding],
    seen: Seen = _NOTHING,
) -> dict[Side, Leg]:
    legs = segment_legs(best_phases(under_foot, seen.motions, findings), params, findings)
    legs = leave_out(legs, [by_edits, by_warnings], seen, findings)
    if on_one_clock([*seen.warned, *findings]):
        findings += check_drift(legs)
    if params.level_walking_only:
        findings += [each for motion in seen.motions for each in motion.activity_findings]
    one_clock = on_one_clock([*seen.warned, *findings])
    result: dict[Side, Leg] = {}
    for together in [legs] if one_clock else [{side: leg} for side, leg in legs.items()]:
        result |= _judged(together, params, findings, seen)
    findings += [found for side, leg in result.items() for found in check_leg(leg, side)]
    findings += check_sources(result, seen.motions)
    findings += check_strides(result, one_clock)
    if on_one_clock([*seen.warned, *findings]):
        findings += check_overlap(result)
    warned, has_imu = [*seen.warned, *findings], any(each.source == "imu" for each in seen.motions)
    if not on_one_clock(warned):
        result = with_support_from_stances(result)
    return {side: withhold(leg, side, warned, has_imu) for side, leg in result.items()}


def _judged(
    legs: Mapping[Side, Leg], params: CycleParams, findings: list[Finding], seen: Seen
) -> dict[Side, Leg]:
    """Of one leg, or of two on one clock, which are then judged by each other too."""
    if params.level_walking_only:
        rules: list[Rule[Leg]] = [by_other_sensors, by_foot_contact, by_knees, by_stairs_nearby]
        legs = leave_out(legs, rules, seen, findings)
    stands = stands_at_ends(legs)
    courses = {
        side: Course(leg, turning(leg, side, seen), *stands, leg.end_s - leg.toe_off_s)
        for side, leg in legs.items()
    }
    result = {}
    for side, found in contexts(courses).items():
        leg = with_measures(legs[side], side, legs.get(OTHER_SIDE[side]), seen)
        result[side] = replace(leg, contexts=found, timing=params.timing)
    return with_half_strides(result, *stands)
