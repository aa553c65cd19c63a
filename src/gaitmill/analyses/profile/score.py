"""The Movement Analysis Profile, GPS and GDI of a leg's cycles, or why there are none."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from gaitmill.analyses.core.rows import Metrics
from gaitmill.methods.curves.reference import Reference
from gaitmill.methods.hip.quality import why_no_cycles
from gaitmill.methods.hip.types import HipLeg
from gaitmill.methods.profile import indices
from gaitmill.signals import ANGLE_ROLES, Missing

_VARIABLES = tuple(role.removesuffix("_deg") for role in ANGLE_ROLES)
_NOT_NINE = "not all nine angles of the pelvis, hip, knee, ankle and foot"


@dataclass(frozen=True)
class Profile:
    gps_deg: float | Missing
    gdi: float | Missing
    rows: dict[str, Any] = field(default_factory=dict)  # of `gait_profile`, where there is a GPS


def profile_of(
    legs: Sequence[HipLeg], reference: Reference, basis: indices.GdiBasis | None
) -> Profile:
    having = [leg.nine_deg for leg in legs if leg.nine_deg is not None]
    if not any(map(len, having)):
        lacking = Missing(_why_none(legs) if having else _NOT_NINE)
        return Profile(lacking, lacking)
    cycles = np.concatenate(having).astype(float)
    gdi: float | Missing = Missing("no basis: set hip.gdi_basis")
    if basis is not None:
        gdi = float(indices.gait_deviation_index(cycles, basis).mean())
    if not reference.has_nine:
        return Profile(Missing("the hip reference does not hold all nine angles"), gdi)

    normal = np.array([reference.mean_deg[role][::2] for role in ANGLE_ROLES])
    sds = map(reference.angle_sd_deg.get, ANGLE_ROLES)
    rows = {
        "variable": _VARIABLES,
        "position": np.arange(len(_VARIABLES)) + 1,
        "n_cycles": len(cycles),
        "gvs_deg": indices.gait_variable_scores(cycles, normal).mean(axis=0),
        "mean_deg": cycles.mean(axis=0),
        "reference_deg": normal,
        "reference_sd_deg": [None if sd is None else sd[::2] for sd in sds],
    }
    return Profile(float(indices.gait_profile_score(cycles, normal).mean()), gdi, rows)


def _why_none(legs: Sequence[HipLeg]) -> str:
    if not any(leg.cycles.counted.any() for leg in legs):
        return why_no_cycles([leg.cycles for leg in legs])
    if any("turn" in leg.cycles.excluded for leg in legs):
        return (
            "the walk holds a turn, and no straight cycle with all nine angles heads along the"
            " model's axis"
        )
    return "no hip cycle in which all nine angles are whole and anatomical"


def both_legs(left: Profile, right: Profile) -> Metrics:
    """A subject's indices need both legs'."""
    gps = next((leg.gps_deg for leg in (left, right) if not leg.rows), None)
    if gps is None:
        gps = indices.overall_gait_profile_score(left.rows["gvs_deg"], right.rows["gvs_deg"])
    if isinstance(left.gdi, Missing) or isinstance(right.gdi, Missing):
        return {"gps_deg": gps, "gdi": left.gdi if isinstance(left.gdi, Missing) else right.gdi}
    return {"gps_deg": gps, "gdi": (left.gdi + right.gdi) / 2}
