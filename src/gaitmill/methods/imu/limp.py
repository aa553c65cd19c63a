"""Tells a quick limp from a run. One foot alone cannot, since both have a short stance."""

from dataclasses import replace

import numpy as np

from gaitmill.methods.imu.foot import Foot, Steps
from gaitmill.methods.imu.non_walking import NEIGHBOURS, RUNNING, RUNNING_MS
from gaitmill.methods.series.rolling import moving_median
from gaitmill.signals import Floats

_LEAST_DOUBLE_SUPPORT = 0.02  # of the stride
_SAME_STRIDE = 0.15  # of its time: on another clock, the other foot may still be before a run


def beside_other_foot(foot: Foot, other: Foot | None) -> Foot:
    """Its strides are no run where the other foot walks, and stays down throughout their swing."""
    running = foot.reason_code == RUNNING
    if not running.any() or foot.steps is None or other is None or other.steps is None:
        return foot
    at_s, stride_s, swing_s, _ = _rhythm(foot, foot.steps)
    others_at_s, *others = _rhythm(other, other.steps)
    others_stride_s, others_swing_s, walks = (np.interp(at_s, others_at_s, each) for each in others)
    limps = running & (walks == 1) & (np.abs(others_stride_s / stride_s - 1) < _SAME_STRIDE)
    limps &= swing_s + others_swing_s < (1 - _LEAST_DOUBLE_SUPPORT) * stride_s
    limps &= foot.steps.tracks.length_m < RUNNING_MS * stride_s
    return replace(foot, reason_code=np.where(limps, 0, foot.reason_code))


def _rhythm(foot: Foot, steps: Steps) -> tuple[Floats, ...]:
    """Each contact; and around it the usual stride time, swing time, and whether the foot walks."""
    moves, events = foot.imu.moves, steps.events
    stride_s = (moves.after - moves.before) / foot.imu.rate_hz
    values = stride_s, events.contact_s - events.toe_off_s, (foot.reason_code == 0).astype(float)
    return events.contact_s, *(moving_median(each, NEIGHBOURS) for each in values)
