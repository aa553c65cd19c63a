"""Keeps a walk's hip cycles to level, steady walking."""

from collections.abc import Mapping, Sequence

import numpy as np

from gaitmill.methods.cycles.context import Contexts, Course, contexts
from gaitmill.methods.cycles.turns import turning, turns_round
from gaitmill.methods.cycles.types import FEWEST_STEADY, STEADY, TURN, Leg
from gaitmill.methods.hip.segmentation import exclude
from gaitmill.methods.hip.types import CONTACT, NEXT_CONTACT, HipCycles
from gaitmill.methods.motion import Motion
from gaitmill.signals import ANGLE_ROLES, Bools, Floats, Side, Signal

# Ours. This much in two of the nine angles raises a healthy GPS of 5° by about 1°.
_OFF_AXIS_DEG = 8.0


def steady_hips(
    hips: Mapping[Side, HipCycles],
    feet: Mapping[Side, Leg],
    motions: Sequence[Motion],
    rotation: Signal | None,
) -> dict[Side, HipCycles]:
    """Each unsteady cycle is excluded, with its context as the reason.

    A cycle has the context of the foot's cycle, where there is one, so that all curves are of the
    same strides.
    """
    courses = {}
    for side, cycles in hips.items():
        start_s, end_s = cycles.events_s[:, [CONTACT, NEXT_CONTACT]].T
        turns = turning(start_s, end_s, side, motions, rotation)
        courses[side] = Course(start_s, end_s - start_s, cycles.excluded, turns)
    result = {}
    for side, own in contexts(courses).items():
        course, cycles = courses[side], hips[side]
        middle_s = course.start_s + course.duration_s / 2
        found = np.array(_by_the_foot(own, middle_s, feet.get(side)), object)
        too_few = np.count_nonzero(cycles.counted & (found == STEADY)) < FEWEST_STEADY
        for context in {TURN} if too_few else set(found) - {STEADY, None}:
            cycles = exclude(cycles, found == context, context)
        result[side] = cycles
    return result


def along_the_axis(nine_deg: Floats, cycles: HipCycles, rotation: Signal | None) -> Bools:
    """For each cycle of nine angles, whether its rotations are the walker's own.

    A model measures them from one direction of travel, which a turn leaves.
    """
    if rotation is None or not (TURN in cycles.excluded or turns_round(rotation)):
        return np.ones(len(nine_deg), bool)
    pelvis_deg = nine_deg[:, ANGLE_ROLES.index("pelvis_rotation_deg")]
    return np.abs(pelvis_deg.mean(axis=1)) < _OFF_AXIS_DEG


def _by_the_foot(own: Contexts, middle_s: Floats, foot: Leg | None) -> Contexts:
    if foot is None or not foot.counted.any():
        return own
    edges_s = np.append(foot.cycles.start_s, foot.end_s[-1])
    padded = (None, *foot.contexts, None)
    places = edges_s.searchsorted(middle_s).tolist()
    return tuple(padded[place] or context for place, context in zip(places, own, strict=True))
