"""Parameters of the Gait Impairment Score."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from annotated_types import Ge, Le

_FEWEST_RESAMPLES = 100  # with fewer, a 2.5 % tail rests on one or two of them


@dataclass(frozen=True)
class GisParams:
    """The config's `gis` section."""

    # YAML or MATLAB .fis; None is our reconstruction in config/gis/.
    gp_rules: Path | None = None
    jk_rules: Path | None = None
    resamples: Annotated[int, Ge(0), Le(10_000)] = 500
    seed: Annotated[int, Ge(0)] = 0

    def __post_init__(self) -> None:
        if 0 < self.resamples < _FEWEST_RESAMPLES:
            raise ValueError("resamples must be 100 or more for a 95 % interval, or 0 for none")
