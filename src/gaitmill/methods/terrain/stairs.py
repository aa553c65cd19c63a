"""Which strides of another signal were taken on stairs."""

from collections.abc import Mapping

import numpy as np

from gaitmill.methods.imu.non_walking import stretches
from gaitmill.methods.terrain.types import DOWN, UP, Strides
from gaitmill.signals import Bools, Floats, Side, Stretch


def stair_stretches(foot: Strides) -> list[Stretch]:
    """They hold for both legs, so that one IMU is enough."""
    stairs = (foot.pattern == UP) | (foot.pattern == DOWN)
    return stretches(foot.start_s, foot.start_s + foot.duration_s, stairs, "stairs")


def on_stairs(
    segmented: Mapping[Side, Strides] | None, start_s: Floats, duration_s: Floats
) -> Bools:
    """Whether either foot was going up or down during each stride. None stands for no IMU.

    A stride counts if it holds the middle of a stair segment, which is that foot's swing, or if
    its own middle lies in one. Merely touching does not count: the two are cut at different events.
    """
    start_s = np.asarray(start_s, dtype=float)
    end_s = start_s + duration_s
    middle_s = (start_s + end_s) / 2
    found = np.zeros(len(start_s), dtype=bool)
    for foot in (segmented or {}).values():
        stairs = (foot.pattern == UP) | (foot.pattern == DOWN)
        starts = foot.start_s[stairs]
        ends = starts + foot.duration_s[stairs]
        swings = (starts + ends) / 2
        found |= np.searchsorted(swings, start_s) < np.searchsorted(swings, end_s)
        found |= np.searchsorted(starts, middle_s) > np.searchsorted(ends, middle_s)
    return found
