"""Parameters of the segmentation into cycles."""

from dataclasses import dataclass, field
from typing import Annotated, Literal

from annotated_types import Gt, Lt

_PAPER = {"published": "Agostini et al. 2014"}

Timing = Literal["steady", "whole_walk"]


@dataclass(frozen=True)
class CycleParams:
    """The config's `cycles` section."""

    method: Literal["agostini", "adaptive"] = field(
        default="adaptive", metadata=_PAPER | {"published_value": "agostini"}
    )
    alpha: Annotated[float, Gt(0), Lt(1)] = field(default=0.8, metadata=_PAPER)
    beta: Annotated[float, Gt(1), Lt(2)] = field(default=1.2, metadata=_PAPER)
    pause_strides: Annotated[float, Gt(1)] = 2.0
    timing: Timing = "steady"
    level_walking_only: bool = True
