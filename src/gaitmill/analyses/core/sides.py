"""Takes out all that names a leg, where a warning leaves in doubt which leg is which.

The analyses run as usual, since a person's values do not depend on what the legs are called.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from gaitmill.analyses.core.rows import Rows
from gaitmill.analyses.core.walks import Session
from gaitmill.analyses.core.withheld import metrics_in
from gaitmill.signals import SIDES, Missing, withheld


def withheld_by_sides(session: Session) -> dict[str, Missing]:
    """Of the person's metrics."""
    doubts = _doubts(session)
    groups = ("sides",) if len(doubts) == len(session.walks) else ("sides", "mixed_sides")
    return {name: why for why in doubts.values() for g in groups for name in metrics_in(g)}


def withhold_legs(sessions: Sequence[Session], out: Rows) -> None:
    """After every analysis, as each may read what the others found of a leg."""
    recordings, doubtful, mixed = set(), set(), set()
    for session in sessions:
        who, doubts = session.key, _doubts(session)
        for recording, why in doubts.items():
            recordings.add(recording)
            doubtful.add(who)
            for side in SIDES:
                for row in (out.legs[recording, side], out.session_legs[*who, side]):
                    row |= {name: why for name, own in row.items() if isinstance(own, float | str)}
        if 0 < len(doubts) < len(session.walks):
            mixed.add(who)

    def without_sides(row: Mapping[str, Any]) -> dict[str, Any] | None:
        recording, who = (
            row.get("recording"),
            tuple(map(row.get, ("subject", "session", "condition"))),
        )
        if not (recording in recordings if recording else who in doubtful):
            return dict(row)
        if row["side"] in SIDES or (not recording and who in mixed):
            return None
        return {name: value for name, value in row.items() if name != "worst_part"}

    if recordings:
        out.revise_rows_with("side", without_sides, but="warnings")


def _doubts(session: Session) -> dict[str, Missing]:
    reasons = {walk.recording: withheld(walk.warned, "sides", None) for walk in session.walks}
    return {recording: why for recording, why in reasons.items() if why}
