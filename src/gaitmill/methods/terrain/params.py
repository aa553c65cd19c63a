"""Parameters of the terrain classifier."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal, get_args

Method = Literal["robust", "chen"]


@dataclass(frozen=True)
class TerrainParams:
    """The config's `terrain` section."""

    method: Method = field(
        default="robust", metadata={"published": "Chen, Yan and Xu", "published_value": "chen"}
    )
    model: Path | None = None

    def __post_init__(self) -> None:
        if self.method not in get_args(Method):
            raise ValueError(f"method must be `robust` or `chen`, not {self.method!r}")
