"""Markers whose names say nothing to us, such as those in another language."""

from collections.abc import Sequence

import numpy as np

from gaitmill.formats.mocap import METRES, marker_spacing
from gaitmill.formats.raw import RawFile
from gaitmill.layouts.drafts.anatomy import Places, find_places
from gaitmill.layouts.drafts.body import hip_above
from gaitmill.layouts.drafts.columns import MOST_ROWS, Column, Guess, Leg, columns_of
from gaitmill.layouts.drafts.imus import Axes, axes_among
from gaitmill.layouts.drafts.names import stated_unit
from gaitmill.layouts.matching import Fit
from gaitmill.signals import MARKER_ROLES, OTHER_SIDE, SIDES, Floats, Side

_Point = tuple[Column, ...]  # a marker's channel, or its three columns
_FEWEST_POINTS, _MOST_UNNAMED_POINTS = 4, 100
_SPACINGS_M = (0.08, 0.8)  # from one marker to the next; a factor of 10, so one unit fits
_WHY = "by where it is and how it moves"
BY_PLACE = "the side that these markers are on, if the lab's axes are right-handed"
_MIRRORED = "their names say {}, but they lie on the other side: are the lab's axes left-handed?"


def needs_marker_draft(raw: RawFile, fit: Fit) -> bool:
    """Whether a built-in layout takes the file, but knows no names of the feet that walk in it."""
    roles = {role for _, role in fit.roles}
    has_feet = "forefoot_marker_m" in roles and roles & {"heel_marker_m", "ankle_marker_m"}
    if has_feet or not fit.layout.built_in:
        return False
    return bool(legs_by_place([x for x in columns_of(raw) if x.channel.kind == "marker"])[0])


def lines_for_markers(legs: Sequence[Leg]) -> list[str]:
    """In a motion-capture file, whose angles and switches the built-in layout may still know."""
    firsts = [leg.guesses[0].columns[0] for leg in legs if leg.guesses[0].columns]
    if not firsts or any(each.channel.kind != "marker" for each in firsts):
        return []
    names = ", ".join(each.reference for each in firsts)
    return ["extends: motion-capture", f"requires: [{names}]  # for files with these markers"]


def legs_by_place(columns: Sequence[Column]) -> tuple[list[Leg], set[Column]]:
    """Both legs or none, and the columns of all markers."""
    points: list[_Point] = [(each,) for each in columns if each.channel.kind == "marker"]
    points = points or [
        x.columns for x in axes_among(columns) if x.hint.axis and not x.hint.is_other
    ]
    points = points or _in_threes(columns)
    values = [np.column_stack([x.channel.values[:MOST_ROWS] for x in each]) for each in points]
    if len(points) < _FEWEST_POINTS or len({each.shape for each in values}) > 1:
        return [], set()
    for unit in _units(points[0], values):
        if found := find_places(np.array(values) * METRES[unit]):
            for places in found.values():
                places |= _hip(places, points)
            return _legs(found, points, unit), {column for each in points for column in each}
    return [], set()


def _hip(places: Places, points: Sequence[_Point]) -> Places:
    """A pose estimator marks no pelvis, and only its hips show whether the body travels."""
    all_axes = [Axes(each) for each in points]
    foot = all_axes[places["forefoot_marker_m"][0]]
    hip = None if "asis_marker_m" in places or not foot.hint.side else hip_above(foot, all_axes)
    return {"trochanter_marker_m": (all_axes.index(hip),)} if hip else {}


def _in_threes(columns: Sequence[Column]) -> list[_Point]:
    """Where no name gives an axis, as in `LHEE_1`, `LHEE_2`, `LHEE_3`, or there are no names."""
    if len(columns) % 3 or len(columns) > 3 * _MOST_UNNAMED_POINTS:
        return []
    return [tuple(columns[at : at + 3]) for at in range(0, len(columns), 3)]


def _units(first: _Point, values: Sequence[Floats]) -> list[str]:
    if (stated := stated_unit(first[0].channel)) in METRES:
        return [stated]
    spacing, (low, high) = marker_spacing(values), _SPACINGS_M
    return [unit for unit in ("m", "cm", "mm") if low <= spacing * METRES[unit] < high]


def _legs(found: dict[Side, Places], points: Sequence[_Point], unit: str) -> list[Leg]:
    """Names that put a leg on the other side leave open which of the two is wrong."""
    named = [
        (side, points[at][0].hint.side)
        for side, places in found.items()
        for role in places.keys() - {"sacrum_marker_m", "pelvis_marker_m"}
        for at in places[role]
    ]
    n_agree = sum(name == side for side, name in named)
    n_differ = sum(name == OTHER_SIDE[side] for side, name in named)
    legs = []
    for side in SIDES:
        guesses = [
            _guess(role, [points[at] for at in own], unit) for role, own in found[side].items()
        ]
        guesses.sort(key=lambda each: MARKER_ROLES.index(each.role))
        if n_differ > n_agree:
            legs.append(Leg(None, guesses, why_open=_MIRRORED.format(OTHER_SIDE[side])))
        elif 2 * n_agree > len(named):
            legs.append(Leg(side, guesses))
        else:
            legs.append(Leg(side, guesses, why_side=BY_PLACE))
    return legs


def _guess(role: str, points: Sequence[_Point], unit: str) -> Guess:
    if len(points[0]) > 1:
        return Guess(role, points[0], _WHY, (f"unit: {unit}",), "xyz")
    columns = tuple(column for (column,) in points)
    return Guess(role, columns, _WHY, how="mean" if len(columns) > 1 else None)
