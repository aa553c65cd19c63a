"""What the steps hand to an analysis."""

from dataclasses import dataclass, field
from typing import Any

from gaitmill.signals import Side


@dataclass(frozen=True)
class Walk:
    """One recording on its way through the steps. Results are by analysis; None is left out."""

    recording: str
    sides: tuple[Side, ...]
    duration_s: float
    extracted: dict[str, Any] = field(default_factory=dict)  # empty again when it is scored
    segmented: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Session:
    """One subject's walks of one session."""

    subject: str
    session: str
    group: str | None
    walks: tuple[Walk, ...]
    age_years: float | None = None  # from a sheet's `age` column
