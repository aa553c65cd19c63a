"""Parameters of what is estimated from markers."""

from dataclasses import dataclass
from typing import Annotated, Literal

from annotated_types import Ge, Gt, Le


@dataclass(frozen=True)
class MarkerParams:
    """The config's `markers` section."""

    use_force_plates: bool = True
    use_stored_events: bool = True
    force_threshold_n: Annotated[float, Gt(0)] = 20.0
    event_tolerance_ms: Annotated[float, Gt(0)] = 50.0
    fill_gaps_ms: Annotated[float, Ge(0), Le(250)] = 100.0
    angles: Literal["auto", "estimate", "never"] = "auto"
    mirrored: Literal["unknown", "axes", "labels"] = "unknown"
