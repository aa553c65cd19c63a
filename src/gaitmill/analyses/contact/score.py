"""Contact metrics of each walk, and pooled over each session."""

from collections.abc import Sequence

from gaitmill.analyses.core.rows import Rows
from gaitmill.analyses.core.walks import Session
from gaitmill.methods.contact.metrics import Metrics, asymmetry, pooled_metrics
from gaitmill.methods.contact.types import Leg
from gaitmill.signals import SIDES, Side


def run(sessions: Sequence[Session], settings: None, norms: None, out: Rows) -> None:
    for session in sessions:
        every: list[Leg] = []
        pooled: dict[Side, Metrics] = {}
        for side in SIDES:
            legs = []
            for walk in session.walks:
                if leg := walk.segmented.get("contact", {}).get(side):
                    legs.append(leg)
                    pooled[side] = pooled_metrics([leg])
                    out.leg_metrics(walk.recording, side, pooled[side])
            if len(legs) > 1:
                pooled[side] = pooled_metrics(legs)
            if legs:
                out.session_leg_metrics(session, side, pooled[side])
            every += legs
        if every:
            differences = asymmetry(pooled.get("left", {}), pooled.get("right", {}))
            out.subject_metrics(session, pooled_metrics(every) | differences)
