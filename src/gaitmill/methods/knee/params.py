"""Parameters of the knee analysis."""

from dataclasses import dataclass, field
from typing import Annotated, Literal

from annotated_types import Ge, Le

from gaitmill.methods.angles.knee import KneeFilter


@dataclass(frozen=True)
class Windows:
    """Where the landmarks are looked for, in % of the cycle. The paper gives no windows."""

    loading_end_pct: Annotated[int, Ge(5), Le(50)] = 30  # K2: from contact to here
    stance_end_pct: Annotated[int, Ge(30), Le(90)] = 60  # K3: from K2 to here
    swing_start_pct: Annotated[int, Ge(30), Le(90)] = 55  # K5: from here to the next contact

    def __post_init__(self) -> None:
        if self.loading_end_pct >= min(self.stance_end_pct, self.swing_start_pct):
            raise ValueError("loading_end_pct must be below stance_end_pct and swing_start_pct")


@dataclass(frozen=True)
class KneeParams:
    """The config's `knee` section."""

    filter: KneeFilter = field(default_factory=KneeFilter)
    windows: Windows = field(default_factory=Windows)
    implausible: Literal["exclude", "keep"] = "exclude"
