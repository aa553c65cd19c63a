"""Unbroken runs of one foot's strides with one pattern."""

from dataclasses import dataclass

import numpy as np

from gaitmill.methods.imu.non_walking import stretches
from gaitmill.methods.terrain.types import DOWN, UNKNOWN, UP, Classified, Strides
from gaitmill.signals import Floats, Ints, Stretch


@dataclass(frozen=True)
class Bouts:
    of_segment: Ints
    pattern: Ints
    start_s: Floats
    duration_s: Floats
    n_strides: Ints
    height_m: Floats  # NaN unless every stride has one
    cadence_cpm: Floats  # NaN for `unknown`, and where no stride has a time


def find_bouts(found: Classified, stride_s: Floats) -> Bouts:
    """`stride_s` is each segment's stride time, or NaN."""
    segments = found.segments
    opens = np.ones(len(found.pattern), dtype=bool)
    opens[1:] = ~segments.joined | (np.diff(found.pattern) != 0)
    bout = np.cumsum(opens) - 1
    timed = np.isfinite(stride_s) & (found.pattern != UNKNOWN)
    timed_s = np.bincount(bout, np.where(timed, stride_s, 0))
    return Bouts(
        bout,
        found.pattern[opens],
        segments.start_s[opens],
        np.bincount(bout, segments.duration_s).astype(float),
        np.bincount(bout),
        np.bincount(bout, segments.sure_height_m).astype(float),
        60 * np.bincount(bout, timed) / np.where(timed_s > 0, timed_s, np.nan),
    )


def stair_stretches(foot: Strides) -> list[Stretch]:
    """They exclude the cycles of every sensor and both legs, so that one IMU is enough."""
    stairs = (foot.pattern == UP) | (foot.pattern == DOWN)
    return stretches(foot.start_s, foot.start_s + foot.duration_s, stairs, "stairs")
