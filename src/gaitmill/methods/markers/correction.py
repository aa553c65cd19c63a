"""Puts measured events in place of the markers' estimates, by one definition for the whole walk.

Otherwise the difference between two methods would show as asymmetry, or as stride variability.
"""

from collections.abc import Mapping, Sequence

import numpy as np

from gaitmill.methods.markers.feet import Foot
from gaitmill.methods.markers.plates import MATCH_S
from gaitmill.methods.markers.stances import KINDS, Kind, Stances
from gaitmill.signals import Event, Floats, Side

# The markers err alike for two feet whose pitch at an event differs by less. A heel strike is 15°
# or more from a flat landing, and that as far from one on the toes.
ALIKE_DEG = {"contact": 12.0, "toe_off": 25.0}
ENOUGH = 3  # events, for a foot to show its own error
LARGEST_SHIFT_S = 0.06  # on the word of fewer

_BySide = dict[Side, Floats]  # a time for each stance, or NaN


def corrected(
    feet: Mapping[Side, Foot],
    estimated: Mapping[Side, Stances],
    from_plates: Sequence[Event],
    stored: Sequence[Event],
) -> dict[Side, Stances]:
    """Stored events move to the plates' definition, and the other estimates to that of both."""
    times_s = {side: own.times_s.copy() for side, own in estimated.items()}
    for column, kind in enumerate(KINDS):
        for group in _alike(feet, estimated, kind):
            own = {side: estimated[side] for side in group}
            estimates_s = {side: own[side].times_s[:, column] for side in group}
            limit_s = LARGEST_SHIFT_S * max(feet[side].pace.slowness for side in group)
            plates_s, stored_s = (_matched(own, each, kind) for each in (from_plates, stored))
            if _is_outlier(plates_s, estimates_s, limit_s):
                plates_s = _matched(own, [], kind)
            measured_s = _filled(plates_s, stored_s)
            for side, found_s in _filled(measured_s, estimates_s).items():
                whole = ~own[side].cut[:, column]
                times_s[side][whole, column] = found_s[whole]
    return {
        side: Stances(np.maximum.accumulate(own.ravel()).reshape(-1, 2), estimated[side].cut)
        for side, own in times_s.items()
    }


def _alike(
    feet: Mapping[Side, Foot], stances: Mapping[Side, Stances], kind: Kind
) -> list[list[Side]]:
    """The feet together, unless they land or leave in different ways."""
    column, pitches_deg = KINDS.index(kind), []
    for side, foot in feet.items():
        own = stances[side]
        pitch_deg = foot.at(foot.pitch_deg, own.times_s[~own.cut[:, column], column])
        if np.isfinite(pitch_deg).any():
            pitches_deg.append(np.nanmedian(pitch_deg))
    if pitches_deg and np.ptp(pitches_deg) < ALIKE_DEG[kind]:
        return [list(feet)]
    return [[side] for side in feet]


def _matched(stances: Mapping[Side, Stances], events: Sequence[Event], kind: Kind) -> _BySide:
    """Of several events for one stance, the first."""
    found = {side: np.full(len(own.cut), np.nan) for side, own in stances.items()}
    for event in sorted(events, key=lambda each: -each.time_s):
        if event.kind == kind and event.side and event.side in stances:
            row = stances[event.side].nearest(event, 2 * MATCH_S)
            if row is not None:
                found[event.side][row] = event.time_s
    return found


def _differences_s(better: _BySide, worse: _BySide) -> _BySide:
    apart_s = {side: better[side] - worse[side] for side in better}
    return {side: own[np.isfinite(own)] for side, own in apart_s.items()}


def _is_outlier(plates_s: _BySide, estimates_s: _BySide, limit_s: float) -> bool:
    apart_s = np.concatenate(list(_differences_s(plates_s, estimates_s).values()))
    return 0 < len(apart_s) < ENOUGH and bool(abs(np.median(apart_s)) > limit_s)


def _filled(better: _BySide, worse: _BySide) -> _BySide:
    """Where the better source has no time, the worse one's, moved by their usual difference."""
    apart_s = _differences_s(better, worse)
    shifts_s = {side: float(np.median(own)) for side, own in apart_s.items() if len(own)}
    if any(len(own) < ENOUGH for own in apart_s.values()):
        shared_s = float(np.median(np.concatenate(list(apart_s.values())))) if shifts_s else 0.0
        shifts_s = dict.fromkeys(better, shared_s)
    return {
        side: np.where(np.isnan(own), worse[side] + shifts_s[side], own)
        for side, own in better.items()
    }
