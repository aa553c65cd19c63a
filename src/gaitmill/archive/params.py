"""Parameters of reading."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from annotated_types import Gt

from gaitmill.formats.limits import Limits


@dataclass(frozen=True)
class InputParams:
    """The config's `input` section."""

    layouts: tuple[Path, ...] = ()
    recordings_sheet: Path | None = None
    subjects_sheet: Path | None = None
    exclude: tuple[str, ...] = ()
    timeout_s: Annotated[float, Gt(0)] = 60.0
    limits: Limits = Limits()  # noqa: RUF009
    edits_sheet: Path | None = None
    built_in_layouts: bool = True


def time_allowed_s(timeout_s: float, n_bytes: int) -> float:
    return timeout_s * max(n_bytes / 50e6, 1)
