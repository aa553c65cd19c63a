"""What is kept of a recording's angles: short gaps bridged, and no more samples than needed."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from gaitmill.methods.series.gaps import filled, long_gaps
from gaitmill.signals import ANGLE_ROLES, OTHER_SIDE, SIDES, Finding, Side, Signal

HIP, KNEE = "hip_deg", "knee_deg"
KEPT_RATE_HZ = 50.0

_ROTATIONS = ("pelvis_rotation_deg", "foot_progression_deg")
_LOWEST_RATE_HZ = 10.0
_BRIDGED_S = 0.05
_SINGLE_CYCLE_S = (0.6, 3.0)
_REPEATS = 5

_RATE_SLACK = 0.99  # a rate measured from time stamps may fall just short
_MOST_TRAVEL = 3  # in ranges: one swing travels two, and two swings four
_SAME_ANGLE = 0.1  # of the range, between the two ends of one cycle
_SAME_SLOPE = 0.8  # of the steepest slope; loose, as it need only tell rising from falling


@dataclass(frozen=True)
class Angles:
    """Both hips, and a leg's other eight angles where it has them all, or else its rotations."""

    legs: Mapping[Side, Mapping[str, Signal]]
    single_cycle_s: float | None  # the recording is one closed cycle this long, here repeated

    @property
    def rotation(self) -> Signal | None:
        """The pelvis's about the vertical, or else a foot's, which show a turn."""
        found = (leg[role] for role in _ROTATIONS for leg in self.legs.values() if role in leg)
        return next(found, None)


def keep_angles(
    legs: Mapping[Side, Mapping[str, Signal]], findings: list[Finding]
) -> Angles | None:
    """None, with a finding if there is a hip at all, unless both hips can be used."""
    hips = {
        side: leg[HIP]
        for side, leg in legs.items()
        if HIP in leg and np.isfinite(leg[HIP].values).any()
    }
    if len(hips) == 1:
        lacking = OTHER_SIDE[next(iter(hips))]
        findings.append(Finding("one_hip", side=lacking))
    if len(hips) < 2:
        return None
    if any(
        hip.rate_hz < _RATE_SLACK * _LOWEST_RATE_HZ or len(hip.values) < hip.rate_hz / 2
        for hip in hips.values()
    ):
        findings.append(Finding("hip_too_few_samples", {"least_hz": _LOWEST_RATE_HZ}))
        return None

    single = all(_is_closed(hip) for hip in hips.values())
    kept = {}
    for side in SIDES:
        roles = [role for role in ANGLE_ROLES if role in legs[side]]
        if len(roles) < len(ANGLE_ROLES):
            roles = [role for role in roles if role in (HIP, *_ROTATIONS)]
        whole = {role: _bridged(legs[side][role]) for role in roles}
        kept[side] = {role: _thinned(_repeated(x) if single else x) for role, x in whole.items()}
    return Angles(kept, _span_s(hips["left"]) if single else None)


def _span_s(signal: Signal) -> float:
    return (len(signal.values) - 1) / signal.rate_hz


def _is_closed(hip: Signal) -> bool:
    """Whether it swings once and ends as it began, as a cycle exported on its own does."""
    x = hip.values
    if not _SINGLE_CYCLE_S[0] <= _span_s(hip) <= _SINGLE_CYCLE_S[1] or not np.isfinite(x).all():
        return False
    step = max(len(x) // 25, 1)
    slopes = x[step:] - x[:-step]
    swings_once = np.abs(np.diff(x[::step])).sum() < _MOST_TRAVEL * np.ptp(x)
    same_angle = abs(x[-1] - x[0]) < _SAME_ANGLE * np.ptp(x)
    same_slope = abs(slopes[-1] - slopes[0]) < _SAME_SLOPE * np.abs(slopes).max()
    return bool(swings_once and same_angle and same_slope)


def _repeated(signal: Signal) -> Signal:
    start_s = signal.start_s - _REPEATS // 2 * _span_s(signal)
    return Signal(np.tile(signal.values[:-1], _REPEATS), signal.rate_hz, start_s)


def _bridged(signal: Signal) -> Signal:
    missing = ~np.isfinite(signal.values)
    if not missing.any():
        return signal
    stays = long_gaps(missing, round(_BRIDGED_S * signal.rate_hz))
    return Signal(np.where(stays, np.nan, filled(signal.values)), signal.rate_hz, signal.start_s)


def _thinned(signal: Signal) -> Signal:
    """Means of whole blocks, at 50 to 100 Hz, in single precision."""
    size = max(int(1.01 * signal.rate_hz / KEPT_RATE_HZ), 1)
    blocks = signal.values[: len(signal.values) // size * size].reshape(-1, size)
    start_s = signal.start_s + (size - 1) / 2 / signal.rate_hz
    return Signal(blocks.mean(axis=1).astype("f4"), signal.rate_hz / size, start_s)
