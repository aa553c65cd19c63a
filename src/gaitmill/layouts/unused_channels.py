"""Contacts, foot IMUs and joint angles that a file holds by their names, and its layout leaves."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import islice

from gaitmill.formats.raw import RawFile
from gaitmill.formats.units import FACTORS, is_unit, standard_unit
from gaitmill.layouts.drafts import names
from gaitmill.layouts.matching import Fit
from gaitmill.phrases import Phrase, ours
from gaitmill.signals import CONTACT_ROLES, IMU_ROLES, MARKER_ROLES, Finding, Side

_NAMES_SHOWN = 6
_CONTACT, _IMU = "foot contact", "a foot IMU"
_KINDS = dict.fromkeys(CONTACT_ROLES, _CONTACT) | {"gyro_dps": _IMU}
_KINDS |= {"hip_deg": "a hip angle", "knee_deg": "a knee angle"}
_OF_ANY_IMU = names.ROLES["gyro_dps"].union(
    *names.SIDE_WORDS.values(), ("x", "y", "z", "imu", "sensor", "rads", "raw")
)


def unused_channels(used: Fit, raws: Sequence[RawFile]) -> tuple[Finding, ...]:
    """Of a kind that their leg lacks. A lab's layout that times steps leaves them on purpose."""
    times_steps = any(role in CONTACT_ROLES + IMU_ROLES + MARKER_ROLES for _, role in used.roles)
    is_captured = any(
        raw.force_plates or any(each.kind in ("marker", "angle") for each in raw.channels)
        for raw in raws
    )
    if is_captured or (times_steps and not used.layout.built_in):
        return ()
    taken = {name for spelled in used.roles.values() for name in spelled}
    given = {(each, _KINDS.get(role)) for side, role in used.roles for each in (side, None)}
    left = {
        name: kind
        for raw in raws
        for name, side, kind in _by_name(tuple((x.name, x.unit) for x in raw.channels))
        if name not in taken and (side, kind) not in given
    }
    if not left:
        return ()
    first_of_each = {kind: name for name, kind in reversed(left.items())}.values()
    shown: list[str | Phrase] = [*islice(dict.fromkeys([*first_of_each, *left]), _NAMES_SHOWN)]
    if len(left) > len(shown):
        shown.append(Phrase("{n} more", n=len(left) - len(shown)))
    kinds = [ours(kind) for kind in dict.fromkeys(left.values())]
    return (Finding("channels_unused", {"layout": used.layout, "kinds": kinds, "names": shown}),)


@lru_cache(maxsize=32)
def _by_name(channels: tuple[tuple[str, str | None], ...]) -> list[tuple[str, Side | None, str]]:
    hints = names.hints_of([name for name, _ in channels])
    return [
        (name, hint.side, kind)
        for (name, unit), hint in zip(channels, hints, strict=True)
        if (kind := _KINDS.get(hint.role or "")) and _is_sure(kind, hint, standard_unit(unit or ""))
    ]


def _is_sure(kind: str, hint: names.Hint, unit: str | None) -> bool:
    if hint.words & names.OTHER_PLACE:
        return False
    on_foot = bool(hint.words & names.FOOT)
    if kind == _CONTACT:
        is_load = not (unit or hint.axis or hint.words & (names.NO_LOAD | names.SHEAR))
        return is_load and bool(on_foot or hint.side or hint.role != "contact")
    if kind == _IMU:
        is_bare = all(word.isdigit() or is_unit(word) for word in hint.words - _OF_ANY_IMU)
        return bool(hint.axis) and (on_foot or is_bare)
    is_angle = unit in FACTORS["angle"] or hint.words & {"angle", "deg", "rad", "flexion", "gonio"}
    return bool(hint.side and is_angle)
