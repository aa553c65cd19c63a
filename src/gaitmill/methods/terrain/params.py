"""Parameters of the terrain classifier."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

Method = Literal["robust", "chen"]


@dataclass(frozen=True)
class TerrainParams:
    """The config's `terrain` section."""

    method: Method = field(
        default="robust", metadata={"published": "Chen, Yan and Xu", "published_value": "chen"}
    )
    model: Path | None = None
