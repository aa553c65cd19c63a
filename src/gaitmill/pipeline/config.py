"""The whole config."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, fields, is_dataclass, replace
from operator import attrgetter
from pathlib import Path
from typing import Any, Literal, get_args

from gaitmill.archive.params import InputParams
from gaitmill.report.params import ReportConfig


@dataclass(frozen=True)
class _ArchiveConfig:
    archive: Path | None = None
    input: InputParams = field(default_factory=InputParams)


@dataclass(frozen=True)
class Config(ReportConfig, _ArchiveConfig):
    keep_columns: tuple[str, ...] = ()
    pseudonym_key: Path | None = None
    pseudonym_keep: tuple[str, ...] = ()
    reveal_names: bool = False
    fail_on: Literal["any", "new", "never"] = "any"


def with_paths(value: Any, change: Callable[[Path], Path]) -> Any:
    """A config, or a part of one, with every path changed."""
    if isinstance(value, tuple):
        return tuple(with_paths(item, change) for item in value)
    if is_dataclass(value) and not isinstance(value, type):
        return replace(value, **{k: with_paths(v, change) for k, v in vars(value).items()})
    return change(value) if isinstance(value, Path) else value


def _path_keys(section: Any, prefix: str = "") -> Iterator[str]:
    for each in fields(section):
        if is_dataclass(inner := getattr(section, each.name)):
            yield from _path_keys(inner, f"{prefix}{each.name}.")
        elif Path in get_args(each.type):
            yield prefix + each.name


# Where these lie is no setting: the tables show what the archive and the sheets held.
PLACE_KEYS = (
    *("archive", "pseudonym_key", "input.frozen_listing"),
    *(f"input.{role}_sheet" for role in ("recordings", "subjects", "edits")),
)
FILE_KEYS = tuple(key for key in _path_keys(Config()) if key not in PLACE_KEYS)


def files_named(config: Config, key: str) -> tuple[Path, ...]:
    """For one of `FILE_KEYS`."""
    value = attrgetter(key)(config)
    return (value,) if isinstance(value, Path) else value or ()
