"""Hips and knees in degrees, with flexion positive: put right where that is certain.

Any other doubtful angle is left out, so that markers can stand in for it. A hip's sign shows only
beside its cycles, and is judged there.
"""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from gaitmill.layouts.checks.clipping import with_peaks
from gaitmill.layouts.checks.plausibility import thinned
from gaitmill.layouts.conversion import UnusableChannelError
from gaitmill.layouts.layout import Sensor
from gaitmill.phrases import ours
from gaitmill.signals import ANGLE_ROLES, CHECK_ANGLE_ROLES, Finding, Floats, Side, Signal

Angles = Mapping[tuple[Side, str], Signal]

JOINTS = {"hip_deg": "hip", "knee_deg": "knee"}
_FEWEST_ANGLES = 10  # fewer samples show no range

_MOST_RADIANS = 2.5  # 143°
_LEAST_MOVING_RADIANS = 0.15
_MOST_SWING_RAD = 1.75  # 100°; more may as well be volts
_LEAST_WALKING_DEG = {"hip_deg": 15.0, "knee_deg": 25.0}
_MOST_BENT_AT_STRAIGHTEST_DEG = 60.0
_LEAST_SMOOTHNESS = 0.75  # correlation of successive thinned samples, which noise lacks

_STRAIGHT_DEG = 180.0
_LEAST_INNER_ANGLE_DEG = 120.0
_MOST_HYPEREXTENSION_DEG = 25.0
_DOWN_TO_UP = 2  # a knee that goes so much further below zero than above is inverted
_LEAST_SWING_DEG = 15.0
_BLOCK = 64  # thinned samples; a stride or two
_STRIDE_RANGE = 0.6  # of the whole range: a block with more holds a stride
_MOST_INVERTED_SKEW = -0.5
_FEWEST_FOR_SKEW = 20  # samples; with fewer, its sign is chance


def in_degrees(signals: Angles, findings: list[Finding]) -> Angles:
    """Those angles that were in radians, converted.

    A locked knee is small too, so both legs' must be, and one of them must move as in walking.
    """
    angles = {key: s for key, s in signals.items() if key[1] in ANGLE_ROLES + CHECK_ANGLE_ROLES}
    small = {key for key, signal in angles.items() if _is_small(signal)}
    converted: dict[tuple[Side, str], Signal] = {}
    for role, joint in JOINTS.items():
        both = [key for key in angles if key[1] == role]
        if small.issuperset(both) and any(
            _walks_in_radians(angles[key], role) and np.ptp(_range(angles[key])) < _MOST_SWING_RAD
            for key in both
        ):
            converted |= {key: angles[key] for key in both}
            findings.append(Finding("radians_suspected", {"joint": ours(joint)}))
    if converted and small == angles.keys():
        converted = angles
    return {key: replace(s, values=np.degrees(s.values)) for key, s in converted.items()}


def sound_joint(
    signals: Angles, side: Side, role: str, stated: Sensor, findings: list[Finding]
) -> Signal:
    """`stated` has what a lab's own layout says of it. Raises UnusableChannelError."""
    signal = signals[side, role]
    if np.isfinite(thinned(signal)).sum() < _FEWEST_ANGLES:
        return signal
    low, high = _range(signal)
    if _is_small(signal) and stated.unit is None and stated.scale == 1:
        has_degrees = any(key[1] in JOINTS and not _is_small(s) for key, s in signals.items())
        is_locked = has_degrees and not _walks_in_radians(signal, role)
        if high - low > _LEAST_MOVING_RADIANS and not is_locked:
            about = {"joint": ours(JOINTS[role]), "low": low, "high": high}
            raise UnusableChannelError("unknown_unit", "small", **about)
    if role == "knee_deg":
        signal = _flexion(signal, side, stated.sign in (1, -1), findings)
    return signal if stated.stops else with_peaks(signal, side, role, findings)


def _range(signal: Signal) -> tuple[float, float]:
    low, high = np.nanquantile(thinned(signal), (0.01, 0.99))
    return float(low), float(high)


def _is_small(signal: Signal) -> bool:
    return bool(
        np.isfinite(thinned(signal)).any() and max(map(abs, _range(signal))) < _MOST_RADIANS
    )


def _walks_in_radians(signal: Signal, role: str) -> bool:
    low, high = np.degrees(_range(signal))
    centred = np.nan_to_num(thinned(signal) - np.nanmean(thinned(signal)))
    return bool(
        high - low > _LEAST_WALKING_DEG[role]
        and min(abs(low), abs(high)) < _MOST_BENT_AT_STRAIGHTEST_DEG
        and (centred[1:] * centred[:-1]).sum() > _LEAST_SMOOTHNESS * (centred**2).sum()
    )


def _flexion(knee: Signal, side: Side, sign_is_stated: bool, findings: list[Finding]) -> Signal:
    low, high = _range(knee)
    case = None
    if abs(middle := np.nanmedian(thinned(knee))) > _LEAST_INNER_ANGLE_DEG:
        knee = replace(knee, values=knee.values - np.copysign(_STRAIGHT_DEG, middle))
        knee = replace(knee, values=-knee.values) if knee_is_inverted(knee) else knee
        if not -_MOST_HYPEREXTENSION_DEG < _range(knee)[0] < _MOST_BENT_AT_STRAIGHTEST_DEG / 2:
            raise UnusableChannelError("unknown_unit", "large", low=low, high=high)
        case = "inner_angle"
    elif low < -_MOST_HYPEREXTENSION_DEG and -low > _DOWN_TO_UP * high:
        knee, case = replace(knee, values=-knee.values), "negative"
    if (case or not sign_is_stated) and _dips(knee):
        raise UnusableChannelError("angle_inverted")
    if case:
        findings.append(Finding("sign_turned", side=side, case=case))
    return knee


def _dips(knee: Signal) -> bool:
    """Only strides count: someone who mostly sits has a mostly bent knee."""
    angles, (low, high) = thinned(knee), _range(knee)
    blocks = angles[: len(angles) // _BLOCK * _BLOCK].reshape(-1, _BLOCK)
    moving = blocks[np.ptp(blocks, axis=1) > _STRIDE_RANGE * (high - low)]
    is_walking = high - low >= _LEAST_SWING_DEG and len(moving) > 1
    return is_walking and _skew(moving.ravel()) < _MOST_INVERTED_SKEW


def knee_is_inverted(signal: Signal) -> bool:
    """A knee bends much further than it overextends. Where an offset hides that, its peak in
    swing is still the shorter part of the cycle."""
    known = signal.values[np.isfinite(signal.values)]
    low, high = np.quantile(known, (0.01, 0.99))
    if min(-low, high) > _MOST_HYPEREXTENSION_DEG / 2:
        return _skew(known) < 0
    return bool(-low > high)


def _skew(values: Floats) -> float:
    """Of all but the extremes, which a single glitch would decide."""
    known = values[np.isfinite(values)]
    if len(known) < _FEWEST_FOR_SKEW:
        return 0.0
    low, high = np.quantile(known, (0.02, 0.98))
    known = known.clip(low, high)
    centred = known - known.mean()
    squares = centred**2
    variance = squares.mean()
    return float((squares * centred).mean() / variance**1.5) if variance else 0.0
