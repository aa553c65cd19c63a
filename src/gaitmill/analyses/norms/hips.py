"""Says whether each hip is abnormal: among healthy people, or by Khan and Badii's rule."""

from collections.abc import Callable, Sequence
from typing import Any

from gaitmill.analyses.core.pools import Pool
from gaitmill.analyses.core.rows import Metrics, Rows
from gaitmill.signals import SIDES, Missing

Verdict = bool | Missing  # whether it is abnormal
Judge = Callable[[str, float, int], Verdict]  # of a metric's value, from so many strides

_MAJORITY_PCT = 50


def add_verdicts(pool: Pool, is_outside: Judge | None, out: Rows) -> None:
    """With no healthy range to ask, the limits δ alone decide."""
    who = pool.session.subject, pool.session.session
    measured = []  # One leg is enough, as a short trial may hold a whole stride of it alone.
    for side in SIDES:
        hip = out.legs[pool.recording, side] if pool.recording else out.session_legs[*who, side]
        if isinstance(shape_deg := hip["hip_shape_deg"], Missing):
            verdicts: Sequence[Verdict] = shape_deg, shape_deg
        else:
            measured.append(verdicts := _of_leg(hip, is_outside))
        out.leg_metrics(pool, side, _worded(verdicts))
    worse = [_worse(legs) for legs in zip(*measured, strict=True)]
    out.subject_metrics(pool, _worded(worse or verdicts))


def _of_leg(hip: dict[str, Any], is_outside: Judge | None) -> Sequence[Verdict]:
    """Of the whole deviation, and of the shape alone."""
    beyond_delta = hip["hip_abnormal_pct"] > _MAJORITY_PCT
    if is_outside is None:
        return beyond_delta, hip["hip_abnormal_shape_pct"] > _MAJORITY_PCT
    whole, shape = (
        is_outside(name, hip[name], hip["n_hip_cycles"])
        for name in ("hip_deviation_deg", "hip_shape_deg")
    )
    # δ is of one lab's people, and the range allows for other labs' zero.
    return _worse((shape, beyond_delta and whole)), shape


def _worse(verdicts: Sequence[Verdict]) -> Verdict:
    return True in verdicts or next((v for v in verdicts if isinstance(v, Missing)), False)


def _worded(verdicts: Sequence[Verdict]) -> Metrics:
    words = [v if isinstance(v, Missing) else "abnormal" if v else "normal" for v in verdicts]
    return dict(zip(("hip_verdict", "hip_shape_verdict"), words, strict=True))
