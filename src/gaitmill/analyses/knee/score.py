"""Writes the mean knee curves and the ten knee parameters."""

from collections.abc import Iterator, Sequence
from statistics import fmean

from gaitmill.analyses.core.pools import Unit, units
from gaitmill.analyses.core.rows import Metrics, Rows
from gaitmill.analyses.core.walks import Session
from gaitmill.analyses.knee.tables import LEG_METRICS, WALK_KEYS
from gaitmill.methods.curves.pooling import PooledKnee, pool_knee
from gaitmill.methods.knee.parameters import JK_PARAMETERS, KneeSummary
from gaitmill.signals import Finding, Missing, Side

_LEAST_RANGE_DEG = 8.0
_NO_CLASS = Missing("only stance and swing are known, so all cycles are averaged")


def run(sessions: Sequence[Session], settings: None, norms: None, out: Rows) -> None:
    for session in sessions:
        if not any("knee" in walk.segmented for walk in session.walks):
            continue
        _give_reasons(session, out)
        for unit in units(session):
            legs = {side: _leg(unit, side, out) for side in unit.legs}
            for side, metrics in legs.items():
                if unit.recording is not None:
                    out.leg_metrics(unit.recording, side, metrics)
                if unit.whole_session:
                    out.session_leg_metrics(session, side, metrics)
            if unit.whole_session:
                out.subject_metrics(session, _mean_of_legs(list(legs.values())))


def _give_reasons(session: Session, out: Rows) -> None:
    """For knees that gave no curves. One with no foot contact is in no unit to say so later."""
    for walk in session.walks:
        for side, knee in walk.segmented.get("knee", {}).items():
            if isinstance(knee, Missing):
                out.leg_metrics(walk.recording, side, _none(knee))
                out.session_leg_metrics(session, side, _none(knee))
                out.subject_metrics(session, _mean_of_legs([_none(knee)]))


def _leg(unit: Unit, side: Side, out: Rows) -> Metrics:
    pooled = pool_knee(unit.legs[side])
    if isinstance(pooled, Missing):
        return _none(pooled)
    names = {name for name, whole in zip(pooled.classes, pooled.whole, strict=True) if whole}
    summaries = {name: pooled.summary(name) for name in sorted(names, key=str)}
    _write_curves(unit, side, pooled, summaries, out)
    reference = summaries[pooled.reference]
    if unit.recording is not None:
        out.warn(unit.recording, _findings(reference, side))
    return {
        "knee_class": pooled.reference or _NO_CLASS,
        "n_knee_cycles": reference.n_cycles,
        **reference.parameters,
    }


def _write_curves(
    unit: Unit, side: Side, pooled: PooledKnee, by_class: dict[str | None, KneeSummary], out: Rows
) -> None:
    curves = by_class.values()
    own = ("n_cycles", "mean_deg", "sd_deg", "tk2_pct", "tk3_pct", "has_loading_peak")
    landmarks = ("k1_deg", "k2_deg", "k3_deg", "k5_deg", "tk5_pct")
    out.add(
        "knee_curves",
        **{column.name: key for column, key in zip(WALK_KEYS, unit.keys, strict=True)},
        side=side,
        **{"class": list(by_class)},
        is_reference=[name == pooled.reference for name in by_class],
        **{name: [getattr(curve, name) for curve in curves] for name in own},
        **{name: [curve.parameters[name] for curve in curves] for name in landmarks},
    )


def _findings(knee: KneeSummary, side: Side) -> Iterator[Finding]:
    if isinstance(range_deg := knee.parameters["k6_deg"], float) and range_deg < _LEAST_RANGE_DEG:
        message = (
            f"the knee moves by {range_deg:.1f}° in a cycle; unless it is braced or fused, the"
            " angle is not in degrees, so give its scale in a layout"
        )
        yield Finding("knee_barely_moves", message, side)
    if not knee.has_loading_peak:
        message = (
            f"the mean knee curve has no peak in loading response, so K2 is its angle at"
            f" {knee.tk2_pct:.0f} % of the cycle; a stiff or crouched knee does this. If the peak"
            " comes later, raise knee.windows.loading_end_pct"
        )
        yield Finding("knee_no_loading_peak", message, side)
    if not knee.has_swing_peak:
        message = (
            "the mean knee curve has no peak in swing, so K5 lies at an end of its window; check"
            " the angle's sign and side, and that it is on the same clock as the foot contact"
        )
        yield Finding("knee_no_swing_peak", message, side)


def _none(reason: Missing) -> Metrics:
    return {column.name: reason for column in LEG_METRICS}


def _mean_of_legs(legs: list[Metrics]) -> Metrics:
    metrics: Metrics = {"n_knee_legs": sum(isinstance(leg["k1_deg"], float) for leg in legs)}
    for name in JK_PARAMETERS:
        values = [value for leg in legs if isinstance(value := leg[name], float)]
        metrics[name] = fmean(values) if values else legs[0][name]
    return metrics
