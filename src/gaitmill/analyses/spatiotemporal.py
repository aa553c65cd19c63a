"""The metrics of each leg's cycles, and of both legs' together."""

from collections.abc import Sequence

from gaitmill.analyses.core.analysis import Analysis, Step
from gaitmill.analyses.core.pools import pools
from gaitmill.analyses.core.rows import Rows
from gaitmill.analyses.core.walks import Session
from gaitmill.methods.spatiotemporal.asymmetry import asymmetry
from gaitmill.methods.spatiotemporal.metrics import person_metrics, pooled_metrics
from gaitmill.signals import SIDES


def score(sessions: Sequence[Session], settings: None, norms: object, out: Rows) -> None:
    for pool in pools(sessions, "cycles"):
        legs, body = pool.legs("cycles"), pool.session.body
        for side, walks in legs.items():
            out.leg_metrics(pool, side, pooled_metrics(walks, body))
        if pool.whole_session:
            left, right = (legs.get(side, []) for side in SIDES)
            out.subject_metrics(pool, person_metrics(left, right, body) | asymmetry(left, right))


ANALYSIS = Analysis(score=Step(score))
