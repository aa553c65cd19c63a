"""Signs that a channel is not in the unit or sign that its layout says."""

import numpy as np

from gaitmill.formats.units import GRAVITY_MS2
from gaitmill.phrases import ours
from gaitmill.signals import Finding, Floats, Side, Signal

_ENOUGH_HZ = 25.0
_BLOCK = 64  # thinned samples; a stride or two
_MOST_RADIANS = 2.5  # 143°
_LEAST_WALKING_RADIANS = 0.15
_LEAST_SWING_DEG = 15.0
_MOST_HYPEREXTENSION_DEG = 25.0
_LEAST_INNER_KNEE_ANGLE_DEG = 120.0
_MOST_INVERTED_SKEW = -0.5

_FEWEST_ANGLES = 10  # fewer samples show no range
_DOWN_TO_UP = 2  # a knee that goes so much further below zero than above is inverted
_STRIDE_RANGE = 0.6  # of the whole range: a block with more holds a stride
_FEWEST_FOR_SKEW = 20  # samples; with fewer, its sign is chance
_RESTING_QUANTILE = 0.3  # of the acceleration's size, which falls in foot flat
_LEAST_RESTING_G = 0.5  # wide, as a wrong unit is off by a factor of ten or so
_MOST_RESTING_G = 2
_LEAST_IN_G = 0.7  # a resting value near 1 is in g
_MOST_IN_G = 1.4
_SWING_TO_REST = 5.0  # with gravity, a swing is under this many times the resting value


def thinned(signal: Signal) -> Floats:
    """About 25 samples a second: enough for a check, and cheap at any rate."""
    return signal.values[:: thinning_step(signal)]


def thinning_step(signal: Signal) -> int:
    return max(1, int(signal.rate_hz / _ENOUGH_HZ))


def check_role(signal: Signal, side: Side, role: str) -> list[Finding]:
    if role == "acc_ms2":
        return _check_gravity(signal, side)
    if role not in ("knee_deg", "hip_deg"):
        return []
    joint, angles = role.removesuffix("_deg"), thinned(signal)
    if np.isfinite(angles).sum() < _FEWEST_ANGLES:
        return []
    low, high = np.nanquantile(angles, (0.01, 0.99))
    if max(-low, high) < _MOST_RADIANS and high - low > _LEAST_WALKING_RADIANS:
        return [
            Finding("radians_suspected", {"joint": ours(joint), "low": low, "high": high}, side)
        ]
    if high - low < _LEAST_SWING_DEG:
        return []
    case = _inverted_knee(angles, low, high) if joint == "knee" else _inverted_hip(angles)
    return [Finding("angle_inverted", {"low": low}, side, case=case)] if case else []


def _inverted_knee(angles: Floats, low: float, high: float) -> str | None:
    if np.nanmedian(angles) > _LEAST_INNER_KNEE_ANGLE_DEG:
        return "inner_angle"
    if low < -_MOST_HYPEREXTENSION_DEG and -low > _DOWN_TO_UP * high:
        return "negative"
    # Only strides count: someone who mostly sits has a mostly bent knee.
    blocks = angles[: len(angles) // _BLOCK * _BLOCK].reshape(-1, _BLOCK)
    moving = blocks[np.ptp(blocks, axis=1) > _STRIDE_RANGE * (high - low)]
    if len(moving) > 1 and _skew(moving.ravel()) < _MOST_INVERTED_SKEW:
        return "dips"
    return None


def _inverted_hip(angles: Floats) -> str | None:
    """A hip flexes faster than it extends."""
    return "hip" if _skew(np.diff(angles)) < _MOST_INVERTED_SKEW else None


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


def _check_gravity(signal: Signal, side: Side) -> list[Finding]:
    """A foot is at rest for much of each stride, and then feels 1 g."""
    some = thinned(signal)
    norms = np.sqrt(np.einsum("ij,ij->i", some, some))
    norms = norms[np.isfinite(norms)]
    resting = np.quantile(norms, _RESTING_QUANTILE) if len(norms) else GRAVITY_MS2
    if _LEAST_RESTING_G < resting / GRAVITY_MS2 < _MOST_RESTING_G:
        return []
    if resting < GRAVITY_MS2 and np.quantile(norms, 0.98) > _SWING_TO_REST * resting:
        return []  # gravity was removed; steps are still found, and distances give this reason
    case = "in_g" if _LEAST_IN_G < resting < _MOST_IN_G else "other"
    return [Finding("acceleration_unit", {"resting": resting}, side, case=case)]
