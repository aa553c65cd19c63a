"""Whether the two feet are on one clock, and overlap as in walking. This is ours."""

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
    """Both feet off the ground in most strides of a walk: by their clocks, or by their sensors."""
    if len(legs) < len(SIDES):
        return
    leg, other = legs["left"], legs["right"]
    counted = leg.counted & ~np.isnan(leg.double_support_pct)
    if counted.sum() < _FEWEST_CYCLES:
        return
    (own, others), edges_s = aligned([loaded(from_phases(each.phases)) for each in (leg, other)])
    off = (own == OFF) & (others == OFF)
    flight_s = overlap_s(edges_s[:-1][off], edges_s[1:][off], leg.start_s, leg.end_s)
    flies = counted & (100 * flight_s > _FLIGHT_PCT * leg.duration_s)
    if np.sum(flies & (leg.double_support_pct > _DOUBLE_SUPPORT_PCT)) > leg.counted.sum() / 2:
        findings[:] = [each for each in findings if each.code != _APART.code] + [_APART]
    elif flies.sum() > leg.counted.sum() / 2 and not (leg.estimated or other.estimated):
        findings.append(Finding("flight_in_most_strides"))
