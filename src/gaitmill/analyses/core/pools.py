"""What gets knee parameters and a score: each recording with foot contact, and their session."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from gaitmill.analyses.core.walks import Session, Walk
from gaitmill.methods.curves.pooling import NO_ANGLE, LegWalk
from gaitmill.signals import SIDES, Side


@dataclass(frozen=True)
class Unit:
    session: Session
    recording: str | None  # None where recordings are pooled
    whole_session: bool
    legs: dict[Side, list[LegWalk]]

    @property
    def keys(self) -> tuple[str, str, str | None, bool]:
        """The values of `tables.WALK_KEYS`."""
        return self.session.subject, self.session.session, self.recording, self.whole_session


def units(session: Session) -> Iterator[Unit]:
    """A session's only recording stands for the session too, so nothing is computed twice."""
    walks = [walk for walk in session.walks if walk.segmented.get("contact")]
    for walk in walks:
        yield Unit(session, walk.recording, len(walks) == 1, legs_of([walk]))
    if len(walks) > 1:
        yield Unit(session, None, True, legs_of(walks))


def legs_of(walks: Sequence[Walk]) -> dict[Side, list[LegWalk]]:
    legs: dict[Side, list[LegWalk]] = {}
    for side in SIDES:
        for walk in walks:
            if (leg := walk.segmented.get("contact", {}).get(side)) is not None:
                knee = walk.segmented.get("knee", {}).get(side, NO_ANGLE)
                legs.setdefault(side, []).append(LegWalk(leg, knee))
    return legs
