"""The whole config."""

from collections.abc import Callable
from dataclasses import dataclass, field, is_dataclass, replace
from pathlib import Path
from typing import Any, Literal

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
