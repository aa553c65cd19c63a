"""The times at which both feet read as off the ground, as a walker's never are. This is ours."""

import numpy as np

from gaitmill.methods.contact.runs import MISSING, C, Runs, S, aligned
from gaitmill.methods.contact.strides import find_strides
from gaitmill.signals import SIDES, Bools, Finding, Floats

_LEAST_FLIGHT_S = 0.025
# A sensor misses the lightest contact. Samples that hide a whole double support last longer.
MISSED_CONTACT_S = 0.08
# A flight is a habit, as in running, if so many of the strides nearby have one at the same point.
_HABITUAL, _NEARBY, _SAME_POINT = 3, np.array([-3, -2, -1, 1, 2, 3]), 0.08
_OFTEN = 3  # With so many losses in single support, another is likely to lie in double support.


def both_in(phase: int, one: Runs, other: Runs) -> Floats:
    """The duration of each time that both feet spend in this phase."""
    (first, second), edges_s = aligned([one, other])
    durations_s = edges_s[1:] - edges_s[:-1]
    return durations_s[(first == phase) & (second == phase) & (durations_s > _LEAST_FLIGHT_S)]


def changes_of_foot(one: Runs, other: Runs) -> Bools:
    """For each flight, whether it leads from one foot alone to the other."""
    return _flights(one, other)[1]


def check_flight(one: Runs, other: Runs) -> list[Finding]:
    """Flights that are no part of the gait: a contact was missed, or samples were stored as 0.

    The feet are the left and the right. What one alone loses while the other is down is no flight.
    """
    spans_s, changes = _flights(one, other)
    if not len(spans_s):
        return []
    durations_s = spans_s[:, 1] - spans_s[:, 0]
    # One sensor a foot gives no classes to spoil, and may be unloaded briefly in mid-stance.
    is_harmless = changes | (C in one.states and C in other.states)
    lost = ~(is_harmless & (durations_s < MISSED_CONTACT_S)) & ~_is_habit(spans_s[:, 0], one)
    if not lost.any():
        return []
    breaks_s = spans_s[lost & ~changes, 0] - _LEAST_FLIGHT_S / 2
    if len(breaks_s) >= _OFTEN:
        lost[:] = True  # Samples are being lost, so no flight has the benefit of the doubt.
    values = {"n": int(lost.sum()), "seconds": durations_s[lost].sum()}
    # A stride that starts as a loss ends has lost its first phase.
    after_s = spans_s[lost, 1:] + [0, _LEAST_FLIGHT_S]
    times_s = tuple(map(tuple, np.concatenate([spans_s[lost], after_s]).tolist()))
    found = [Finding("both_feet_off", values, case="flight", spans_s=times_s)]
    breaks = [int(np.sum(foot.at(breaks_s) != S)) for foot in (one, other)]
    if max(breaks) >= _OFTEN * max(min(breaks), 1):
        found.append(Finding("one_foot_drops_out", {"n": max(breaks)}, SIDES[np.argmax(breaks)]))
    return found


def _flights(one: Runs, other: Runs) -> tuple[Floats, Bools]:
    """Rows of [from, to], between two contacts, and which of them change the foot."""
    states, edges_s = aligned([one, other])
    feet = np.stack(states)
    known, down = (feet != MISSING).all(axis=0), feet != S
    at = np.flatnonzero(~down.any(axis=0)[1:-1] & known[:-2] & known[2:]) + 1
    changes = (down[:, at - 1] != down[:, at + 1]).all(axis=0)
    return np.column_stack([edges_s[at], edges_s[at + 1]]), changes


def _is_habit(times_s: Floats, foot: Runs) -> Bools:
    strides = find_strides(foot)
    if strides is None:
        return np.ones(len(times_s), bool)
    # Counted in strides, which go on at the same pace beyond the first and the last.
    index = np.maximum(strides.start_s.searchsorted(times_s, "right") - 1, 0)
    progress = index + (times_s - strides.start_s[index]) / strides.duration_s[index]
    expected, progress = progress[:, None] + _NEARBY, np.sort(progress)
    first, end = (progress.searchsorted(expected + by) for by in (-_SAME_POINT, _SAME_POINT))
    return np.asarray((end > first).sum(axis=1) >= _HABITUAL)
