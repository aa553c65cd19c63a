"""Checked access to the values of a layout file."""

import difflib
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NoReturn

from gaitmill.errors import UsageError


@dataclass(frozen=True)
class Node:
    """A value from YAML that knows where it stands, so that a complaint can say so."""

    value: Any
    file: str
    key: str = ""
    built_in: bool = False

    def refuse(self, problem: str) -> NoReturn:
        where = f"`{self.key}`" if self.key else "the layout"
        raise UsageError(f"{self.file}: {where} {problem}")

    def _child(self, key: object, value: Any) -> "Node":
        return Node(value, self.file, f"{self.key}.{key}" if self.key else str(key), self.built_in)

    def mapping(self, valid: Sequence[str] | None = None) -> dict[str, "Node"]:
        if not isinstance(self.value, dict):
            self.refuse("must hold `key: value` lines")
        children = {str(key): self._child(key, value) for key, value in self.value.items()}
        for key, child in children.items():
            if valid is not None and key not in valid:
                child.refuse(f"is an unknown key. {_nearest(key, valid)}")
        return children

    def items(self) -> list["Node"]:
        """A list's items. A single value counts as a list of one."""
        if not isinstance(self.value, list):
            return [self]
        if not self.value:
            self.refuse("is an empty list; fill it in or remove it")
        return [self._child(place, value) for place, value in enumerate(self.value, 1)]

    def text(self) -> str:
        if not isinstance(self.value, str) or not self.value.strip():
            self.refuse(f"must be text, not {self.value!r}; put it in quotes")
        return self.value

    def choice(self, valid: Sequence[str]) -> str:
        if str(self.value) not in valid:
            self.refuse(f"cannot be {self.value!r}. {_nearest(str(self.value), valid)}")
        return str(self.value)

    def flag(self) -> bool:
        if not isinstance(self.value, bool):
            self.refuse(f"must be true or false, not {self.value!r}")
        return self.value

    def number(self) -> float:
        """Also from text such as `1e-3`, which YAML does not take for a number, or `1/16384`."""
        above, _, below = str(self.value).partition("/")
        try:
            number = float(above) / float(below or 1)
        except (ValueError, ZeroDivisionError):
            number = math.nan
        if not math.isfinite(number):
            self.refuse(f"must be a number, not {self.value!r}")
        return number

    def position(self) -> int:
        if type(self.value) is not int or self.value < 1:
            self.refuse(f"must be a whole number from 1 up, not {self.value!r}")
        return self.value

    def regex(self) -> str:
        if self.built_in:  # Compiling them all would slow each start; a test does it.
            return self.text()
        try:
            re.compile(f"(?:{self.text()})")
        except re.error as error:
            self.refuse(f"is not a regular expression: {error.msg}")
        return self.value


def _nearest(word: str, valid: Sequence[str]) -> str:
    near = [key for key in valid if key.startswith(f"{word.lower()}_")]
    near = near or difflib.get_close_matches(word.lower(), valid, n=1, cutoff=0.5)
    guess = f"Did you mean `{near[0]}`? " if near else ""
    return f"{guess}Valid here: {', '.join(valid)}"
