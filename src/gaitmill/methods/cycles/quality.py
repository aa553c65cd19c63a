"""What a user should know about a leg's cycles before trusting its numbers."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from gaitmill.methods.contact.runs import from_phases
from gaitmill.methods.contact.strides import find_strides
from gaitmill.methods.contact.types import TYPICAL
from gaitmill.methods.cycles.exclusions import NOT_WALKING, RUNNING
from gaitmill.methods.cycles.types import FEWEST_STEADY, STEADY, Leg
from gaitmill.methods.motion import Motion
from gaitmill.methods.series.rolling import median
from gaitmill.signals import Bools, Finding, Side, Stretch

# Of the cycles: as far as from a healthy adult's atypical share to Table II's plateau (13 %).
_MANY_UNCERTAIN = 0.1
_SOURCES_APART = 0.1  # of the stride time; two sensors on one foot agree to about 1 %
_ACTIVITIES = {
    RUNNING: "are running: the foot is down for under 45 % of a quick cycle",
    NOT_WALKING: "are no walking: the feet lift together, as in a jump, or neither swings",
}
_SOURCES = {"markers": "motion capture", "imu": "the IMU"}


def check_leg(leg: Leg, side: Side) -> Iterator[Finding]:
    n_counted = int(np.count_nonzero(leg.counted))
    if not n_counted:
        return
    if not leg.timed.any():
        yield only_turning(side)
    elif leg.timing == "steady" and leg.contexts.count(STEADY) < min(
        FEWEST_STEADY, leg.timed.sum()
    ):
        message = (
            "it holds too few straight strides at a steady pace, so its timing and curves include"
            " starting, stopping and irregular ones. Record a longer straight walk"
        )
        yield Finding("no_steady_walking", message, side)
    uncertain = [index for index in leg.uncertain if leg.counted[index]]
    if len(uncertain) > _MANY_UNCERTAIN * n_counted:
        classes = leg.cycles.classes
        atypical = leg.counted & np.array([name != TYPICAL for name in classes])
        sure = int(atypical.sum() - atypical[uncertain].sum())
        low, high = (100 * n / n_counted for n in (sure, sure + len(uncertain)))
        message = (
            f"the class of {len(uncertain)} of {n_counted} cycles rests on a lead of a sample or"
            f" two, or on the threshold, so the atypical share may be anything from {low:.0f} to"
            f" {high:.0f} %, and the GIS is as uncertain. Stride times hold. Record at a higher"
            " rate, and check that the sensors lie under the heel and the forefoot"
        )
        yield Finding("class_uncertain", message, side)


def check_activities(leg: Leg, side: Side, found: Sequence[Stretch]) -> Iterator[Finding]:
    """`found` is what foot contact alone showed to be no walking."""
    for reason in dict.fromkeys(each.reason for each in found if each.side == side):
        reasons = leg.cycles.excluded
        message = (
            f"{reasons.count(reason)} of {len(reasons)} cycles {_ACTIVITIES[reason]}. They count in"
            " no metric or score. If it is a walk, check the rate, the sides and the sensors"
        )
        yield Finding(reason, message, side)


def off_axis(aligned: Bools, side: Side) -> Finding:
    message = (
        f"The walk holds a turn, and {np.count_nonzero(~aligned)} of {len(aligned)} straight cycles"
        " head away from the axis that pelvis rotation and foot progression are measured from. They"
        " are left out of GPS and GDI. Make each straight pass a trial of its own"
    )
    return Finding("turn_off_axis", message, side)


def only_turning(side: Side) -> Finding:
    message = (
        "every cycle is part of a turn, so it has no timing, curves or scores of straight"
        " walking. Use a straight trial, or set cycles.timing to whole_walk to measure the turn"
    )
    return Finding("only_turning", message, side)


def check_sources(legs: Mapping[Side, Leg], motions: Sequence[Motion]) -> Iterator[Finding]:
    """Holds the stride time of each leg's cycles against that of its other sensors."""
    for side, leg in legs.items():
        for motion in motions:
            if motion.source == leg.source or side not in motion.phases:
                continue
            strides = find_strides(from_phases(motion.phases[side]))
            if strides is None or not leg.counted.any():
                continue
            used_s, other_s = median(leg.cycles.duration_s[leg.counted]), median(strides.duration_s)
            if abs(used_s / other_s - 1) > _SOURCES_APART:
                used = _SOURCES.get(leg.source, "the sensor under the foot")
                message = (
                    f"a stride lasts {used_s:.2f} s by {used}, which gives the cycles, but"
                    f" {other_s:.2f} s by {_SOURCES[motion.source]}. Check each one's rate and"
                    " channels, and leave the wrong one out of the layout"
                )
                yield Finding("sources_disagree", message, side)
