"""The ten knee parameters of Rosati et al. 2017, read from the mean curve of one class."""

from collections.abc import Sequence
from typing import Any

from gaitmill.analyses.core.analysis import Analysis, Step
from gaitmill.analyses.core.declared import declared
from gaitmill.analyses.core.pools import Pool, mean_of_legs
from gaitmill.analyses.core.rows import Metrics, Rows
from gaitmill.analyses.core.walks import Session
from gaitmill.analyses.core.withheld import lost_leg
from gaitmill.analyses.curves.pooled import knees_of, pools_with_curves
from gaitmill.methods.curves.pooling import NO_ANGLE, Pooled, pool_by_class
from gaitmill.methods.knee.parameters import JK_PARAMETERS, landmark_spreads, summarise_curves
from gaitmill.methods.knee.params import Windows
from gaitmill.signals import SIDES, Finding, Missing, Side

_NO_CLASS = Missing("only stance and swing are known, so all cycles are averaged")
_LANDMARKS = ("k1_deg", "k2_deg", "k3_deg", "k5_deg", "k6_deg", "tk5_pct")


def score(sessions: Sequence[Session], windows: Windows, norms: object, out: Rows) -> None:
    for pool in pools_with_curves(sessions):
        # A knee with no foot contact is among no leg's cycles, but its reason is wanted.
        knees: dict[Side, Pooled | Missing] = {
            side: walk.knee
            for side, walks in pool.legs("curves").items()
            for walk in walks
            if isinstance(walk.knee, Missing)
        }
        knees |= {side: pool_by_class(walks) for side, walks in knees_of(pool).items()}
        for side in [side for side, knee in knees.items() if knee is NO_ANGLE]:
            knees[side] = lost_leg(pool.walks, [side], "k1_deg") or NO_ANGLE
        legs = {side: _leg(pool, side, knee, windows, out) for side, knee in sorted(knees.items())}
        for side, metrics in legs.items():
            out.leg_metrics(pool, side, metrics)
        if legs and any(
            walk.knee is not None for own in pool.legs("curves").values() for walk in own
        ):
            lacking = [side for side in SIDES if not isinstance(knees.get(side), Pooled)]
            means = mean_of_legs(list(legs.values()), JK_PARAMETERS)
            if why := lost_leg(pool.walks, lacking, "k1_deg"):
                means = dict.fromkeys(means, why)
            out.subject_metrics(pool, means | {"n_knee_legs": len(SIDES) - len(lacking)})


def _leg(pool: Pool, side: Side, knee: Pooled | Missing, windows: Windows, out: Rows) -> Metrics:
    if isinstance(knee, Missing):
        return {
            metric.name: knee for metric in declared("knee").metrics if metric.only != "subject"
        }
    by_class = {name: summarise_curves(knee.of(name), windows) for name in knee.names}
    for name, curve in by_class.items():
        row: dict[str, Any] = {"side": side, "class": name, "is_reference": name == knee.reference}
        row |= {key: curve.parameters[key] for key in _LANDMARKS}
        own = ("n_cycles", "tk2_pct", "tk3_pct", "has_loading_peak")
        out.add_row("knee_parameters", pool.keys | row | {key: getattr(curve, key) for key in own})
    reference = by_class[knee.reference]
    if pool.is_compared:
        out.spread(pool, side, landmark_spreads(knee.of(knee.reference), windows))
    if pool.recording is not None and not reference.has_loading_peak:
        values = {"at_pct": reference.tk2_pct}
        out.warn(pool.recording, [Finding("knee_no_loading_peak", values, side)])
    return {
        "knee_class": knee.reference or _NO_CLASS,
        "n_knee_cycles": reference.n_cycles,
        **reference.parameters,
    }


ANALYSIS = Analysis(score=Step(score, lambda config: config.knee.windows))
