"""The hips of `cohort-cycles`: the adult reference, and who is flagged against it."""

from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from gaitmill.api.hip import HipAnalysis, analyse_hips
from gaitmill.methods.curves.reference import ControlLimb, Reference, fit_reference
from gaitmill.methods.cycles.hips.types import Steps
from gaitmill.methods.hip.params import HipParams
from gaitmill.signals import Floats
from validation.cohort_cycles import Limb, read_limbs

_STRIDES = 3


def healthy_reference(data: Path, without: str | None = None) -> Reference:
    limbs = [
        ControlLimb.of(limb.subject, {role: curve[None] for role, curve in limb.curves.items()})
        for limb in read_limbs(data)
        if limb.group == "healthy" and limb.subject != without
    ]
    return fit_reference(limbs, f"{len(limbs) // 2} healthy adults (Fukuchi et al. 2018)", True)


def sessions(data: Path) -> Iterator[tuple[Limb, Limb]]:
    limbs = read_limbs(data)
    return zip(limbs[::2], limbs[1::2], strict=True)


def walk(left: Limb, right: Limb, params: HipParams, reference: Reference) -> HipAnalysis:
    """Repeat each leg's cycle, the right half a cycle after the left. Contacts are known."""
    hips, steps = [], {}
    for limb, first in ((left, 25), (right, 75)):
        hips.append(np.roll(np.tile(limb.curves["hip_deg"][:-1], _STRIDES), first))
        steps[limb.side] = Steps(first / 100 + np.arange(_STRIDES), np.empty(0))
    return analyse_hips(*hips, 100, params, steps=steps, reference=reference)


def flagged_pct(data: Path, params: HipParams) -> dict[str, Floats]:
    """By group, the % of limbs flagged by the published rule and by shape."""
    everyone = healthy_reference(data)
    flags = defaultdict(list)
    for left, right in sessions(data):
        healthy = left.group == "healthy"
        reference = healthy_reference(data, left.subject) if healthy else everyone
        for found in walk(left, right, params, reference).deviations.values():
            if not len(found.abnormal):
                raise ValueError(f"a limb of {left.subject} has no cycle")
            by_rule = (found.abnormal, found.abnormal_shape)
            flags[left.group].append([each.any(axis=1).mean() > 0.5 for each in by_rule])
    return {group: 100 * np.mean(rows, axis=0) for group, rows in flags.items()}
