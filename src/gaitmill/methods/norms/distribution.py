"""How a metric is distributed among healthy people."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Distribution:
    least_sd: float  # on the normal scale: about what the measurement resolves
    scale: Literal["linear", "root", "log"] = "linear"  # on which healthy values are near normal
    two_sided: bool = False  # if not, only a high value is outside
    signed: bool = False  # it may be negative
    leg_exponent: float = 0.0  # it grows as this power of leg length (Hof 1996)
    sensors: tuple[str, ...] = ()  # those of the metric, unless the range holds for any
    strides: str = "n_steady_cycles"  # the column that counts the strides behind it
    # Both legs cover the same ground in the same time, so a person's range holds for each leg.
    alike_in_legs: bool = False
    legs_only: bool = False  # It is no main metric of the person.
