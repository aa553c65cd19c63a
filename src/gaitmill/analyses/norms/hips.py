"""Says whether each hip is abnormal: among healthy people, or by Khan and Badii's rule."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from gaitmill.analyses.core.pools import Pool
from gaitmill.analyses.core.rows import Metrics, Rows
from gaitmill.signals import SIDES, Missing

Verdict = bool | Missing  # whether it is abnormal

_MAJORITY_PCT = 50
_UNKNOWN_ZERO = Missing(
    "only the hip's level is unusual, and the instrument's zero is not known; healthy people who"
    " were recorded with it, named in norms.group, give a verdict"
)


@dataclass(frozen=True)
class Healthy:
    """What is known of the healthy people whom a session's hips are held against."""

    judge_shape: Callable[[float, int], Verdict]  # a deviation, from so many strides
    has_spread: bool  # whether δ is from their SD
    same_zero: bool  # whether their instrument's zero is this one's


def add_verdicts(pool: Pool, healthy: Healthy | None, out: Rows) -> None:
    """With no `healthy`, the limits δ alone decide."""
    who = pool.session.subject, pool.session.session
    legs = []
    for side in SIDES:
        hip = out.legs[pool.recording, side] if pool.recording else out.session_legs[*who, side]
        legs.append(_of_leg(hip, healthy))
        out.leg_metrics(pool, side, _worded(legs[-1]))
    out.subject_metrics(pool, _worded([_worse(both) for both in zip(*legs, strict=True)]))


def _of_leg(hip: dict[str, Any], healthy: Healthy | None) -> Sequence[Verdict]:
    """Of the whole deviation, and of the shape alone."""
    if isinstance(shape_deg := hip["hip_shape_deg"], Missing):
        return shape_deg, shape_deg
    beyond_delta = hip["hip_abnormal_pct"] > _MAJORITY_PCT
    if healthy is None:
        return beyond_delta, hip["hip_abnormal_shape_pct"] > _MAJORITY_PCT
    shape = healthy.judge_shape(shape_deg, hip["n_hip_cycles"])
    if shape is True or not healthy.has_spread:
        return shape, shape
    return beyond_delta and (healthy.same_zero or _UNKNOWN_ZERO), shape


def _worse(legs: Sequence[Verdict]) -> Verdict:
    """One leg is enough, as a short trial may hold a whole stride of one leg alone."""
    return next((each for each in (True, _UNKNOWN_ZERO, False) if each in legs), legs[0])


def _worded(verdicts: Sequence[Verdict]) -> Metrics:
    words = [v if isinstance(v, Missing) else "abnormal" if v else "normal" for v in verdicts]
    return dict(zip(("hip_verdict", "hip_shape_verdict"), words, strict=True))
