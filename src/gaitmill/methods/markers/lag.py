"""Whether the force plates' clock runs behind the markers' or ahead of it, and by how much."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from gaitmill.methods.markers.feet import Foot
from gaitmill.methods.markers.plates import MATCH_S, Load, foot_of_edge
from gaitmill.methods.markers.stances import KINDS, Stances
from gaitmill.signals import Event, Floats, Side

# Two methods differ in contacts or in toe-offs. Two clocks differ in both, the same way: by the
# first in each, or by the second on average. Synchronised trials reach 18 and 23 ms.
LEAST_LAG_S, LEAST_MEAN_LAG_S = 0.02, 0.025
_IN_BOTH = 0.25  # of the greater difference, for the lesser to count towards that average
# A heel strike shows a smaller lag, since the foot then drops fast, which it cannot do unloaded.
# From the markers' contact to the plate's, it drops by up to 5.3° in synchronised trials.
MOST_UNLOADED_DROP_DEG = 6.0
_TRIED_S = (0.0, 0.08, -0.08, 0.16, -0.16, 0.24, -0.24)  # the likeliest first
_MOST_LOADS = 12  # a treadmill has hundreds

_Pair = tuple[Event, float]  # a plate's edge, and the time that another source gives it


def find_lag(
    loads: Sequence[Load],
    feet: Mapping[Side, Foot],
    stances: Mapping[Side, Stances],
    stored: Sequence[Event],
) -> tuple[float, Sequence[Event]]:
    """How much later the plates show an event, if that is clear, and the stored events without it.

    A lab's software may have taken those from the plates. Else they show the lag best.
    """
    some = loads[:: len(loads) // _MOST_LOADS + 1]
    clean = max((_clean_edges(some, feet, stances, lag_s) for lag_s in _TRIED_S), key=len)
    by_markers = _lateness_s(clean)
    by_stored = _lateness_s(
        (edge, event.time_s)
        for edge, estimate_s in clean
        for event in stored
        if event.kind == edge.kind and abs(event.time_s - estimate_s) < MATCH_S / 2
    )
    lag_s, stored_lag_s = float(by_markers.mean()), float(by_stored.mean())
    markers_agree = abs(lag_s - stored_lag_s) < min(LEAST_MEAN_LAG_S, 0.75 * abs(stored_lag_s))
    if _is_clear(by_stored) and markers_agree:
        return stored_lag_s, stored
    drops_unloaded = by_markers.min() > 0 and _drop_deg(clean, feet) > MOST_UNLOADED_DROP_DEG
    if not (_is_clear(by_markers) or drops_unloaded):
        return 0.0, stored
    on_edges = sum(
        any(abs(event.time_s - edge.time_s) < LEAST_LAG_S / 2 for event in stored)
        for edge, _ in clean
    )
    if on_edges > len(clean) / 2:
        stored = [replace(event, time_s=event.time_s - lag_s) for event in stored]
    return lag_s, stored


def _clean_edges(
    loads: Sequence[Load], feet: Mapping[Side, Foot], stances: Mapping[Side, Stances], lag_s: float
) -> list[_Pair]:
    """Those that one whole foot makes once this lag is removed, each with the markers' time."""
    pairs = []
    for load in loads:
        moved = load.earlier_by(lag_s)
        for edge, moved_edge in zip(load.edges(), moved.edges(), strict=True):
            if side := foot_of_edge(moved, moved_edge, feet, stances):
                row = stances[side].nearest(moved_edge, MATCH_S)
                time_s = stances[side].times_s[row, KINDS.index(edge.kind)].item()
                pairs.append((replace(edge, side=side), time_s))
    return pairs


def _lateness_s(pairs: Iterable[_Pair]) -> Floats:
    """The median for each kind of event; 0 with none."""
    late_s = [(edge.kind, edge.time_s - time_s) for edge, time_s in pairs]
    return np.array([np.median([s for own, s in late_s if own == kind] or [0]) for kind in KINDS])


def _drop_deg(pairs: Sequence[_Pair], feet: Mapping[Side, Foot]) -> float:
    """How far the toes usually sink between the markers' contact and the plate's."""
    pitches_deg = [
        foot.at(foot.pitch_deg, np.array([time_s, edge.time_s]))
        for side, foot in feet.items()
        for edge, time_s in pairs
        if (edge.kind, edge.side) == ("contact", side)
    ]
    return float(np.median(np.diff(pitches_deg)))


def _is_clear(late_s: Floats) -> bool:
    lesser_s, greater_s = np.sort(np.abs(late_s))
    on_average = abs(late_s.mean()) > LEAST_MEAN_LAG_S and lesser_s > _IN_BOTH * greater_s
    is_large = lesser_s > LEAST_LAG_S or on_average
    return bool(is_large and late_s.prod() > 0)
