"""Cuts each knee's angle into that leg's contact cycles."""

from typing import TYPE_CHECKING

import numpy as np

from gaitmill.analyses.core.rows import Rows
from gaitmill.analyses.core.walks import Walk
from gaitmill.methods.angles.knee import Filtered, normalise_cycles
from gaitmill.methods.curves.pooling import KneeCycles, check_possible, impossible_cycles
from gaitmill.methods.cycles.types import Leg
from gaitmill.methods.knee.params import Windows
from gaitmill.signals import Finding, Missing, Side

if TYPE_CHECKING:
    from gaitmill.analyses.core.config import AnalysisConfig

_NO_CONTACT = Missing(
    "the knee angle cannot be cut into cycles without this leg's foot contact; add switches,"
    " insoles, or heel and forefoot markers"
)
_NO_HEEL = Missing(
    "the knee angle cannot be cut into cycles, as initial contact is unknown without the heel;"
    " check the heel's sensor"
)


def settings(config: "AnalysisConfig") -> Windows:
    return config.knee.windows


def run(walk: Walk, settings: Windows, out: Rows) -> dict[Side, KneeCycles | Missing] | None:
    legs = walk.segmented.get("contact", {})
    findings: list[Finding] = []
    curves = {
        side: _cut(knee, legs.get(side), side, settings, findings)
        for side, knee in walk.extracted.get("knee", {}).items()
    }
    out.warn(walk.recording, findings)
    return curves or None


def _cut(
    knee: Filtered | Missing, leg: Leg | None, side: Side, windows: Windows, findings: list[Finding]
) -> KneeCycles | Missing:
    if isinstance(knee, Missing):
        return knee
    if leg is None or leg.source == "forefoot_only":
        missing = _NO_CONTACT if leg is None else _NO_HEEL
        findings.append(Finding("knee_without_contact", missing.reason, side))
        return missing
    curves = normalise_cycles(knee, leg.cycles.start_s, leg.cycles.duration_s)
    counted = curves[leg.counted]
    if impossible := check_possible(counted):
        findings.append(Finding("knee_impossible", impossible.reason, side))
        return impossible
    if n_broken := np.count_nonzero(np.isnan(counted[:, 0])):
        message = (
            f"the knee angle is missing in part of {n_broken} of {len(counted)} cycles, which are"
            " left out of the knee parameters; fill the gaps at the source to use them"
        )
        findings.append(Finding("knee_gaps", message, side))
    if (spiked := impossible_cycles(curves) & leg.counted).any():
        curves[spiked] = np.nan
        message = (
            f"the knee angle goes where no knee does in {spiked.sum()} of {len(counted)} cycles,"
            " which are left out of the knee parameters; check the sensor and its cable"
        )
        findings.append(Finding("knee_spikes", message, side))
    return KneeCycles(curves, windows)
