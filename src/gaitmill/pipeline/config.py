"""The whole config."""

from dataclasses import dataclass, field
from pathlib import Path

from gaitmill.archive.params import InputParams
from gaitmill.report.params import ReportConfig


@dataclass(frozen=True)
class _ArchiveConfig:
    archive: Path | None = None
    input: InputParams = field(default_factory=InputParams)


@dataclass(frozen=True)
class Config(ReportConfig, _ArchiveConfig):
    pseudonym_key: Path | None = None
    pseudonym_keep: tuple[str, ...] = ()
    reveal_names: bool = False
