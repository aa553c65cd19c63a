"""The hip's section of a norms file: a reference from a site's own controls."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from gaitmill.analyses.core.walks import Session
from gaitmill.errors import UsageError
from gaitmill.methods.angles.kept import HIP
from gaitmill.methods.curves.reference import (
    ADULT_YEARS,
    N_POINTS,
    ControlLimb,
    Reference,
    fit_reference,
    from_plain,
    to_plain,
)
from gaitmill.methods.hip.types import HipLeg
from gaitmill.methods.norms.plain import OWN_CONTROLS
from gaitmill.methods.series.sampling import sample
from gaitmill.signals import ANGLE_ROLES, SIDES, Signal


@dataclass(frozen=True)
class Control:
    limbs: tuple[ControlLimb, ...]
    age_years: float | None


def measure(session: Session) -> Control:
    walks = [walk.segmented["hip"] for walk in session.walks if "hip" in walk.segmented]
    sides = ([walk[side] for walk in walks if walk[side].cycles.counted.any()] for side in SIDES)
    return Control(tuple(_limb(session, legs) for legs in sides if legs), session.age_years)


def run(controls: Sequence[Control]) -> dict[str, Any] | None:
    limbs = [limb for each in controls for limb in each.limbs]
    ages = [each.age_years for each in controls if each.limbs and each.age_years is not None]
    if not limbs:
        return None
    # In an order of their own, so that rounding depends on neither shards nor names.
    ordered = sorted(limbs, key=lambda limb: limb.mean_deg[HIP].tolist())
    n_subjects = len({limb.subject for limb in ordered})
    name = f"{n_subjects} {OWN_CONTROLS}"
    try:
        return to_plain(fit_reference(ordered, name, min(ages, default=0) >= ADULT_YEARS))
    except UsageError as error:
        raise UsageError(f"the controls' mean cannot be a hip reference: {error}") from None


def load(section: Any) -> Reference:
    try:
        return from_plain(section)
    except UsageError as error:
        raise UsageError(f"section `hip`: {error}") from None


def _limb(session: Session, legs: list[HipLeg]) -> ControlLimb:
    cycles_deg = {}
    if nine := [leg.nine_deg for leg in legs if leg.nine_deg is not None and len(leg.nine_deg)]:
        means = np.concatenate(nine).mean(axis=0, dtype=float)
        one_cycle = np.linspace(0, 1, N_POINTS)[None]
        for role, mean in zip(ANGLE_ROLES, means, strict=True):
            cycles_deg[role] = sample(Signal(mean, len(mean) - 1), one_cycle)
    cycles_deg[HIP] = np.concatenate(
        [sample(leg.cycles.angle, leg.cycles.times_s(N_POINTS)) for leg in legs]
    )
    return ControlLimb.of(session.subject, cycles_deg)
