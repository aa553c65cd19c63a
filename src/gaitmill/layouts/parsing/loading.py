"""Loading layouts from YAML: a lab's own, and the built-in ones."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import cast

import yaml

from gaitmill.errors import RecordingError, UsageError
from gaitmill.formats.text.decoding import decode
from gaitmill.layouts.layout import FORMATS, Files, Label, Layout, Role, Rows, Selection, sensors
from gaitmill.layouts.parsing.channels import parse_rows, parse_selection
from gaitmill.layouts.parsing.files import fields_of, parse_files
from gaitmill.layouts.parsing.values import Node
from gaitmill.shipped import CONFIG_DIR
from gaitmill.signals import (
    ANGLE_ROLES,
    CHECK_ANGLE_ROLES,
    CONTACT_ROLES,
    IMU_ROLES,
    MARKER_ROLES,
    SIDES,
    Side,
)
from gaitmill.strict_yaml import DataLoader

ROLES = CONTACT_ROLES + ANGLE_ROLES + CHECK_ANGLE_ROLES + IMU_ROLES + MARKER_ROLES
_KEYS = (
    *(
        "name",
        "description",
        "assumes",
        "extends",
        "formats",
        "files",
        "columns",
        "requires",
        "totals",
    ),
    *("time", "rate_hz", "left", "right", "both_legs", "sides", "one_leg", "side", "optional"),
    *("labels", "title", "asks", "rate_from", "trials"),
)
# Many layouts extend one. By the identity of its YAML, which lives as long as the process.
_BUILT_IN_SELECTIONS: dict[tuple[object, ...], Selection] = {}


def load_layouts(user_files: Sequence[Path] = (), built_in: bool = True) -> tuple[Layout, ...]:
    """The user's layouts in the order given, then the built-in ones that they do not replace."""
    layouts: dict[str, Layout] = {}
    for file in user_files:
        for node in _documents(Path(file)):
            layout = _parse(node, built_in=False)
            if layout.name in layouts:
                node.refuse(f"is the second one named `{layout.name}`; give it another `name`")
            layouts[layout.name] = layout
    others = _built_in() if built_in else ()
    return (*layouts.values(), *(each for each in others if each.name not in layouts))


def layout_from_text(text: str, name: str) -> Layout:
    return _parse(Node({"name": name} | yaml.load(text, DataLoader), name, "", False), False)


@cache
def _built_in_nodes() -> dict[str, Node]:
    files = sorted(
        (CONFIG_DIR / "layouts").glob("*.yaml"), key=lambda f: (f.stem != "plain", f.stem)
    )
    return {node.value["name"]: node for file in files for node in _documents(file, True)}


@cache
def _built_in() -> tuple[Layout, ...]:
    return tuple(_parse(node, built_in=True) for node in _built_in_nodes().values())


def _documents(file: Path, built_in: bool = False) -> list[Node]:
    try:
        found = [each for each in yaml.load_all(decode(file.read_bytes()), DataLoader) if each]
    except OSError as error:
        raise UsageError(f"{file}: cannot read this layout: {error.strerror}") from None
    except yaml.MarkedYAMLError as error:
        line = f"line {error.problem_mark.line + 1}: " if error.problem_mark else ""
        if "FILL_IN" in str(error.problem):  # a draft's two feet
            raise UsageError(
                f"{file}: {line}replace each `FILL_IN:` by `left:` or `right:`"
            ) from None
        raise UsageError(
            f"{file}: {line}not valid YAML: {error.problem}. Indent with spaces, and put text that"
            " holds { } [ ] * : or # in single quotes"
        ) from None
    except (yaml.YAMLError, RecordingError, ValueError) as error:
        raise UsageError(f"{file}: not valid YAML: {error}") from None
    if not found:
        raise UsageError(f"{file}: holds no layout")
    return [
        Node(
            {"name": file.stem} | each if isinstance(each, dict) else each, str(file), "", built_in
        )
        for each in found
    ]


def _keys(node: Node) -> dict[str, Node]:
    keys = node.mapping(_KEYS)
    if "extends" not in keys:
        return keys
    bases = _built_in_nodes()
    inherited = _keys(bases[keys["extends"].choice(tuple(bases))])
    for key in ("assumes", "asks"):  # to extend a layout is to confirm, correct or answer it
        inherited.pop(key, None)
    return inherited | keys


def _parse(node: Node, built_in: bool) -> Layout:
    keys = _keys(node)

    def listed(key: str) -> list[Node]:
        return keys[key].items() if key in keys else []

    def mapped(key: str) -> dict[str, Node]:
        return keys[key].mapping() if key in keys else {}

    side = keys["side"] if "side" in keys and not isinstance(keys["side"].value, dict) else None
    layout = Layout(
        name=keys["name"].text(),
        description=keys["description"].text().strip() if "description" in keys else "",
        assumes=" ".join(keys["assumes"].text().split()) if "assumes" in keys else None,
        built_in=built_in,
        formats=tuple(item.choice(FORMATS) for item in listed("formats")),
        files=parse_files(keys["files"]) if "files" in keys else Files(),
        columns=keys["columns"].position() if "columns" in keys else None,
        requires=tuple(parse_selection(item, "label") for item in listed("requires")),
        totals=tuple(_total(item) for item in listed("totals")),
        time=parse_selection(keys["time"], "time") if "time" in keys else None,
        rate_hz=keys["rate_hz"].number() if "rate_hz" in keys else None,
        side=cast(Side, side.choice(SIDES)) if side else None,
        roles=_roles(keys),
        labels=tuple(_label(name, entry) for name, entry in mapped("labels").items()),
        title=keys["title"].regex() if "title" in keys else None,
        asks=" ".join(keys["asks"].text().split()) if "asks" in keys else None,
        rate_from=_rate_from(keys["rate_from"]) if "rate_from" in keys else None,
        trials=keys["trials"].regex() if "trials" in keys else None,
    )
    _check(layout, node, keys)
    return layout


def _check(layout: Layout, node: Node, keys: dict[str, Node]) -> None:
    fields = fields_of(layout.files.pattern)
    if layout.rate_hz is not None and layout.rate_hz <= 0:
        keys["rate_hz"].refuse("must be above 0")
    if layout.asks and not layout.requires:
        keys["asks"].refuse("needs `requires`, to know its files by")
    if not (layout.roles or layout.files.pass_over or layout.asks):
        node.refuse("names no channel. Add `left`, `right`, `both_legs` or `one_leg`")
    if "one_leg" in keys and not ("side" in keys or "side" in fields or layout.asks):
        keys["one_leg"].refuse("needs `side: left` or `side: right`, or {side} in `files.name`")
    if "side" in keys and "one_leg" not in keys:
        keys["side"].refuse("goes with `one_leg`, which this layout does not have")
    parts = {sensor.part for role in layout.roles for sensor in sensors(role.selection)}
    if parts - {None} and "part" not in fields:
        node.refuse("picks a channel by `part`, so `files.name` needs the field {part}")


def _roles(keys: dict[str, Node]) -> tuple[Role, ...]:
    all_optional = "optional" in keys and keys["optional"].flag()
    words = keys["sides"].mapping(SIDES) if "sides" in keys else {}

    def entries(block: str) -> dict[str, Node]:
        return keys[block].mapping(ROLES) if block in keys else {}

    def role(side: Side | None, name: str, node: Node, rows: Rows | None = None) -> Role:
        spellings = [each.text() for each in words[side].items()] if side in words else [side or ""]
        key = id(node.value), name, tuple(spellings), rows
        parsed = _BUILT_IN_SELECTIONS if node.built_in else {}
        if key not in parsed:
            parsed[key] = parse_selection(node, name, key[2], ("optional",), rows)
        flag = node.mapping().get("optional") if isinstance(node.value, dict) else None
        return Role(side, name, parsed[key], flag.flag() if flag else all_optional)

    roles = {
        (side, name): role(side, name, node)
        for side in SIDES
        for name, node in (entries("both_legs") | entries(side)).items()
    }
    for name, node in entries("both_legs").items():
        if roles["left", name].selection == roles["right", name].selection:
            node.refuse("gives both legs the same channel. Put {side} in its name")
    one_leg = (
        role(side, name, node, rows)
        for side, rows in _rows_by_side(keys.get("side")).items()
        for name, node in entries("one_leg").items()
    )
    return (*roles.values(), *one_leg)


def _rows_by_side(node: Node | None) -> dict[Side | None, Rows | None]:
    """`side` may name a column that says whose each row is."""
    if node is None or not isinstance(node.value, dict):
        return {None: None}
    keys = node.mapping(("channel", *SIDES))
    if "channel" not in keys or len(keys) < 2:
        node.refuse("needs `channel`, and its value for `left`, `right` or both")
    rows = {side: parse_rows(keys["channel"], keys[side]) for side in SIDES if side in keys}
    if len(rows) > 1 and set(rows["left"].values) & set(rows["right"].values):
        node.refuse("gives both legs the same rows")
    return {side: each for side, each in rows.items()}  # noqa: C416


def _rate_from(node: Node) -> tuple[Selection, Selection]:
    keys = node.mapping(("channel", "increment"))
    if len(keys) < 2:
        node.refuse("needs `channel` and `increment`")
    return parse_selection(keys["channel"], "label"), parse_selection(keys["increment"], "label")


def _total(node: Node) -> tuple[int, tuple[int, ...]]:
    keys = node.mapping(("column", "of"))
    if len(keys) < 2:
        node.refuse("needs `column` and `of`")
    return keys["column"].position(), tuple(item.position() for item in keys["of"].items())


def _label(name: str, node: Node) -> Label:
    keys = node.mapping() if isinstance(node.value, dict) else {}
    codes = keys["codes"].mapping() if "codes" in keys else {}
    return Label(
        name=name,
        selection=parse_selection(node, "label", also=("codes", "other")),
        codes=tuple((value, code.number()) for value, code in codes.items()),
        other=keys["other"].number() if "other" in keys else None,
    )
