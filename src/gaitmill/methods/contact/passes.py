"""The time in which neither foot is on the sensors, as between passes over a walkway. Ours."""

from collections.abc import Mapping

import numpy as np

from gaitmill.methods.contact.runs import MISSING, OFF, ON, Runs, aligned
from gaitmill.methods.contact.strides import loaded
from gaitmill.methods.series.rolling import median
from gaitmill.signals import Bools, Finding, Floats, Ints, Side

_SHORTEST_ABSENCE_S = 1.0  # no jump lasts so long
_LEAST_SWINGS = 2  # each foot is off for as long as so many of its own swings
_SEEN_S = 0.02  # of the swing at each end, which shows that the foot left and that it landed
_WHOLE_STANCE = 0.85  # of the usual: a shorter first contact may have begun unseen


def without_absences(feet: Mapping[Side, Runs], findings: list[Finding]) -> dict[Side, Runs]:
    """Each foot is unknown from its last contact of a pass to its first of the next."""
    contacts = {side: loaded(phases) for side, phases in feet.items()}
    states, edges_s = aligned(list(contacts.values()))
    is_away = np.all(np.equal(states, OFF), axis=0) & (np.diff(edges_s) > _SHORTEST_ABSENCE_S)
    spans_s = np.column_stack([edges_s[:-1], edges_s[1:]])[is_away]
    if not len(spans_s):
        return dict(feet)
    lifts = {side: x.edges_s.searchsorted(spans_s.mean(axis=1)) - 1 for side, x in contacts.items()}
    is_long = np.all([_is_long(contacts[side], at) for side, at in lifts.items()], axis=0)
    if not is_long.any():
        return dict(feet)
    is_between = (spans_s[:, 0] > edges_s[0]) & (spans_s[:, 1] < edges_s[-1])
    if len(between_s := spans_s[is_long & is_between]):
        values = {"n": len(between_s), "seconds": np.diff(between_s).sum()}
        times_s = tuple(map(tuple, (between_s + np.array([_SEEN_S, -_SEEN_S])).tolist()))
        findings.append(Finding("both_feet_off", values, case="away", spans_s=times_s))
    return {
        side: phases.with_gaps(_unknown_s(contacts[side], np.unique(lifts[side][is_long])))
        for side, phases in feet.items()
    }


def _is_long(contact: Runs, lifts: Ints) -> Bools:
    swing_s = np.quantile(contact.durations_s[contact.states == OFF], 0.25)
    return np.asarray(contact.durations_s[lifts] > _LEAST_SWINGS * swing_s)


def _unknown_s(contact: Runs, lifts: Ints) -> Floats:
    states = np.concatenate([contact.states, [MISSING]])
    durations_s = np.append(contact.durations_s, 0)
    stance_s = median(durations_s[states == ON]) if ON in states else 0
    is_whole = durations_s[lifts + 1] > _WHOLE_STANCE * stance_s
    from_s = contact.edges_s[lifts] + _SEEN_S * (lifts > 0)
    return np.column_stack([from_s, contact.edges_s[lifts + 1] - _SEEN_S * is_whole])
