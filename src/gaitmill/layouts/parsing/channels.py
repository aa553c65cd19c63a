"""The part of a layout file that picks channels."""

import re
from dataclasses import replace
from typing import Any, Literal, cast

from gaitmill.formats.units import FACTORS, quantity_of, standard_unit
from gaitmill.layouts.layout import Group, Selection, Sensor
from gaitmill.layouts.parsing.values import Node
from gaitmill.signals import CONTACT_ROLES, IMU_ROLES, MARKER_ROLES

VECTOR_ROLES = IMU_ROLES + MARKER_ROLES
_SUMMED_ROLES = ("heel", "meta1", "meta5", "forefoot", "contact")
_SELECTORS = ("channel", "pattern", "any", "sum", "mean", "xyz")
_SETTINGS = ("part", "component", "unit", "scale", "offset", "sign")
_AXES = ("x", "y", "z")


def parse_selection(
    node: Node, role: str, side_word: str = "", also: tuple[str, ...] = ()
) -> Selection:
    """A role's channels. `side_word` stands for `{side}`; the keys in `also` are the caller's."""
    has_axes = True if role in MARKER_ROLES else False if role in CONTACT_ROLES else None
    return _selection(node, role, side_word, Sensor(has_axes=has_axes), also)


def _selection(
    node: Node, role: str, side_word: str, inherited: Sensor, also: tuple[str, ...] = ()
) -> Selection:
    if isinstance(node.value, dict):
        if list(node.value.values()) == [None] and "side" in node.value:
            node.refuse("must be in quotes, as it starts with a brace")
        keys = node.mapping(_SELECTORS + _SETTINGS + also)
        chosen = [key for key in _SELECTORS if key in keys]
        if len(chosen) != 1:
            node.refuse(f"needs exactly one of {', '.join(_SELECTORS)}")
        how, node = chosen[0], keys[chosen[0]]
        inherited = replace(inherited, **_settings(keys, role))
    else:
        how = "channel"

    if how == "pattern":
        node.regex()
        return replace(inherited, pattern=_with_side(node, re.escape(side_word)))
    if how == "channel" and not isinstance(node.value, list):
        if isinstance(node.value, int):
            return replace(inherited, position=node.position())
        return replace(inherited, name=_with_side(node, side_word))
    if how == "channel":
        how = "xyz" if role in VECTOR_ROLES else "sum"
    _check_group(node, how, role)
    if how == "xyz":
        inherited = replace(inherited, has_axes=None)
    parts = tuple(_selection(item, role, side_word, inherited) for item in node.items())
    return Group(cast(Literal["any", "sum", "mean", "xyz"], how), parts)


def _with_side(node: Node, side_word: str) -> str:
    if "{side}" in node.text() and not side_word:
        node.refuse("uses {side}, which only `both_legs`, `left` and `right` can")
    return node.text().replace("{side}", side_word)


def _check_group(node: Node, how: str, role: str) -> None:
    if how == "sum" and role not in _SUMMED_ROLES:
        node.refuse("cannot be a sum of channels. For alternative names, write `any: [...]`")
    if how == "mean" and role in ("time", "phase", "baso", "label"):
        node.refuse("cannot be a mean of channels")
    if how == "xyz" and role not in VECTOR_ROLES:
        node.refuse("is one signal, not three axes. To pick an axis, use `component`")
    if how == "xyz" and len(node.items()) != 3:
        node.refuse("needs three channels: x, y and z. For alternative names, write `any: [...]`")


def _settings(keys: dict[str, Node], role: str) -> dict[str, Any]:
    settings: dict[str, Any] = {}
    if "part" in keys:
        settings["part"] = keys["part"].text().casefold()
    if "component" in keys:
        settings["component"] = _AXES.index(keys["component"].choice(_AXES))
        settings["has_axes"] = True
    if "unit" in keys:
        unit = keys["unit"]
        settings["unit"] = standard_unit(unit.text()) or unit.text()
        if quantity := quantity_of(role):
            replace(unit, value=settings["unit"]).choice(tuple(FACTORS[quantity]))
    for key in ("scale", "offset"):
        if key in keys:
            settings[key] = keys[key].number()
    if settings.get("scale") == 0:
        keys["scale"].refuse("cannot be 0")
    if "sign" in keys:
        sign = keys["sign"].choice(("1", "-1", "auto") if role == "knee_deg" else ("1", "-1"))
        settings["sign"] = sign if sign == "auto" else int(sign)
    return settings
