"""A pool's curves, with the cycles that they were cut by."""

from collections.abc import Iterable, Iterator

from gaitmill.analyses.core.pools import Pool, pools
from gaitmill.analyses.core.walks import Session
from gaitmill.methods.curves.cutting import Curves
from gaitmill.methods.curves.pooling import NO_ANGLE, Pooled, pool_all
from gaitmill.methods.cycles.types import Leg
from gaitmill.signals import Missing, Side


def pools_with_curves(sessions: Iterable[Session]) -> Iterator[Pool]:
    """A walk with foot contact alone has a say too, in which class stands for its session."""
    having = (each for each in sessions if any("curves" in walk.segmented for walk in each.walks))
    return pools(having, "cycles", "curves")


def knees_of(pool: Pool) -> dict[Side, list[tuple[Leg, Curves | Missing]]]:
    """For each walk in which the leg has foot contact."""
    legs: dict[Side, list[tuple[Leg, Curves | Missing]]] = {s: [] for s in pool.legs("cycles")}
    for walk in pool.walks:
        for side, leg in walk.segmented.get("cycles", {}).items():
            knee = walk.segmented["curves"][side].knee if "curves" in walk.segmented else None
            legs[side].append((leg, NO_ANGLE if knee is None else knee))
    return legs


def over_hip_cycles(pool: Pool, side: Side, name: str) -> Pooled | None:
    """The curves that `JointCurves` calls `hip` or `nine`; None where no walk has such angles."""
    walks = [
        (walk.segmented["hip_cycles"][side], curves)
        for walk in pool.walks
        if "hip_cycles" in walk.segmented
        and (curves := getattr(walk.segmented["curves"][side], name)) is not None
    ]
    return pool_all(walks) if walks else None
