"""The part of a layout file that picks channels."""

import re
from dataclasses import replace
from typing import Any, cast

from gaitmill.formats.units import FACTORS, quantity_of, standard_unit
from gaitmill.layouts.layout import Group, How, Rows, Selection, Sensor
from gaitmill.layouts.parsing.values import Node
from gaitmill.signals import CONTACT_ROLES, IMU_ROLES, MARKER_ROLES

VECTOR_ROLES = IMU_ROLES + MARKER_ROLES
_SUMMED_ROLES = ("heel", "meta1", "meta5", "forefoot", "contact")
_SELECTORS = ("channel", "pattern", "any", "sum", "mean", "xyz", "heel_of", "forefoot_of")
_SETTINGS = (
    *("part", "component", "unit", "scale", "offset", "sign"),
    *("missing", "blank", "rows", "time"),
)
_POSITIONS = re.compile(r"(\d+) *\.\. *(\d+)")
_NUMBERED = re.compile(r"(.*)\{(\d+)\.\.(\d+)\}(.*)")
_LONGEST_RANGE = 10_000
_AXES = ("x", "y", "z")


def parse_selection(
    node: Node,
    role: str,
    side_words: tuple[str, ...] = (),
    also: tuple[str, ...] = (),
    rows: Rows | None = None,
) -> Selection:
    """A role's channels. `side_words` stand for `{side}`; the keys in `also` are the caller's."""
    has_axes = True if role in MARKER_ROLES else False if role in CONTACT_ROLES else None
    return _selection(node, role, side_words, Sensor(has_axes=has_axes, rows=rows), also)


def parse_rows(column: Node, values: Node) -> Rows:
    sensor = parse_selection(column, "label")
    if not isinstance(sensor, Sensor):
        column.refuse("must be one column")
    if any(isinstance(each.value, bool | dict | list | None) for each in values.items()):
        values.refuse("must be a number or text; put it in quotes")
    return Rows(sensor, tuple(str(each.value) for each in values.items()))


def _selection(
    node: Node,
    role: str,
    side_words: tuple[str, ...],
    inherited: Sensor,
    also: tuple[str, ...] = (),
) -> Selection:
    if isinstance(node.value, dict):
        if list(node.value.values()) == [None] and "side" in node.value:
            node.refuse("must be in quotes, as it starts with a brace")
        keys = node.mapping(_SELECTORS + _SETTINGS + also)
        chosen = [key for key in _SELECTORS if key in keys]
        if len(chosen) != 1:
            node.refuse(f"needs exactly one of {', '.join(_SELECTORS)}")
        how, node = chosen[0], keys[chosen[0]]
        inherited = replace(inherited, **_settings(keys, role, side_words))
    else:
        how = "channel"

    if how == "pattern":
        node.regex()
        return replace(inherited, pattern=_with_side(node, _as_regex(side_words)))
    if how != "any":  # there a range is one of the alternatives
        node = _with_ranges_listed(node)
    if how == "channel" and not isinstance(node.value, list):
        if isinstance(node.value, int):
            return replace(inherited, position=node.position())
        names = dict.fromkeys(_with_side(node, word) for word in side_words or ("",))
        named = tuple(replace(inherited, name=name) for name in names)
        return named[0] if len(named) == 1 else Group("any", named)
    if how == "channel":
        how = "xyz" if role in VECTOR_ROLES else "sum"
    _check_group(node, how, role)
    if how == "xyz":
        inherited = replace(inherited, has_axes=None)
    parts = tuple(_selection(item, role, side_words, inherited) for item in node.items())
    return Group(cast(How, how), parts)


def _with_ranges_listed(node: Node) -> Node:
    """`2..4` as three positions, and `p{08..10}` as the names p08, p09 and p10."""
    items = node.value if isinstance(node.value, list) else [node.value]
    listed: list[Any] = []
    for item in items:
        if not isinstance(item, str) or ".." not in item:
            listed.append(item)
        elif found := _POSITIONS.fullmatch(item):
            listed += _numbers(node, found[1], found[2])
        elif found := _NUMBERED.fullmatch(item):
            before, first, last, after = found.groups()
            listed += [f"{before}{n:0{len(first)}}{after}" for n in _numbers(node, first, last)]
        else:
            listed.append(item)
    return node if listed == items else replace(node, value=listed)


def _numbers(node: Node, first: str, last: str) -> range:
    if not 0 <= int(last) - int(first) < _LONGEST_RANGE:
        node.refuse(f"has the range {first}..{last}, which must rise, by under {_LONGEST_RANGE:,}")
    return range(int(first), int(last) + 1)


def _as_regex(side_words: tuple[str, ...]) -> str:
    words = ["[ _.-]?".join(map(re.escape, word.split(" "))) for word in side_words]
    return f"(?:{'|'.join(words)})" if len(words) > 1 else "".join(words)


def _with_side(node: Node, side_word: str) -> str:
    if "{side}" in node.text() and not side_word:
        node.refuse("uses {side}, which only `both_legs`, `left` and `right` can")
    return node.text().replace("{side}", side_word)


def _check_group(node: Node, how: str, role: str) -> None:
    if how == "sum" and role not in _SUMMED_ROLES:
        node.refuse("cannot be a sum of channels. For alternative names, write `any: [...]`")
    if how in ("heel_of", "forefoot_of") and (role not in _SUMMED_ROLES or len(node.items()) < 2):
        node.refuse("takes two or more of an insole's cells, and gives a contact role")
    if how == "mean" and role in ("time", "phase", "baso", "label"):
        node.refuse("cannot be a mean of channels")
    if how == "xyz" and role not in VECTOR_ROLES:
        node.refuse("is one signal, not three axes. To pick an axis, use `component`")
    if how == "xyz" and len(node.items()) != 3:
        node.refuse("needs three channels: x, y and z. For alternative names, write `any: [...]`")


def _settings(keys: dict[str, Node], role: str, side_words: tuple[str, ...]) -> dict[str, Any]:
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
    for key in ("scale", "offset", "blank"):
        if key in keys:
            settings[key] = keys[key].number()
    if settings.get("scale") == 0:
        keys["scale"].refuse("cannot be 0")
    if "sign" in keys:
        sign = keys["sign"].choice(("1", "-1", "auto") if role == "knee_deg" else ("1", "-1"))
        settings["sign"] = sign if sign == "auto" else int(sign)
    if "missing" in keys:
        settings["missing"] = tuple(each.number() for each in keys["missing"].items())
    if "rows" in keys:
        if len(entries := keys["rows"].mapping()) != 1:
            keys["rows"].refuse("takes one column and its value, as {sensor: 2}")
        column = replace(keys["rows"], value=next(iter(keys["rows"].value)))
        settings["rows"] = parse_rows(column, *entries.values())
    if "time" in keys:
        settings["time"] = parse_selection(keys["time"], "time", side_words)
    return settings
