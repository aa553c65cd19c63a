"""When the walker was on stairs, which excludes the cycles of every sensor."""

from gaitmill.methods.imu.non_walking import stretches
from gaitmill.methods.terrain.types import DOWN, UP, Strides
from gaitmill.signals import Stretch


def stair_stretches(foot: Strides) -> list[Stretch]:
    """They hold for both legs, so that one IMU is enough."""
    stairs = (foot.pattern == UP) | (foot.pattern == DOWN)
    return stretches(foot.start_s, foot.start_s + foot.duration_s, stairs, "stairs")
