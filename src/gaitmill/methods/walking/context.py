"""What the walker was doing in each cycle."""

from collections.abc import Mapping

from gaitmill.methods.contact.types import STEADY, TURN, Leg
from gaitmill.signals import Bools, Side


def contexts(
    legs: Mapping[Side, Leg], turning: Mapping[Side, Bools]
) -> dict[Side, tuple[str | None, ...]]:
    return {
        side: tuple(
            (TURN if turns else STEADY) if counts else None
            for counts, turns in zip(leg.counted.tolist(), turning[side].tolist(), strict=True)
        )
        for side, leg in legs.items()
    }
