"""From both legs' phases to their cycles, each with its context or the reason that it is out."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from gaitmill.methods.contact.legs import segment_legs
from gaitmill.methods.contact.params import CycleParams
from gaitmill.methods.contact.types import Detected, Leg
from gaitmill.methods.walking.context import contexts
from gaitmill.methods.walking.exclusions import BAD_SENSOR, exclude, within
from gaitmill.methods.walking.measures import turning, with_measures
from gaitmill.methods.walking.quality import check_leg
from gaitmill.methods.walking.types import Motion
from gaitmill.signals import OTHER_SIDE, Bools, Finding, Floats, Side, Stretch


def walking_legs(
    detected: Mapping[Side, Detected],
    params: CycleParams,
    findings: list[Finding],
    motions: Sequence[Motion] = (),
    exclusions: Sequence[Stretch] = (),
    on_stairs: Callable[[Floats, Floats], Bools] | None = None,
) -> dict[Side, Leg]:
    """`on_stairs` takes the cycles' starts and durations."""
    legs = segment_legs(detected, params, findings)
    for side, leg in legs.items():
        start_s = leg.cycles.start_s
        leg = exclude(leg, np.full(len(start_s), not detected[side].is_plausible), BAD_SENSOR)
        for cycles, reason in within(exclusions, side, start_s, leg.end_s):
            leg = exclude(leg, cycles, reason)
        if on_stairs is not None:
            leg = exclude(leg, on_stairs(start_s, leg.cycles.duration_s), "stairs")
        legs[side] = leg

    turns = {
        side: turning(leg.cycles.start_s, leg.end_s, side, motions) for side, leg in legs.items()
    }
    result = {}
    for side, found in contexts(legs, turns).items():
        leg = with_measures(legs[side], side, legs.get(OTHER_SIDE[side]), motions, exclusions)
        result[side] = replace(leg, contexts=found, timing=params.timing)
        findings += check_leg(result[side], side)
    return result
