"""Deviations as the columns of the hip's tables."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from gaitmill.analyses.core.declared import declared
from gaitmill.analyses.core.pools import mean_of_legs
from gaitmill.analyses.core.rows import Metrics
from gaitmill.methods.cycles.hips.types import CONTACT, NEXT_CONTACT, SUBPHASES, HipCycles
from gaitmill.methods.hip.deviation import CutReference, Deviations
from gaitmill.signals import Floats, Missing

_NAMES = np.array(SUBPHASES, object)


def subphase_rows(cycles: HipCycles, found: Deviations) -> dict[str, Any]:
    counted = np.flatnonzero(cycles.counted)
    boundaries_s = cycles.boundaries_s[counted]
    return {
        "cycle": np.repeat(counted + 1, len(SUBPHASES)),
        "subphase": np.tile(_NAMES, len(counted)),
        "start_s": boundaries_s[:, :-1].ravel(),
        "duration_s": np.diff(boundaries_s).ravel(),
        "deviation_deg": found.deviation_deg.ravel(),
        "signed_deg": found.signed_deg.ravel(),
        "shape_deg": found.shape_deg.ravel(),
        "signed_shape_deg": found.signed_shape_deg.ravel(),
        "abnormal": found.abnormal.ravel(),
        "abnormal_shape": found.abnormal_shape.ravel(),
    }


def cycle_rows(cycles: HipCycles, found: Deviations) -> dict[str, Any]:
    counted = cycles.counted
    measured = cycles.measured[counted][:, [CONTACT, NEXT_CONTACT]].all(axis=1)
    of_counted = {
        "contacts": np.where(measured, "feet", "hips"),
        "khan_offset_deg": cycles.khan_offset_deg[counted],
        "deviation_deg": found.over_cycle(found.deviation_deg),
        "offset_deg": found.offset_deg,
        "shape_deg": found.over_cycle(found.shape_deg),
        "worst_subphase": _NAMES[found.deviation_deg.argmax(axis=1)],
        "abnormal": found.abnormal.any(axis=1),
        "abnormal_shape": found.abnormal_shape.any(axis=1),
    }
    rows = {
        "cycle": np.arange(len(counted)) + 1,
        "start_s": cycles.start_s,
        "duration_s": cycles.duration_s,
        "excluded": cycles.excluded,
    }
    for name, values in of_counted.items():
        column = np.full(len(counted), None)
        column[counted] = values
        rows[name] = column.tolist()
    return rows


def table_3(found: Deviations, cut: CutReference) -> dict[str, Any]:
    boundaries_pct = found.boundaries_pct.mean(axis=0)
    return {
        "subphase": SUBPHASES,
        "position": np.arange(len(SUBPHASES)) + 1,
        "n_cycles": len(found.offset_deg),
        "start_pct": boundaries_pct[:-1],
        "duration_pct": np.diff(boundaries_pct),
        "healthy_start_pct": found.reference_boundaries_pct[:, :-1].mean(axis=0),
        "deviation_mean_deg": found.deviation_deg.mean(axis=0),
        "deviation_sd_deg": _sd(found.deviation_deg),
        "signed_mean_deg": found.signed_deg.mean(axis=0),
        "signed_sd_deg": _sd(found.signed_deg),
        "shape_mean_deg": found.shape_deg.mean(axis=0),
        "shape_sd_deg": _sd(found.shape_deg),
        "signed_shape_mean_deg": found.signed_shape_deg.mean(axis=0),
        "delta_deg": cut.delta_deg,
        "shape_delta_deg": cut.shape_delta_deg,
        "abnormal_pct": 100 * found.abnormal.mean(axis=0),
        "abnormal_shape_pct": 100 * found.abnormal_shape.mean(axis=0),
    }


def metrics(legs: Sequence[Deviations], why_none: str) -> Metrics:
    """Of one leg or both. The worst sub-phase is the worse leg's."""
    legs = [leg for leg in legs if len(leg.offset_deg)]
    if not legs:
        return {
            each.name: Missing(why_none) for each in declared("hip").metrics if not each.only
        } | {"n_hip_cycles": 0}
    worst_deg = np.max([leg.deviation_deg.mean(axis=0) for leg in legs], axis=0)
    means = [_means(leg) for leg in legs]
    return mean_of_legs(means, means[0]) | {
        "n_hip_cycles": sum(len(leg.offset_deg) for leg in legs),
        "hip_worst_subphase": SUBPHASES[worst_deg.argmax()],
        "hip_worst_deviation_deg": float(worst_deg.max()),
    }


def of_each_cycle(leg: Deviations) -> dict[str, Floats]:
    return {
        "hip_deviation_deg": leg.over_cycle(leg.deviation_deg),
        "hip_offset_deg": leg.offset_deg,
        "hip_shape_deg": leg.over_cycle(leg.shape_deg),
    }


def _means(leg: Deviations) -> dict[str, float]:
    return {name: float(values.mean()) for name, values in of_each_cycle(leg).items()} | {
        "hip_abnormal_pct": float(100 * leg.abnormal.any(axis=1).mean()),
        "hip_abnormal_shape_pct": float(100 * leg.abnormal_shape.any(axis=1).mean()),
    }


def _sd(values: Floats) -> Floats | None:
    return values.std(axis=0, ddof=1) if len(values) > 1 else None
