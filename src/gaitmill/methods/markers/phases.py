"""Contact phases estimated from motion capture."""

from collections.abc import Mapping
from itertools import pairwise

import numpy as np

from gaitmill.methods.contact.runs import from_starts
from gaitmill.methods.contact.types import GAP, STANCE, Phases
from gaitmill.methods.markers.events import Evidence, FootEvents
from gaitmill.methods.markers.feet import Foot
from gaitmill.methods.markers.rockers import stance_phases
from gaitmill.methods.markers.stances import Stances, any_slides, seen_s
from gaitmill.signals import SIDES, Finding, Floats, Side

# Between events with no markers to go by: longer phases than these hide a missed event.
LONGEST_PHASE_S = 5.5
LONGEST_IN_MEDIANS = 1.8
SHORTEST_PHASE_S = 0.1
# A contact proves a swing before it and a stance after it, for this long at least.
PROVEN_S = 0.05
_ROUNDING_S = 1e-9  # a phase shorter than this is empty


def phases_of(
    evidence: Evidence, flat_deg: Mapping[Side, Floats], duration_s: float, findings: list[Finding]
) -> dict[Side, Phases]:
    """H, F, P and S for each foot whose flat pitch is known; else stance and swing."""
    phases, sliding = {}, any_slides(evidence.feet)
    for side in SIDES:
        candidates, source = [], "markers"
        if side in evidence.feet:
            starts = _from_markers(evidence.feet[side], evidence.stances[side], flat_deg[side])
            candidates.append(_joined(starts, duration_s))
        if side in evidence.measured and (sliding or not any(map(_has_whole_stride, candidates))):
            from_events = _joined(_from_events(evidence.measured[side]), duration_s)
            if _has_whole_stride(from_events):
                candidates, source = [from_events], "events"
            elif not candidates:
                findings.append(Finding("events_incomplete", side=side))
        if sliding and side in evidence.feet:
            findings.append(Finding("markers_noisy", side=side, case=source))
        if candidates:
            phases[side] = candidates[0]
    return phases


def _from_markers(foot: Foot, stances: Stances, flat_deg: Floats) -> list[tuple[str, float]]:
    starts: list[tuple[str, float]] = []
    for from_s, to_s in seen_s(foot):
        starts.append(("S", from_s))
        first = np.searchsorted(stances.times_s[:, 1], from_s, "right")
        for row in range(first, np.searchsorted(stances.times_s[:, 0], to_s)):
            start_s, end_s = np.clip(stances.times_s[row], from_s, to_s)
            if np.isfinite(flat_deg[row]):
                starts += stance_phases(foot, start_s, end_s, flat_deg[row])
            else:
                starts.append((STANCE, start_s))
            starts.append(("S", end_s))
        starts.append((GAP, to_s))
    return starts


def _from_events(events: FootEvents) -> list[tuple[str, float]]:
    """Stance from a contact to the next toe-off, swing from there, and a gap wherever in doubt."""
    marks = sorted([(t, STANCE) for t in events.contacts_s] + [(t, "S") for t in events.toe_offs_s])
    longest_s = {}
    for letter in (STANCE, "S"):
        lengths_s = [b[0] - a[0] for a, b in pairwise(marks) if a[1] == letter != b[1]]
        usual_s = np.percentile(lengths_s, 50, method="lower") if lengths_s else np.inf
        longest_s[letter] = min(LONGEST_PHASE_S, LONGEST_IN_MEDIANS * usual_s)
    starts = []
    for (time_s, letter), (next_s, following) in pairwise([(-np.inf, GAP), *marks, (np.inf, GAP)]):
        length_s = next_s - time_s
        starts.append((letter, time_s))
        if letter == following or not SHORTEST_PHASE_S <= length_s <= longest_s.get(letter, 0):
            proven_s = min(PROVEN_S, length_s / 3)
            starts.append((GAP, time_s + proven_s))
            starts.append(("S" if following == STANCE else STANCE, next_s - proven_s))
    return starts


def _joined(starts: list[tuple[str, float]], duration_s: float) -> Phases:
    """Phases over the whole recording: none empty, and no two neighbours alike."""
    edges_s = np.clip([0.0, *(time_s for _, time_s in starts), duration_s], 0, duration_s)
    letters = GAP + "".join(letter for letter, _ in starts)
    return from_starts(letters, edges_s, _ROUNDING_S).to_phases()


def _has_whole_stride(phases: Phases) -> bool:
    return any(stretch[:-1].count("S") >= 2 for stretch in phases.letters.split(GAP))
