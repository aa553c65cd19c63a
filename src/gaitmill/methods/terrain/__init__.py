"""Level walking and stairs from a foot IMU (Chen, Yan and Xu)."""
