"""What a user should know about a walk's hip cycles before trusting them."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from gaitmill.methods.angles.kept import Angles
from gaitmill.methods.cycles.hips.types import CONTACT, OTHER_CONTACT, HipCycles, Steps
from gaitmill.methods.series.sampling import sample
from gaitmill.phrases import ours
from gaitmill.signals import Finding, Floats, Side

_MANY = 0.25  # of the cycles
_MOST_APART = 0.5  # of the cycles in which the foot lands, but not where the hips put it
_MOST_MEAN_DEG = 75.0
# Ours, in strides. It is 0.02 in healthy people, and from -0.04 to 0.11 in all the public sets.
_EARLIEST, _LATEST = -0.065, 0.135
_INVERTED_SKEW = 0.25  # of the hip's speed, below zero: a hip flexes faster than it extends


def check_cycles(angles: Angles, legs: Mapping[Side, HipCycles]) -> Iterator[Finding]:
    if angles.single_cycle_s is not None and any(leg.counted.any() for leg in legs.values()):
        yield Finding("hip_single_cycle")
    for side, leg in legs.items():
        # A leg whose cycles are all out for what the walker did has no fault in its angles.
        if leg.counted.any() or all(each.reason not in leg.excluded for each in leg.left_out):
            yield from _left_out(leg, side)


def check_angles(steps: Mapping[Side, Steps], legs: Mapping[Side, HipCycles]) -> list[Finding]:
    """Signs that an angle has the wrong zero, sign, side or clock."""
    found = (_fault(leg, steps.get(side), side) for side, leg in legs.items() if leg.counted.any())
    return list(filter(None, found))


def check_clock(legs: Mapping[Side, HipCycles]) -> list[Finding]:
    """Each hip is most extended as the other foot lands. A limp moves the two in opposite ways."""
    lags = [_lag(leg) for leg in legs.values()]
    if not (all(lag > _LATEST for lag in lags) or all(lag < _EARLIEST for lag in lags)):
        return []
    stride_s = np.median(np.concatenate([leg.duration_s[leg.counted] for leg in legs.values()]))
    return [Finding("angles_off_clock", {"lag_ms": 1000 * abs(np.mean(lags)) * stride_s})]


def why_no_cycles(legs: Sequence[HipCycles]) -> str:
    if reasons := sorted({reason for leg in legs for reason in leg.excluded if reason}):
        return f"every hip cycle is excluded ({', '.join(reasons)})"
    return "no whole stride in the hip angles"


def _left_out(cycles: HipCycles, side: Side) -> Iterator[Finding]:
    counted = cycles.counted
    n_counted, n_apart = int(counted.sum()), cycles.excluded.count("out_of_step")
    if n_apart > _MANY * (n_counted + n_apart):
        yield Finding("hips_out_of_step", {"n": n_apart, "total": len(counted)}, side)
    if not n_counted:
        yield Finding("no_hip_cycles", {"why": ours(why_no_cycles([cycles]))}, side)
    n_shifted = np.count_nonzero(cycles.khan_offset_deg[counted])
    if cycles.method == "khan" and 0 < n_shifted < n_counted:
        yield Finding("hip_grazes_zero", {"n": n_shifted, "total": n_counted}, side)


def _fault(cycles: HipCycles, steps: Steps | None, side: Side) -> Finding | None:
    events_s = cycles.events_s[cycles.counted]
    times_s = np.linspace(events_s[:, CONTACT], events_s[:, -1], 21, axis=1)
    mean_curve = sample(cycles.angle, times_s).mean(axis=0)
    if abs(mean_curve.mean()) > _MOST_MEAN_DEG:
        return Finding("hip_zero", {"mean_deg": mean_curve.mean()}, side)
    contacts_s = steps.contacts_s if steps else np.zeros(0)
    first, after = contacts_s.searchsorted([cycles.start_s, cycles.end_s])
    seen = (first < after) & cycles.counted
    n_apart = np.count_nonzero(seen & ~cycles.measured[:, [CONTACT, -1]].any(axis=1))
    # A hip that is flexed when its foot lands has the right sign, however a patient moves it.
    is_confirmed = seen.any() and n_apart <= _MOST_APART * seen.sum()
    if not is_confirmed and _extends_faster_than_it_flexes(mean_curve):
        return Finding("hip_sign", side=side)
    if seen.any() and not is_confirmed:
        return Finding("hip_contacts_disagree", {"n": n_apart, "total": seen.sum()}, side)
    return None


def _lag(cycles: HipCycles) -> float:
    """Of the hip's trough after the other foot's measured contact, in strides. NaN with none."""
    events_s = cycles.events_s[cycles.counted & cycles.measured[:, OTHER_CONTACT]]
    if not len(events_s):
        return np.nan
    shares = np.linspace(-0.3, 0.3, 61)
    stride_s = events_s[:, [-1]] - events_s[:, [CONTACT]]
    curves = sample(cycles.angle, events_s[:, [OTHER_CONTACT]] + shares * stride_s)
    return float(shares[np.nanmean(curves, axis=0).argmin()])


def _extends_faster_than_it_flexes(curve: Floats) -> bool:
    changes = np.diff(curve)
    return bool(np.mean(changes**3) < -_INVERTED_SKEW * np.mean(changes**2) ** 1.5)
