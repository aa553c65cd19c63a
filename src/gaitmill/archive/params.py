"""Parameters of reading."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from annotated_types import Ge, Gt, Le

from gaitmill.errors import UsageError
from gaitmill.formats.limits import Limits, SizeLimits


@dataclass(frozen=True)
class InputParams:
    """The config's `input` section."""

    layouts: tuple[Path, ...] = ()
    recordings_sheet: Path | None = None
    subjects_sheet: Path | None = None
    exclude: tuple[str, ...] = ()
    timeout_s: Annotated[float, Gt(0)] = 60.0
    limits: SizeLimits = SizeLimits()  # noqa: RUF009
    edits_sheet: Path | None = None
    built_in_layouts: bool = True
    encoding: str | None = None
    frozen_listing: Path | None = None
    max_lost_pct: Annotated[float, Ge(0), Le(100)] = 50.0

    def __post_init__(self) -> None:
        try:
            "".encode("utf-8" if self.encoding is None else self.encoding)
        except (LookupError, ValueError):
            raise UsageError(
                f"{self.encoding!r} is not a text encoding. Name one such as utf-8, cp1252 (Western"
                " Europe), cp1250 (Central Europe) or cp1251 (Cyrillic) as `input.encoding`"
            ) from None

    @property
    def reading(self) -> Limits:
        return Limits(**vars(self.limits), encoding=self.encoding)


def time_allowed_s(timeout_s: float, n_bytes: int) -> float:
    return timeout_s * max(n_bytes / 50e6, 1)
