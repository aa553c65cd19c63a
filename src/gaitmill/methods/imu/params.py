"""Parameters of the analysis of a foot IMU."""

from dataclasses import dataclass


@dataclass(frozen=True)
class ImuParams:
    """The config's `imu` section."""

    cycles: bool = True  # False: an IMU gives level walking and stairs, and nothing else
