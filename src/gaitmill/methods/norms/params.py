"""Which norms a walk is held against."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal


@dataclass(frozen=True)
class NormsParams:
    """The config's `norms` section."""

    group: str | None = None
    file: Path | None = None
    shipped: Literal["auto", "table-ii"] = "auto"

    def __post_init__(self) -> None:
        if self.group is not None and self.file is not None:
            raise ValueError("set `group` to fit norms or `file` to reuse them, not both")
