"""Each joint's curves, without those that no joint could give."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from gaitmill.methods.curves.cutting import N_POINTS, Curves, are_whole, cut
from gaitmill.methods.cycles.turns import turns_round
from gaitmill.methods.cycles.types import TURN, Cycles, Leg
from gaitmill.signals import ANGLE_ROLES, Bools, Finding, Missing, Side, Signal

# No knee gets here in walking; an angle with the wrong sign or zero does.
_POSSIBLE_DEG = (-35.0, 140.0)
# Even a crouched knee bends about as far in swing as in stance. The other leg's does not.
_MID_CYCLE, _MOST_STANCE_EXCESS_DEG = N_POINTS // 2, 15.0
# A braced knee may move as little, but so does a goniometer's voltage that was never scaled.
_LEAST_RANGE_DEG = 8.0
# A knee that moves through this much, as no stiff or crouched one does, is most flexed in swing.
_FREE_RANGE_DEG = 35.0
_USUAL_TOE_OFF, _LATEST_PEAK = 60, 95  # in % of the cycle
# A model that fixes one direction of travel gives 90° or 180° on a pass in another.
_MOST_DEG, _MOST_TURNED_DEG = 140.0, 60.0
# Ours. This much in two of the nine angles raises a healthy GPS of 5° by about 1°.
_OFF_AXIS_DEG = 8.0


@dataclass(frozen=True)
class JointCurves:
    """One leg's, in one walk. None where it has no such angle."""

    knee: Curves | Missing | None  # over the foot's cycles
    hip: Curves | None  # over the hip's
    nine: Curves | None  # shape (n, 9, 101): ANGLE_ROLES, over the hip's cycles


def knee_curves(
    knee: Signal | Missing, leg: Leg | None, side: Side, trusted: bool, findings: list[Finding]
) -> Curves | Missing:
    """A `trusted` angle is known to be in degrees, and on the clock of the foot's contacts."""
    if isinstance(knee, Missing):
        return knee
    if leg is None or leg.source == "forefoot_only":
        case = "contact" if leg is None else "heel"
        return _refused(Finding("knee_without_contact", side=side, case=case), findings)
    curves = cut(knee, leg.contact_s, leg.stride_s)
    whole, total = curves[are_whole(curves) & leg.counted], int(leg.counted.sum())
    if len(whole):
        wrong = _out_of_range(whole, side)
        if wrong := wrong or (None if trusted else _unlike_a_knee(whole.mean(axis=0), leg, side)):
            return _refused(wrong, findings)
    if len(whole) < total:
        findings.append(Finding("knee_gaps", {"n": total - len(whole), "total": total}, side))
    spiked = (curves.min(axis=1) < _POSSIBLE_DEG[0]) | (curves.max(axis=1) > _POSSIBLE_DEG[1])
    if n_spiked := np.count_nonzero(spiked & leg.counted):
        findings.append(Finding("knee_spikes", {"n": n_spiked, "total": total}, side))
    curves[spiked] = np.nan
    return curves


def nine_curves(
    angles: Mapping[str, Signal],
    cycles: Cycles,
    rotation: Signal | None,
    side: Side,
    findings: list[Finding],
) -> Curves | None:
    """A cycle has all nine angles or none."""
    if len(angles) < len(ANGLE_ROLES):
        return None
    each = [cut(angles[r], cycles.contact_s, cycles.stride_s, cubic=True) for r in ANGLE_ROLES]
    nine = np.stack(each, axis=1)
    scored = nine[..., ::2]
    turned_deg = np.abs(scored[:, ANGLE_ROLES.index("pelvis_rotation_deg")].mean(axis=1))
    anatomical = (np.abs(scored).max(axis=(1, 2)) < _MOST_DEG) & (turned_deg < _MOST_TURNED_DEG)
    checks: dict[str, Bools] = {"angles_not_anatomical": anatomical}
    # A model measures rotations from one direction of travel, which a turn leaves.
    if (
        cycles.timing == "steady"
        and rotation
        and (TURN in cycles.excluded or turns_round(rotation))
    ):
        checks["turn_off_axis"] = turned_deg < _OFF_AXIS_DEG
    kept = cycles.counted & np.all([are_whole(one) for one in each], axis=0)
    for code, sound in checks.items():
        if n := np.count_nonzero(kept & ~sound):
            findings.append(Finding(code, {"n": n, "total": kept.sum()}, side))
        kept = kept & sound
    nine[~kept] = np.nan
    return nine


def _out_of_range(curves: Curves, side: Side) -> Finding | None:
    low, high = np.median(curves.min(axis=1)), np.median(curves.max(axis=1))
    if low < _POSSIBLE_DEG[0] or high > _POSSIBLE_DEG[1]:
        return Finding("knee_impossible", {"low": low, "high": high}, side)
    return None


def _unlike_a_knee(mean: Curves, leg: Leg, side: Side) -> Finding | None:
    if (range_deg := np.ptp(mean)) < _LEAST_RANGE_DEG:
        return Finding("knee_barely_moves", {"range_deg": range_deg}, side)
    stances_pct = leg.stance_pct[leg.counted & np.isfinite(leg.stance_pct)]
    toe_off = min(np.median(stances_pct), _USUAL_TOE_OFF) if len(stances_pct) else _MID_CYCLE
    in_stance = mean[:_MID_CYCLE].max() > mean[_MID_CYCLE:].max() + _MOST_STANCE_EXCESS_DEG
    in_swing = toe_off <= (peak := int(mean.argmax())) < _LATEST_PEAK
    if in_stance or (range_deg > _FREE_RANGE_DEG and not in_swing):
        return Finding("knee_no_swing_peak", {"at_pct": peak, "peak_deg": mean.max()}, side)
    return None


def _refused(why: Finding, findings: list[Finding]) -> Missing:
    findings.append(why)
    return Missing(why.message)
