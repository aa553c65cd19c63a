"""Parameters of phase detection and segmentation."""

import re
from dataclasses import dataclass, field
from typing import Annotated, Literal

from annotated_types import Ge, Gt, Le, Lt

_PAPER = {"published": "Agostini et al. 2014"}

Timing = Literal["steady", "whole_walk"]


@dataclass(frozen=True)
class ContactParams:
    """The config's `contact` section."""

    anti_bounce_ms: Annotated[float, Ge(0), Le(100)] = 15.0
    on_pct: Annotated[float, Gt(0), Lt(40)] = 8.0
    off_pct: Annotated[float, Gt(0), Lt(40)] = 4.0
    peak_pct: Annotated[float, Ge(0), Lt(100)] = 20.0
    # An analogue signal's coding, or the phase of each of its plateaus from the lowest up.
    levels: str | None = None
    silent_heel: Literal["auto", "dead", "toe_walking"] = "auto"
    bridge_gaps_ms: Annotated[float, Ge(0), Le(200)] = 100.0
    residual_pct: Annotated[float, Ge(0), Lt(40)] = 15.0
    implausible: Literal["exclude", "keep"] = "exclude"

    def __post_init__(self) -> None:
        if self.off_pct > self.on_pct:
            raise ValueError("off_pct must not be above on_pct")
        if self.levels is not None and not re.fullmatch("4|8|[HFPS]{2,}", self.levels):
            raise ValueError(
                "levels must be 4, 8, or one of the letters H, F, P and S for each plateau,"
                " from the lowest to the highest, such as FHPS"
            )


@dataclass(frozen=True)
class CycleParams:
    """The config's `cycles` section."""

    method: Literal["agostini", "adaptive"] = field(default="agostini", metadata=_PAPER)
    alpha: Annotated[float, Gt(0), Lt(1)] = field(default=0.8, metadata=_PAPER)
    beta: Annotated[float, Gt(1), Lt(2)] = field(default=1.2, metadata=_PAPER)
    pause_strides: Annotated[float, Gt(1)] = 2.0
    timing: Timing = "steady"
