"""Where an analysis writes its rows, metrics and warnings."""

from collections import defaultdict
from collections.abc import Iterable

from gaitmill.analyses.core.walks import Session
from gaitmill.signals import Finding, Missing, Side
from gaitmill.store.rows import TableRows

Metrics = dict[str, float | int | str | bool | Missing]


class Rows(TableRows):
    def __init__(self) -> None:
        super().__init__()
        self.legs: dict[tuple[str, Side], Metrics] = defaultdict(dict)
        self.session_legs: dict[tuple[str, str, Side], Metrics] = defaultdict(dict)
        self.sessions: dict[tuple[str, str], Metrics] = defaultdict(dict)
        # What a session was scored against, by metric: healthy ranges hold for that alone.
        self.scored_with: dict[tuple[str, str], dict[str, str]] = defaultdict(dict)

    def warn(self, recording: str | None, findings: Iterable[Finding]) -> None:
        for found in findings:
            self.add(
                "warnings",
                recording=recording,
                side=found.side,
                code=found.code,
                message=found.message,
                advice=found.advice or None,
            )

    def leg_metrics(self, recording: str, side: Side, metrics: Metrics) -> None:
        """Set columns of one leg's walk, while scoring. `Missing` is NULL with its reason."""
        self.legs[recording, side].update(metrics)

    def session_leg_metrics(self, session: Session, side: Side, metrics: Metrics) -> None:
        """The same columns, pooled over a session's walks."""
        self.session_legs[session.subject, session.session, side].update(metrics)

    def subject_metrics(self, session: Session, metrics: Metrics) -> None:
        self.sessions[session.subject, session.session].update(metrics)

    def extend(self, other: "Rows") -> None:
        """Take over the finished rows of other sessions."""
        for table, blocks in other._blocks.items():
            self._blocks[table] += blocks
