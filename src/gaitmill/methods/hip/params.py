"""Parameters of the hip's sub-phases and their deviations."""

from dataclasses import astuple, dataclass, field
from pathlib import Path
from typing import Annotated, Literal, get_args

from annotated_types import Gt

from gaitmill.errors import UsageError
from gaitmill.methods.cycles.hips.types import Method

Degrees = Annotated[float, Gt(0)]

_PAPER = {"published": "Khan and Badii 2019"}
_PAPER_OFFSET_DEG = 5  # of Khan and Badii 2019; a hip must move through more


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

    method: Method = field(default="khan", metadata=_PAPER)
    use_measured_events: bool = True
    min_range_deg: Annotated[float, Gt(5)] = 8.0
    delta_deg: Delta = field(default=5.0, metadata=_PAPER)
    reference: Path | None = None
    gdi_basis: Path | None = None

    def __post_init__(self) -> None:
        delta = self.delta_deg
        deltas = astuple(delta) if isinstance(delta, SubphaseDeltas) else (delta,)
        if self.method not in get_args(Method):
            raise UsageError(f"method must be khan or anchored, not {self.method!r}")
        if not self.min_range_deg > _PAPER_OFFSET_DEG:
            raise UsageError("min_range_deg must be more than 5, which the paper's offset needs")
        if delta != "controls" and not all(not isinstance(d, str) and d > 0 for d in deltas):
            raise UsageError(
                "delta_deg must be above 0, one such for each sub-phase, or `controls`"
            )
