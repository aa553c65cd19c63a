"""Sensors that reach the end of their range."""

from dataclasses import replace

import numpy as np

from gaitmill.layouts.checks.plausibility import thinned, thinning_step
from gaitmill.layouts.conversion import UnusableChannelError
from gaitmill.phrases import Phrase, ours
from gaitmill.signals import Finding, Floats, Ints, Side, Signal, spans

_LEAST_CLIPPED_SHARE = 0.03
_NEAR_TOP = 0.05  # of the span: a smooth peak has more samples here than at its very top
_MIDDLE_FROM = 0.9  # of the span below the top: a switch has few values between these two
_MIDDLE_TO = 0.1
_LEAST_GRADED = 0.1  # of the samples, which a graded signal has in that middle
_MOST_SWITCH_LEVELS = 4  # in the middle; a graded signal has more
_TOP_TO_NEAR = 2  # so many more samples at the top than near it are clipping
_FEWEST_CLIPPED_PEAKS = 4  # fewer may be knocks

_FLANK_S = 0.03  # on either side of a flat top, for the slope at which the curve was cut
_CORNER_S = 0.01  # a cut has that slope up to its corner, and a joint slows before it stops
_LEAST_CUT_DEG = 2.0  # a curve that levels off by itself has lost less
_MOST_RESTORED_DEG = 6.0  # a parabola has the height of such a peak to within about 2°
_MOST_LOST_PEAKS = 0.25  # of the strides; with more, the others are only the low ones
_STRAIGHT_DEG = 10.0  # a knee that stops below this has met its own end, or a brace's or model's


def check_force(signal: Signal, name: Phrase, side: Side, role: str) -> list[Finding]:
    """It rests at its lowest value, so only its highest counts."""
    if not (share := _share_at_top(signal)):
        return []
    about = {"channel": name, "role": ours(role), "share": share}
    return [Finding("clipped_sensor", about, side, case="force")]


def with_peaks(angle: Signal, side: Side, role: str, findings: list[Finding]) -> Signal:
    """A hip or knee with its slightly clipped peaks restored, and its deeply clipped ones missing.

    Raises UnusableChannelError where that is many of them.
    """
    for sign in (1, -1):
        signed = replace(angle, values=sign * angle.values)
        top = np.fmax.reduce(signed.values)
        is_straight = role == "knee_deg" and sign < 0 and -top < _STRAIGHT_DEG
        if is_straight or not _share_at_top(signed):
            continue
        flats = spans(signed.values == top)
        cuts_deg = _cuts_deg(signed, flats, _FLANK_S)
        by_corners_deg = np.minimum(cuts_deg, _cuts_deg(signed, flats, _CORNER_S))
        if np.quantile(by_corners_deg, 0.75) < _LEAST_CUT_DEG:
            continue
        about = {"joint": ours(role.removesuffix("_deg")), "limit_deg": sign * top}
        is_high = thinned(signed) > (top + np.nanmin(signed.values)) / 2
        if (cuts_deg > _MOST_RESTORED_DEG).sum() > _MOST_LOST_PEAKS * len(spans(is_high)):
            raise UnusableChannelError("clipped_sensor", "deep", **about)
        for (start, end), cut_deg in zip(flats, cuts_deg, strict=True):
            arch = 1 - np.linspace(-1, 1, 2 * (end - start) + 1)[1::2] ** 2
            signed.values[start:end] += cut_deg * arch if cut_deg <= _MOST_RESTORED_DEG else np.nan
        findings.append(Finding("clipped_sensor", about, side, case="slight"))
        angle = replace(angle, values=sign * signed.values)
    return angle


def _cuts_deg(angle: Signal, flats: Ints, flank_s: float) -> Floats:
    """How far above each flat top a parabola peaks that meets its flanks."""
    values, n = angle.values, max(1, round(flank_s * angle.rate_hz))
    top, (starts, ends) = values[flats[0, 0]], flats.T
    flanks = values[np.clip([starts - 1 - n, ends + n], 0, len(values) - 1)]
    # A coarse sensor leaves a flat top by one step, however slowly the joint moves.
    step = top - np.fmax.reduce(values[values < top])
    drops = np.nan_to_num(top - flanks - step).clip(0).mean(axis=0)
    half = (ends - starts) / 2
    return drops * half**2 / ((half + n + 0.5) ** 2 - half**2)


def _share_at_top(signal: Signal) -> float:
    """0 unless far more samples are at the very top than just short of it, stride after stride."""
    values = thinned(signal)
    top = np.fmax.reduce(values, axis=None)
    at_top = values == top
    n_at_top = np.count_nonzero(at_top)
    if n_at_top < _LEAST_CLIPPED_SHARE * len(values):
        return 0.0
    # A periodic curve, thinned in step with it, hits its peak every time but does not stay.
    following = signal.values[1 :: thinning_step(signal)]
    if not (at_top[: len(following)] & (following == top)).any():
        return 0.0
    span = top - np.nanmin(values)
    n_near = np.count_nonzero(values > top - _NEAR_TOP * span) - n_at_top
    between = values[(values > top - _MIDDLE_FROM * span) & (values < top - _MIDDLE_TO * span)]
    is_clipped = (
        len(between) > _LEAST_GRADED * len(values)
        and len(np.unique(between)) > _MOST_SWITCH_LEVELS
        and n_at_top > _TOP_TO_NEAR * n_near
        and (at_top[1:] > at_top[:-1]).sum() >= _FEWEST_CLIPPED_PEAKS
    )
    return n_at_top / len(values) if is_clipped else 0.0
