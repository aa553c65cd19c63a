"""Dead, stuck and clipped sensors.

Contact detection judges each contact role as a whole. What it cannot see is judged here: the
single sensors of a sum, angles, and an IMU's axes.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from gaitmill.layouts.checks.plausibility import thinned, thinning_step
from gaitmill.layouts.conversion import UnusableChannelError
from gaitmill.layouts.layout import FORCE_ROLES
from gaitmill.phrases import Phrase, ours
from gaitmill.signals import (
    ANGLE_ROLES,
    CONTACT_ROLES,
    IMU_ROLES,
    Bools,
    Finding,
    Floats,
    Side,
    Signal,
    spans,
)

_BLOCK_S = 2.0  # holds a stride, even a slow one
_LEAST_BLOCKS_UNLOADED = 5  # a foot may well spare one sensor for a few strides
_LEAST_BLOCKS_FROZEN = 2
_LEAST_CLIPPED_SHARE = 0.03
_LEAST_WEIGHT_N = 50  # a child who has just learnt to walk weighs twice that

_NEAR_TOP = 0.05  # of the span: a smooth peak has more samples here than at its very top
_MIDDLE_FROM = 0.9  # of the span below the top: a switch has few values between these two
_MIDDLE_TO = 0.1
_LEAST_GRADED = 0.1  # of the samples, which a graded signal has in that middle
_MOST_SWITCH_LEVELS = 4  # in the middle; a graded signal has more
_TOP_TO_NEAR = 2  # so many more samples at the top than near it are clipping
_FEWEST_CLIPPED_PEAKS = 4  # fewer may be knocks
_LEAST_LOADED = 0.2  # of the largest sensor's swing; one with less is hardly stood on
_STEPPING = 0.5  # of a signal's largest swing: a block with more holds a step
_ALIGNED_PARTS = 4  # blocks line up if they start within a quarter of their length


def check_clipping(signal: Signal, name: Phrase, side: Side, role: str) -> list[Finding]:
    """Far more samples at the very extreme than just short of it, stride after stride."""
    if role not in FORCE_ROLES and role not in ("knee_deg", "hip_deg"):
        return []
    values = thinned(signal)
    # A force sensor rests at its lowest value.
    for sign in (1,) if role in FORCE_ROLES else (1, -1):
        signed = sign * values
        top = np.fmax.reduce(signed, axis=None)
        at_top = signed == top
        n_at_top = np.count_nonzero(at_top)
        if n_at_top < _LEAST_CLIPPED_SHARE * len(values):
            continue
        # A periodic curve, thinned in step with it, hits its peak every time but does not stay.
        following = sign * signal.values[1 :: thinning_step(signal)]
        if not (at_top[: len(following)] & (following == top)).any():
            continue
        span = top - np.nanmin(signed)
        n_near = np.count_nonzero(signed > top - _NEAR_TOP * span) - n_at_top
        between = signed[(signed > top - _MIDDLE_FROM * span) & (signed < top - _MIDDLE_TO * span)]
        is_graded = (
            len(between) > _LEAST_GRADED * len(values)
            and len(np.unique(between)) > _MOST_SWITCH_LEVELS
        )
        if (
            is_graded
            and n_at_top > _TOP_TO_NEAR * n_near
            and (at_top[1:] > at_top[:-1]).sum() >= _FEWEST_CLIPPED_PEAKS
        ):
            about = {"channel": name, "role": ours(role), "share": n_at_top / len(values)}
            return [Finding("clipped_sensor", about, side)]
    return []


def check_bears_weight(total: Signal, name: Phrase, unit: str | None) -> None:
    """Thresholds are relative, and would find steps in the noise of an insole that nobody wears."""
    if unit == "N" and 0 < (peak := np.fmax.reduce(np.abs(total.values))) < _LEAST_WEIGHT_N:
        raise UnusableChannelError("dead_sensor", "no_weight", channel=name, peak_n=peak)


def check_summed(parts: Mapping[Phrase, Signal], side: Side, role: str) -> list[Finding]:
    findings = []
    swings = np.array([_swings(part) for part in parts.values()])
    if swings.all():
        return []
    largest = np.fmax.reduce(swings, axis=1, keepdims=True)
    # One that the foot hardly ever loads proves no steps, and is not stuck.
    is_loaded = largest > _LEAST_LOADED * np.fmax.reduce(largest, axis=None)
    stepping = ((swings > _STEPPING * largest) & is_loaded).any(axis=0)
    for (name, part), own, loaded in zip(parts.items(), swings, is_loaded[:, 0], strict=True):
        still = own == 0
        if not (still & stepping).any():
            continue
        about = {"channel": name, "role": ours(role)}
        if is_constant(part.values):
            findings.append(Finding("dead_sensor", about, side, case="part"))
        elif loaded and (n := _in_long_runs(still & stepping, _LEAST_BLOCKS_UNLOADED).sum()):
            findings.append(
                Finding("stuck_sensor", about | {"seconds": n * _BLOCK_S}, side, "part")
            )
    return findings


def check_axes(parts: Mapping[Phrase, Signal], side: Side, role: str) -> list[Finding]:
    dead = [name for name, part in parts.items() if is_constant(part.values)]
    if role not in IMU_ROLES or len(dead) in (0, len(parts)):
        return []
    return [Finding("dead_sensor", {"channel": dead[0], "role": ours(role)}, side, case="axis")]


def check_legs_differ(legs: Mapping[Side, Mapping[str, Signal]]) -> list[Finding]:
    left, right = legs.get("left", {}), legs.get("right", {})
    same = [
        ours(role)
        for role in (*CONTACT_ROLES, "hip_deg", "knee_deg", *IMU_ROLES)
        if role in left
        and role in right
        and left[role].start_s == right[role].start_s
        and np.array_equal(left[role].values[:100], right[role].values[:100], equal_nan=True)
        and np.array_equal(left[role].values, right[role].values, equal_nan=True)
        and not is_constant(left[role].values)
    ]
    return [Finding("legs_identical", {"roles": same})] if same else []


def is_constant(values: Floats) -> bool:
    first, middle = values[0], values[len(values) // 2]
    if np.count_nonzero((first < middle) | (first > middle)):
        return False  # as nearly always, and without reading it all
    return not np.any(np.fmax.reduce(values, axis=0) > np.fmin.reduce(values, axis=0))


def without_stuck(
    signal: Signal, others: Sequence[Signal], side: Side, role: str
) -> tuple[Signal, list[Finding]]:
    """An angle or IMU signal is missing wherever it freezes while `others` show steps."""
    if role not in ANGLE_ROLES + IMU_ROLES:
        return signal, []
    still = _swings(signal) == 0
    if not still.any():
        return signal, []
    stepping = np.zeros(len(still), dtype=bool)
    for other in others:
        swings = _swings(other)[: len(still)]
        if abs(other.start_s - signal.start_s) < _BLOCK_S / _ALIGNED_PARTS:
            stepping[: len(swings)] |= swings > _STEPPING * np.fmax.reduce(swings, initial=0)
    stuck = np.flatnonzero(_in_long_runs(still & stepping, _LEAST_BLOCKS_FROZEN))
    if not len(stuck):
        return signal, []
    changes = (signal.values[1:] != signal.values[:-1]).reshape(len(signal.values) - 1, -1)
    run = np.append(0, np.cumsum(changes.any(axis=1)))
    frozen = np.isin(run, run[((stuck + 0.5) * _BLOCK_S * signal.rate_hz).astype(int)])
    values = signal.values.copy()
    values[frozen] = np.nan
    about = {"role": ours(role), "seconds": frozen.sum() / signal.rate_hz}
    return replace(signal, values=values), [Finding("stuck_sensor", about, side, case="frozen")]


def _swings(signal: Signal) -> Floats:
    """The range within each whole block; NaN if it has a missing sample."""
    n_blocks = int(len(signal.values) / signal.rate_hz / _BLOCK_S)
    if not n_blocks:
        return np.empty(0)
    values = thinned(signal)
    per_block = _BLOCK_S * signal.rate_hz / thinning_step(signal)
    starts = (np.arange(n_blocks) * per_block).astype(int)
    values = values[: max(int(n_blocks * per_block), 1)]
    swings = np.maximum.reduceat(values, starts) - np.minimum.reduceat(values, starts)
    return swings if swings.ndim == 1 else swings.max(axis=1)


def _in_long_runs(mask: Bools, least: int) -> Bools:
    edges = spans(mask)
    long = np.zeros(len(mask), dtype=bool)
    for start, end in edges[edges[:, 1] - edges[:, 0] >= least]:
        long[start:end] = True
    return long
