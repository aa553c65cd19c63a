"""Angles, markers and other channels that only their names can tell."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np

from gaitmill.formats.units import FACTORS
from gaitmill.layouts.drafts import names
from gaitmill.layouts.drafts.angles import angle_guesses, unnamed_knee
from gaitmill.layouts.drafts.columns import Column, Guess, Leg, left_open, side_by_side
from gaitmill.layouts.drafts.imus import Axes, axes_among
from gaitmill.signals import MARKER_ROLES, Floats, Side

_HEEL_TO_TOE_M = (0.07, 0.4)  # from a toddler's foot to a shoe's tip; under a factor of 10
_LEG_STRETCH = 0.1  # the SD of the distance from hip to foot, as a share of it
_PELVIS = frozenset({"sacr", "sacrum", "sacral", "psi", "psis"})
_PLACES = {
    "ankle": names.ROLES["ankle_deg"] | {"ank", "mankle", "malleolus"},
    "knee": names.ROLES["knee_deg"] | {"kne", "mknee"},
    "trochanter": frozenset({"trochanter", "troc", "gtr"}),
    "asis": frozenset({"asis", "asi"}),
    "psis": frozenset({"psis", "psi"}),
}
_MEDIAL = frozenset({"medial", "med", "inner", "in", "innen", "interne", "int"})
_FOREFOOT = ("forefoot", "meta5", "meta1")


def legs_by_name(columns: Sequence[Column]) -> tuple[list[Leg], set[Column]]:
    """The legs, and all columns that are a marker's."""
    points = [Axes((each,)) for each in columns if each.channel.kind == "marker"]
    in_threes = axes_among(columns)
    points += [each for each in in_threes if _is_position(each)]
    # As pose estimators name them. Without a hip that is a point, such columns are angles.
    joints_xyz = [x for x in in_threes if x not in points and (x.role or "").endswith("_deg")]
    if any(hip_above(each, joints_xyz) for each in points if each.hint.role == "heel"):
        points += [x for x in joints_xyz if not names.unit_spelling(x.columns[0].channel)]
    taken = {column for point in points for column in point.columns}
    found: dict[Side | None, list[Guess]] = defaultdict(list)
    by_role: dict[tuple[Side | None, str], list[Column]] = defaultdict(list)
    for column in (each for each in columns if each not in taken):
        role, side = column.hint.role or "", column.hint.side
        if column.channel.kind in ("cells", "rows"):
            found[side] += [
                Guess(zone, (column,), "an insole's cells")
                for zone in ("heel", "forefoot", "contact")
            ]
        elif role == "baso" or (role.endswith("_deg") and _may_be_angle(column)):
            by_role[side, role].append(column)
    if knee := unnamed_knee(columns):
        by_role[knee.hint.side, "knee_deg"].append(knee)
    joints = {key: same for key, same in by_role.items() if key[1] != "baso"}
    angles = angle_guesses(joints, beside_markers=bool(points))
    for (side, role), same in by_role.items():
        found[side].append(angles.get((side, role)) or Guess(role, (same[0],), "by name"))
    for side in dict.fromkeys(point.hint.side for point in points):
        found[side] += _markers(side, points)
    return [Leg(side, guesses) for side, guesses in found.items() if guesses], taken


def _is_position(axes: Axes) -> bool:
    unit = names.stated_unit(axes.columns[0].channel)
    if unit or names.unit_spelling(axes.columns[0].channel):
        return unit in FACTORS["length"]
    is_named = axes.role in ("heel", *_FOREFOOT) or bool(axes.hint.words & _PELVIS)
    return is_named and not axes.hint.words & names.ROLES["contact"]


def hip_above(foot: Axes, points: Sequence[Axes]) -> Axes | None:
    """The point that is named as this foot's hip, if it keeps a leg's length from the foot."""
    for hip in (x for x in points if x.hint.role == "hip_deg" and x.hint.side == foot.hint.side):
        apart, reach = _distance(hip, foot), np.ptp(foot.values, axis=0).max()
        if apart.std() < _LEG_STRETCH * min(apart.mean(), 2 * reach):
            return hip
    return None


def _markers(side: Side | None, points: Sequence[Axes]) -> Iterator[Guess]:
    own = [each for each in points if each.hint.side == side]
    heels = [each for each in own if each.hint.role == "heel"]
    toes = [each for each in own if each.hint.role == "forefoot"]
    toes = toes or [each for each in own if each.hint.role in _FOREFOOT]
    if not (heels and toes):
        return
    # The two that best keep their distance are on the foot's rigid part, and are tracked well.
    heel, toe = min(product(heels, toes), key=lambda pair: float(_distance(*pair).std()))
    unit, why = names.stated_unit(heel.columns[0].channel), "unit from the file"
    if unit not in FACTORS["length"]:
        apart = float(np.median(_distance(heel, toe)))
        low, high = _HEEL_TO_TOE_M
        units = (x for x in ("m", "cm", "mm") if low <= apart * FACTORS["length"][x] <= high)
        unit, why = next(units, left_open()), f"unit from the foot's length, {apart:.3g}"
    pelvis = (
        each for each in points if each.hint.words & _PELVIS and each.hint.side in (side, None)
    )
    places = {"heel": heel, "forefoot": toe, "pelvis": next(pelvis, None)}
    places["trochanter"] = hip_above(heel, own)
    for place, point in (places | _up_the_leg(own, heel)).items():
        if point:
            how = "xyz" if len(point.columns) > 1 else None
            yield Guess(f"{place}_marker_m", point.columns, why, (f"unit: {unit}",), how)


def _up_the_leg(own: Sequence[Axes], heel: Axes) -> dict[str, Axes]:
    """Those that give the joints' angles. Of several, the one that is named as the heel is."""
    found = {}
    for each in sorted(own, key=lambda x: -len(x.hint.words ^ heel.hint.words)):
        words = each.hint.words
        for place in (place for place, spellings in _PLACES.items() if words & spellings):
            is_medial = words & _MEDIAL or f"m{place}" in words
            found[f"{place}_medial" if is_medial else place] = each
    return {place: each for place, each in found.items() if f"{place}_marker_m" in MARKER_ROLES}


def _distance(one: Axes, other: Axes) -> Floats:
    both = side_by_side([one.values, other.values])
    return np.asarray(np.linalg.norm(both[:, :3] - both[:, 3:], axis=1))


def _may_be_angle(column: Column) -> bool:
    unit = names.unit_spelling(column.channel)
    is_angle = names.stated_unit(column.channel) in FACTORS["angle"]
    is_other = names.stated_unit(column.channel) or unit.casefold().startswith("n")  # a moment
    return is_angle or not (is_other or column.hint.words & {"pos", "position", "marker"})
