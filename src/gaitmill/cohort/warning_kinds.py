"""Which warnings need action, which limit a number, and which are notes."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, Literal

import yaml

from gaitmill.strict_yaml import DataLoader

Kind = Literal["action", "limit", "note"]


@dataclass(frozen=True)
class WarningKind:
    kind: Kind
    title: str
    limits: tuple[str, ...] = ()  # analyses and metrics
    rank: int = 0  # the gravest first


@cache
def classed() -> dict[str, WarningKind]:
    listed = yaml.load(Path(__file__).with_name("warnings.yaml").read_bytes(), DataLoader)
    sections: list[tuple[Kind, str, Any]] = [("action", "", listed["action"])]
    sections += [("limit", limits, titles) for limits, titles in listed["limit"].items()]
    sections += [("note", "", listed["note"])]
    found: dict[str, WarningKind] = {}
    for kind, limits, titles in sections:
        for code, title in titles.items():
            found[code] = WarningKind(kind, title, tuple(limits.split()), len(found))
    return found


def kind_of(code: str) -> WarningKind:
    """An unknown code is shown with those that need action, where it cannot be overlooked."""
    title = code.replace("_", " ").capitalize()
    return classed().get(code) or WarningKind("action", title, rank=len(classed()))
