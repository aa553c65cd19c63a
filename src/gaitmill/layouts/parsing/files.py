"""The `files` section of a layout file."""

import re

from gaitmill.layouts.layout import Files, SubjectsSheet
from gaitmill.layouts.parsing.values import Node
from gaitmill.signals import SIDES

_KEYS = ("name", "regex", "required", "values", "pass_over", "subjects_sheet")
_SIDE_WORDS = {"left": ("left", "lt", "lf", "l"), "right": ("right", "rt", "rf", "r")}


def parse_files(node: Node) -> Files:
    keys = {"name": node} if isinstance(node.value, str) else node.mapping(_KEYS)
    if "name" in keys and "regex" in keys:
        node.refuse("takes `name` or `regex`, not both")
    maps = keys["values"].mapping() if "values" in keys else {}
    values = {field: _value_map(field, entries) for field, entries in maps.items()}
    values.setdefault("side", {word: side for side in SIDES for word in _SIDE_WORDS[side]})

    pattern = None
    if "regex" in keys:
        pattern = keys["regex"].regex()
    elif "name" in keys:
        pattern = _template_regex(keys["name"], values)
    fields = fields_of(pattern)
    for field, entries in maps.items():
        if field not in fields:
            entries.refuse(
                f"is no field of the file name, which has: {', '.join(fields) or 'none'}"
            )

    reasons = keys["pass_over"].mapping() if "pass_over" in keys else {}
    return Files(
        pattern=pattern,
        required=keys["required"].flag() if "required" in keys else True,
        values=tuple((field, *pair) for field in fields for pair in values.get(field, {}).items()),
        pass_over=tuple((name, reason.text()) for name, reason in reasons.items()),
        subjects_sheet=_sheet(keys["subjects_sheet"]) if "subjects_sheet" in keys else None,
    )


def fields_of(pattern: str | None) -> tuple[str, ...]:
    return tuple(re.compile(pattern).groupindex) if pattern else ()


def _value_map(field: str, node: Node) -> dict[str, str]:
    entries = node.mapping()
    if not all(isinstance(key, str) for key in node.value):
        node.refuse("has a key that YAML reads as a number or as true or false; put it in quotes")
    return {
        key.casefold(): value.choice(SIDES) if field == "side" else value.text()
        for key, value in entries.items()
    }


def _template_regex(node: Node, values: dict[str, dict[str, str]]) -> str:
    """`{subject}_*.csv` as a regular expression. A field with `values` matches only those."""
    regex, seen = "", set()
    for piece in re.split(
        r"(\{[A-Za-z_]\w*\}|\*)", node.text().replace("\\", "/").removesuffix(".gz")
    ):
        field = piece[1:-1]
        if piece == "*":
            regex += "[^/]*"
        elif piece != f"{{{field}}}" or not field.isidentifier():
            regex += re.escape(piece)
        elif field in seen:
            regex += f"(?P={field})"
        else:
            seen.add(field)
            words = sorted(values.get(field, ()), key=len, reverse=True)
            regex += f"(?P<{field}>{'|'.join(map(re.escape, words)) or '[^/]+?'})"
    return regex


def _sheet(node: Node) -> SubjectsSheet:
    keys = node.mapping(("name", "id_column", "ignore", "columns"))
    if "name" not in keys or "id_column" not in keys:
        node.refuse("needs `name` and `id_column`")
    column = keys["id_column"]
    names = keys["columns"].mapping() if "columns" in keys else {}
    return SubjectsSheet(
        name=keys["name"].text(),
        id_column=column.position() if isinstance(column.value, int) else column.text(),
        ignore=tuple(item.text() for item in keys["ignore"].items()) if "ignore" in keys else (),
        columns=tuple((key, name.text()) for key, name in names.items()),
    )
