"""Contact metrics of each walk, and pooled over each session."""

from collections.abc import Sequence

from gaitmill.analyses.core.rows import Rows
from gaitmill.analyses.core.walks import Session
from gaitmill.methods.cycles.types import Leg
from gaitmill.methods.spatiotemporal.asymmetry import asymmetry
from gaitmill.methods.spatiotemporal.metrics import Metrics, pooled_metrics
from gaitmill.signals import SIDES, Side


def run(sessions: Sequence[Session], settings: None, norms: None, out: Rows) -> None:
    for session in sessions:
        body = session.body
        by_side: dict[Side, list[Leg]] = {side: [] for side in SIDES}
        for side, legs in by_side.items():
            metrics: Metrics = {}
            for walk in session.walks:
                if leg := walk.segmented.get("contact", {}).get(side):
                    legs.append(leg)
                    metrics = pooled_metrics([leg], body)
                    out.leg_metrics(walk.recording, side, metrics)
            if len(legs) > 1:
                metrics = pooled_metrics(legs, body)
            if legs:
                out.session_leg_metrics(session, side, metrics)
        left, right = by_side.values()
        if left or right:
            out.subject_metrics(
                session, pooled_metrics(left + right, body) | asymmetry(left, right)
            )
