"""Results that print in a few lines, however long the walk."""

from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from typing import Any, TypeVar

_Class = TypeVar("_Class", bound=type)
_ITEMS_SHOWN = 3
_LONGEST_TEXT = 40


def brief(cls: _Class) -> _Class:
    """For a dataclass: its fields that are not empty, with arrays and long lists cut short."""

    def summary(self: Any) -> str:
        shown = {each.name: _short(getattr(self, each.name)) for each in fields(self)}
        parts = (f"{name}={text}" for name, text in shown.items() if text not in ("()", "{}"))
        return f"{type(self).__name__}({', '.join(parts)})"

    cls.__repr__ = summary  # type: ignore[method-assign, assignment]
    return cls


def _short(value: Any, depth: int = 0) -> str:
    if isinstance(value, float):
        return f"{value:.4g}"
    if isinstance(value, str):
        return repr(value[:_LONGEST_TEXT] + "…" * (len(value) > _LONGEST_TEXT))
    if getattr(value, "ndim", 0):
        return f"<array {' × '.join(map(str, value.shape))}>"
    if is_dataclass(value):
        return f"<{type(value).__name__}>"
    if not isinstance(value, Mapping | tuple | list):
        return repr(value)
    first = list(value)[:_ITEMS_SHOWN]
    if isinstance(value, Mapping):
        if depth:
            return f"<{len(value)} values>"
        items, ends = [f"{key!r}: {_short(value[key], 1)}" for key in first], "{}"
    else:
        items, ends = [_short(item, 1) for item in first], "()"
    if more := len(value) - len(first):
        items.append(f"… {more} more")
    return f"{ends[0]}{', '.join(items)}{ends[1]}"
