"""Parameters of phase detection."""

import re
from dataclasses import dataclass
from typing import Annotated, Literal

from annotated_types import Ge, Gt, Le, Lt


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
