"""Whether the two feet are on one clock. This is ours."""

from collections.abc import Mapping

import numpy as np

from gaitmill.methods.contact.runs import OFF, aligned, from_phases
from gaitmill.methods.contact.strides import loaded
from gaitmill.methods.cycles.exclusions import overlap_s
from gaitmill.methods.cycles.types import Leg
from gaitmill.signals import SIDES, Finding, Side

# A shift takes from one double support what it adds to the other, so their sum holds until one is
# used up. Then there is flight once a stride, beside a double support that no runner has.
_FLIGHT_PCT, _DOUBLE_SUPPORT_PCT = 3.0, 20.0
_FEWEST_CYCLES = 4
_APART = Finding("both_feet_off", case="clocks")


def check_clocks(legs: Mapping[Side, Leg], findings: list[Finding]) -> None:
    """Clocks that differ explain any other sign that both feet are off the ground."""
    if len(legs) == len(SIDES) and _are_shifted(legs["left"], legs["right"]):
        findings[:] = [each for each in findings if each.code != _APART.code] + [_APART]


def _are_shifted(leg: Leg, other: Leg) -> bool:
    supported = leg.counted & (leg.double_support_pct > _DOUBLE_SUPPORT_PCT)
    if supported.sum() < _FEWEST_CYCLES:
        return False
    (own, others), edges_s = aligned([loaded(from_phases(each.phases)) for each in (leg, other)])
    flies = (own == OFF) & (others == OFF)
    start_s, end_s = leg.start_s[supported], leg.end_s[supported]
    flight_s = overlap_s(edges_s[:-1][flies], edges_s[1:][flies], start_s, end_s)
    return bool(np.sum(100 * flight_s > _FLIGHT_PCT * (end_s - start_s)) > leg.counted.sum() / 2)
