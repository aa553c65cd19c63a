"""A hip's peaks of extension, one for each stride. Nothing here depends on a zero level."""

from dataclasses import dataclass, replace

import numpy as np

from gaitmill.methods.cycles.hips.smoothing import denoise, low_pass
from gaitmill.methods.series.sampling import crossing_s, has_gap, vertex_s
from gaitmill.signals import Floats, Ints, Signal

# A dip within a swing is a ripple if it is under half of that swing, and under this.
_LARGEST_RIPPLE_DEG = 20.0
_NOISE_SDS_IN_A_SWING = 8.0
# Where the recording cuts a trough's other side short, the hip must be seen to turn by this much,
# after a swing of nearly the usual size.
_LEAST_TURN_DEG = 1.0
_NEARLY_USUAL = 0.75
_FILTER_REACH_S = 0.05
_MOST_LOPSIDED = 3  # a whole trough's lesser flank is at least a third of a swing


@dataclass(frozen=True)
class Troughs:
    """Each array has an entry for each trough. A time that was not recorded is NaN."""

    angle: Signal  # smoothed
    time_s: Floats
    depth_deg: Floats  # the angle there
    swing_deg: Floats  # the larger of the fall before and the rise after
    quarter_down_s: Floats  # when it came within a quarter of that swing of the trough
    quarter_up_s: Floats  # when it has risen by a quarter
    half_up_s: Floats


def find_troughs(hip: Signal, min_range_deg: float) -> Troughs:
    smoothed = low_pass(hip)
    least_swing_deg = max(min_range_deg, _NOISE_SDS_IN_A_SWING * smoothed.noise_deg)
    least_turn_deg = max(_LEAST_TURN_DEG, 3 * smoothed.noise_deg)
    rough = _troughs(smoothed.angle, least_swing_deg, least_turn_deg)
    angle = denoise(smoothed, rough.half_up_s[np.isfinite(rough.half_up_s)])
    found = rough if angle is smoothed.angle else _troughs(angle, least_swing_deg, least_turn_deg)
    # A rise that was read from the line through a gap would misplace the other foot's contact.
    unseen = has_gap(hip, found.time_s, found.half_up_s + _FILTER_REACH_S)
    return replace(found, half_up_s=np.where(unseen, np.nan, found.half_up_s))


def _troughs(angle: Signal, least_swing_deg: float, least_turn_deg: float) -> Troughs:
    turns = _turning_points(angle.values, least_swing_deg)
    changes = np.diff(angle.values[turns])
    fall, rise = -changes[:-1], changes[1:]
    swing, lesser = np.maximum(fall, rise), np.minimum(fall, rise)
    swings = np.abs(changes)[np.abs(changes) >= least_swing_deg]
    usual = np.median(swings) if len(swings) else np.inf
    whole = lesser >= np.maximum(least_swing_deg, np.minimum(swing, usual) / _MOST_LOPSIDED)
    cut_short = (lesser >= least_turn_deg) & (swing >= _NEARLY_USUAL * usual)
    found = np.flatnonzero((swing >= least_swing_deg) & (whole | cut_short))

    time_s, swing = vertex_s(angle, turns[found + 1]), swing[found]
    before_s, after_s = angle.start_s + turns[[found, found + 2]] / angle.rate_hz
    depth = angle.values[turns[found + 1]]
    return Troughs(
        angle,
        time_s,
        depth,
        swing,
        crossing_s(angle, before_s, time_s, depth + swing / 4, rising=False),
        crossing_s(angle, time_s, after_s, depth + swing / 4, rising=True, last=True),
        crossing_s(angle, time_s, after_s, depth + swing / 2, rising=True),
    )


def _turning_points(x: Floats, least_swing_deg: float) -> Ints:
    """The two ends, and between them peaks and troughs by turns, with the ripples taken out."""
    moving = np.flatnonzero(np.diff(x))
    rises = x[moving + 1] > x[moving]
    turns = np.concatenate([[0], moving[1:][rises[1:] != rises[:-1]], [len(x) - 1]])
    kept: list[tuple[int, float]] = []
    for point in zip(turns.tolist(), x[turns].tolist(), strict=True):
        kept.append(point)
        while len(kept) > 3:
            (_, a), (_, b), (_, c), (_, d) = kept[-4:]
            ripple = max(least_swing_deg, min(abs(d - a) / 2, _LARGEST_RIPPLE_DEG))
            if abs(c - b) > min(abs(b - a), abs(d - c), ripple):
                break
            del kept[-3:-1]
    return np.array([index for index, _ in kept])
