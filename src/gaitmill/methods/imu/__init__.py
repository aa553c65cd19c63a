"""A foot IMU's moves, axes and path."""
