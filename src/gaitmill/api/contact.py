"""Foot contact for Python users: arrays in, results out."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from gaitmill.brief import brief
from gaitmill.checking import check_bounds
from gaitmill.errors import UsageError
from gaitmill.methods.contact.detect import detect_phases
from gaitmill.methods.contact.params import ContactParams
from gaitmill.methods.contact.runs import LETTERS
from gaitmill.methods.contact.types import STANCE, Phases
from gaitmill.methods.cycles.legs import walking_legs
from gaitmill.methods.cycles.params import CycleParams
from gaitmill.methods.cycles.segmentation import segment_cycles
from gaitmill.methods.cycles.types import Cycles, Leg
from gaitmill.methods.spatiotemporal.metrics import Metrics, pooled_metrics
from gaitmill.signals import CONTACT_ROLES, PHASE_LEVELS, SIDES, Finding, Floats, Side, Signal

_CONTACT, _CYCLES = ContactParams(), CycleParams()


@brief
@dataclass(frozen=True)
class ContactResult:
    """A leg with no usable signal is left out, and `findings` says why."""

    legs: Mapping[Side, Leg]
    metrics: Mapping[Side, Metrics]  # the contact columns of `leg_metrics`
    findings: tuple[Finding, ...]


def analyse_contact(
    rate_hz: float,
    *,
    left: Mapping[str, ArrayLike] | None = None,
    right: Mapping[str, ArrayLike] | None = None,
    contact: ContactParams = _CONTACT,
    cycles: CycleParams = _CYCLES,
) -> ContactResult:
    """Phases, cycles, classes and metrics of one leg or two.

    A leg's samples go by role: `heel` with `meta1` and `meta5` or `forefoot`, or `baso`, or
    `phase` (the letters H, F, P and S), or `contact`. NaN, or an empty letter, is missing.
    """
    check_bounds(contact, cycles)
    if not 0 < rate_hz < math.inf:
        raise UsageError(f"rate_hz must be a positive number, not {rate_hz}")
    signals = {
        side: {role: Signal(_samples(role, values), rate_hz) for role, values in given.items()}
        for side, given in zip(SIDES, (left, right), strict=True)
        if given
    }
    lengths = {len(signal.values) for leg in signals.values() for signal in leg.values()}
    if len(lengths) != 1:
        raise UsageError(f"give `left`, `right` or both, with one length; got {sorted(lengths)}")
    findings: list[Finding] = []
    legs = walking_legs(detect_phases(signals, contact, findings), cycles, findings)
    metrics = {side: pooled_metrics([leg]) for side, leg in legs.items()}
    return ContactResult(legs, metrics, tuple(findings))


def segment_phases(letters: str, durations_s: ArrayLike, params: CycleParams = _CYCLES) -> Cycles:
    """Cycles and classes from a string of phases, such as `SHFPSPSH`, and each one's duration."""
    check_bounds(params)
    durations = _numbers("durations_s", durations_s)
    if set(letters) - set(LETTERS) or (STANCE in letters and set(letters) & set("HFP")):
        raise UsageError("letters must be H, F, P and S, or C and S; ? stands for a gap")
    if len(durations) != len(letters) or not (durations > 0).all():
        raise UsageError("give one positive duration for each letter")
    if any(a == b for a, b in pairwise(letters)):
        raise UsageError("a phase follows itself: add its durations together")
    return segment_cycles(Phases(letters, np.append(0, durations.cumsum())), params, None, [])


def _samples(role: str, values: ArrayLike) -> Floats:
    if role not in CONTACT_ROLES:
        raise UsageError(f"{role!r} is no contact role; use {', '.join(CONTACT_ROLES)}")
    if role != "phase":
        return _numbers(role, values)
    letters = np.asarray(list(values) if isinstance(values, str) else values, dtype=str)
    if not np.isin(letters, [*PHASE_LEVELS, ""]).all():
        raise UsageError("`phase` must hold the letters H, F, P and S, or '' where it is missing")
    return _numbers(role, np.select([letters == p for p in PHASE_LEVELS], range(4), np.nan))


def _numbers(name: str, values: ArrayLike) -> Floats:
    try:
        numbers = np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError):
        raise UsageError(f"`{name}` must hold numbers") from None
    if numbers.ndim != 1 or not len(numbers) or np.isinf(numbers).any():
        raise UsageError(f"`{name}` must be one-dimensional, not empty, and hold no infinity")
    return numbers
