"""Parameters of the hip's sub-phases and their deviations."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated, Literal

from annotated_types import Gt

from gaitmill.methods.cycles.hips.types import Method

Degrees = Annotated[float, Gt(0)]

PUBLISHED_DELTA_DEG = 5.0
_PAPER = {"published": "Khan and Badii 2019"}


@dataclass(frozen=True)
class SubphaseDeltas:
    """The paper's δ for each sub-phase, in degrees."""

    LR: Degrees = 5.0
    MSt: Degrees = 5.0
    TSt: Degrees = 5.0
    PSw: Degrees = 5.0
    ISw: Degrees = 5.0
    MSw: Degrees = 5.0
    TSw: Degrees = 5.0


Delta = Degrees | SubphaseDeltas | Literal["controls"]


@dataclass(frozen=True)
class HipParams:
    """The config's `hip` section."""

    method: Method = field(default="anchored", metadata=_PAPER | {"published_value": "khan"})
    use_measured_events: bool = True
    min_range_deg: Degrees = 8.0
    delta_deg: Delta | Literal["auto"] = field(
        default="auto",
        metadata=_PAPER | {"published_value": PUBLISHED_DELTA_DEG, "in_force": "delta"},
    )
    reference: Path | None = None
    gdi_basis: Path | None = None
    implausible: Literal["exclude", "keep"] = "exclude"

    @property
    def judged_by_delta(self) -> bool:
        """Whether the verdict is by the paper's rule, and not by the healthy range."""
        return self.method == "khan" or self.delta_deg != "auto"

    @property
    def delta(self) -> Delta:
        """The paper's 5° goes with the paper's method alone, as it flags most healthy people."""
        if self.delta_deg != "auto":
            return self.delta_deg
        return PUBLISHED_DELTA_DEG if self.method == "khan" else "controls"
