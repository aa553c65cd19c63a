"""Says whether each hip is abnormal: among healthy people, or by Khan and Badii's rule."""

from collections.abc import Callable, Sequence
from typing import Any

from gaitmill.analyses.core.pools import Pool
from gaitmill.analyses.core.rows import Metrics, Rows
from gaitmill.methods.norms.ranges import COVERAGE
from gaitmill.signals import SIDES, Missing, Side

Verdict = bool | Missing  # whether it is abnormal
Percentiles = Callable[[str, list[float]], list[float] | Missing]  # among healthy legs
Hip = dict[str, Any]  # a leg's metrics

_MAJORITY_PCT = 50
_HIGHEST_PCT = 100 * COVERAGE
_HIGHEST_ALONE_PCT = (100 + _HIGHEST_PCT) / 2  # Either of a healthy person's legs may be outside.


def add_verdicts(pool: Pool, percentiles: Percentiles | None, out: Rows) -> None:
    """With no healthy people to ask, the limits δ alone decide."""
    who = pool.session.key
    hips: dict[Side, Hip] = {
        side: out.legs[pool.recording, side] if pool.recording else out.session_legs[*who, side]
        for side in SIDES
    }
    # One leg is enough, as a short trial may hold a whole stride of it alone.
    measured = {s: hip for s, hip in hips.items() if not isinstance(hip["hip_shape_deg"], Missing)}
    found = {
        side: _of_leg(hip, [*measured.values()], percentiles) for side, hip in measured.items()
    }
    for side, hip in hips.items():
        verdicts = found.get(side) or [hip["hip_shape_deg"]] * 2
        out.leg_metrics(pool, side, _worded(verdicts))
    worse = [_worse(legs) for legs in zip(*found.values(), strict=True)]
    out.subject_metrics(pool, _worded(worse or verdicts))


def _of_leg(hip: Hip, both: Sequence[Hip], percentiles: Percentiles | None) -> Sequence[Verdict]:
    """Of the whole deviation, and of the shape alone."""
    beyond_delta = hip["hip_abnormal_pct"] > _MAJORITY_PCT
    if percentiles is None:
        return beyond_delta, hip["hip_abnormal_shape_pct"] > _MAJORITY_PCT

    def is_outside(name: str) -> Verdict:
        found = percentiles(name, [hip[name], *(leg[name] for leg in both)])
        if isinstance(found, Missing):
            return found
        return found[0] > _HIGHEST_ALONE_PCT or min(found) > _HIGHEST_PCT

    shape = is_outside("hip_shape_deg")
    # δ is of one lab's people, and the range allows for other labs' zero.
    return _worse((shape, beyond_delta and is_outside("hip_deviation_deg"))), shape


def _worse(verdicts: Sequence[Verdict]) -> Verdict:
    return True in verdicts or next((v for v in verdicts if isinstance(v, Missing)), False)


def _worded(verdicts: Sequence[Verdict]) -> Metrics:
    words = [v if isinstance(v, Missing) else "abnormal" if v else "normal" for v in verdicts]
    return dict(zip(("hip_verdict", "hip_shape_verdict"), words, strict=True))
