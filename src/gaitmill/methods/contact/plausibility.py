"""Signs that a contact sensor is dead, or failed part of the way."""

import numpy as np

from gaitmill.methods.contact.runs import MISSING, ON, F, Runs, S, aligned, joined
from gaitmill.methods.contact.strides import loaded
from gaitmill.methods.series.rolling import median
from gaitmill.phrases import ours
from gaitmill.signals import Bools, Finding, Floats, Ints, Side

# A sensor is stuck where it does not change during this many contacts of its partner.
_STUCK_CONTACTS = 15
FEW_CONTACTS = 8  # too few to tell steps from chance
_LEAST_FLIGHT_S = 0.025

_WORKING_SHARE = 0.7  # of the other strides, in which a sensor must close to count as working
_SHORTEST_STRIDE_S = 0.4  # faster than anyone walks, so shorter phases need no search
_IN_TIME = 0.6  # mean resultant length of the contacts' place in the stride; 1 is a fixed place
_IRREGULAR = 0.4  # median change in the logarithm of successive intervals: about 50 %
_REGULAR = 0.15  # the same measure: walking stays below it
_LANDS_AFTER_S = 0.2  # a forefoot comes down within this of the heel
_LANDS_BEFORE_S = 0.15  # or this much ahead of it
_MATCHED_SHARE = 0.85  # of heel strikes, which a working forefoot follows
_MOST_CONTACTS_PER_STEP = 3  # more than a scuffing forefoot makes
_SHORTEST_CONTACT_S = 0.15  # a briefer one is a scuff


def without_stuck(sensor: Runs, partner: Runs, only_loaded: bool) -> tuple[Runs, float]:
    """Turn the stretches in which `sensor` is stuck into gaps, and give their length.

    An unloaded sensor is taken for stuck only if it works in most of the other strides: a toe
    walker's heel comes down now and then.
    """
    missed = _contacts_during(sensor, partner)
    frozen = missed >= _STUCK_CONTACTS
    if not frozen.any():
        return sensor, 0.0
    closed = sensor.states == ON
    if only_loaded or np.count_nonzero(closed) < _WORKING_SHARE * missed[~frozen].sum():
        frozen &= closed
    return _as_gaps(sensor, frozen)


def without_idle(phases: Runs, other_leg: Runs) -> tuple[Runs, float]:
    """The same for a whole foot, which cannot stay in one phase while the other walks."""
    if phases.durations_s.max() < _SHORTEST_STRIDE_S * _STUCK_CONTACTS:
        return phases, 0.0
    return _as_gaps(phases, _contacts_during(phases, loaded(other_leg)) >= _STUCK_CONTACTS)


def wanders(sensor: Runs, partner: Runs) -> bool:
    """Whether a sensor's contacts keep no time with its partner's, which are regular.

    A loose input drifts across any threshold, but at no fixed point of the stride.
    """
    own_s, steps_s = sensor.edges_s[:-1][sensor.states == ON], _contacts_s(partner)
    if min(len(own_s), len(steps_s)) < FEW_CONTACTS:
        return False
    progress = np.interp(own_s, steps_s, np.arange(len(steps_s)))
    if abs(np.exp(2j * np.pi * progress).mean()) > _IN_TIME:
        return False

    def irregularity(times_s: Floats) -> float:
        return median(np.abs(np.diff(np.log(np.diff(times_s)))))

    return (
        irregularity(own_s) > _IRREGULAR
        and irregularity(steps_s) < _REGULAR
        and _is_unmatched(own_s, steps_s)
    )


def _is_unmatched(own_s: Floats, steps_s: Floats) -> bool:
    """A forefoot that scuffs is irregular too, but it lands soon after almost every heel strike."""
    landings = own_s.searchsorted(steps_s + _LANDS_AFTER_S) - own_s.searchsorted(
        steps_s - _LANDS_BEFORE_S
    )
    return bool(
        np.count_nonzero(landings) < _MATCHED_SHARE * len(steps_s)
        or len(own_s) > _MOST_CONTACTS_PER_STEP * len(steps_s)
    )


def _contacts_s(sensor: Runs) -> Floats:
    return sensor.edges_s[:-1][(sensor.states == ON) & (sensor.durations_s > _SHORTEST_CONTACT_S)]


def _contacts_during(runs: Runs, partner: Runs) -> Ints:
    before = _contacts_s(partner).searchsorted(runs.edges_s)
    return (before[1:] - before[:-1]) * (runs.states != MISSING)


def _as_gaps(runs: Runs, chosen: Bools) -> tuple[Runs, float]:
    states = np.where(chosen, np.int8(MISSING), runs.states)
    return joined(states, runs.edges_s), float(runs.durations_s[chosen].sum())


def dead(role: str, side: Side, may_be_toe_walking: bool = False) -> Finding:
    case = "heel" if may_be_toe_walking else "no_steps"
    return Finding("dead_sensor", {"role": ours(role)}, side, case)


def stuck(role: str, stuck_s: float, side: Side) -> Finding:
    case = "heel" if role == "heel" else "frozen"
    return Finding("stuck_sensor", {"role": ours(role), "seconds": stuck_s}, side, case)


def check_gaps(phases: Runs, side: Side) -> list[Finding]:
    gaps_s = phases.durations_s[phases.states == MISSING]
    if not len(gaps_s):
        return []
    values = {"n": len(gaps_s), "seconds": gaps_s.sum()}
    return [Finding("contact_gaps", values, side, spans_s=_spans_in(MISSING, phases))]


def _spans_in(phase: int, *feet: Runs) -> tuple[tuple[float, float], ...]:
    states, edges_s = aligned(list(feet))
    found = np.all(np.equal(states, phase), axis=0)
    if len(feet) > 1:
        found &= np.diff(edges_s) > _LEAST_FLIGHT_S
    return tuple(zip(edges_s[:-1][found].tolist(), edges_s[1:][found].tolist(), strict=True))


def both_in(phase: int, one: Runs, other: Runs) -> Floats:
    """The duration of each time that both feet spend in this phase."""
    (first, second), edges_s = aligned([one, other])
    durations_s = edges_s[1:] - edges_s[:-1]
    return durations_s[(first == phase) & (second == phase) & (durations_s > _LEAST_FLIGHT_S)]


def check_flight(one: Runs, other: Runs) -> list[Finding]:
    """A walker never has both feet off the ground, but stands flat on both now and then.

    Inverted sensors turn that round, and samples that were lost and written as 0 read as flight.
    """
    flights_s = both_in(S, one, other)
    if not len(flights_s):
        return []
    values = {"n": len(flights_s), "seconds": flights_s.sum()}
    case = "flight" if len(both_in(F, one, other)) else "never_flat"
    return [Finding("both_feet_off", values, case=case, spans_s=_spans_in(S, one, other))]
