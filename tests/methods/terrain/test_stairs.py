import numpy as np

from gaitmill.methods.terrain.stairs import on_stairs
from gaitmill.methods.terrain.types import Strides

CYCLES = np.arange(6.0), np.ones(6)


def foot(first_s, patterns):
    return Strides(first_s + np.arange(len(patterns)), np.ones(len(patterns)), np.array(patterns))


def test_a_cycle_is_on_stairs_if_either_foots_swing_in_it_is():
    own, other = foot(0.25, [0, 1, 0, 3, 0]), foot(0.75, [0, 0, 0, 2, 0])
    assert np.flatnonzero(on_stairs({"left": own}, *CYCLES)).tolist() == [1]
    assert np.flatnonzero(on_stairs({"left": own, "right": other}, *CYCLES)).tolist() == [1, 4]


def test_a_short_cycle_inside_a_stair_segment_counts():
    assert on_stairs({"left": foot(0.0, [1])}, np.array([0.1]), np.array([0.2])).all()


def test_with_no_imu_nothing_is_on_stairs():
    assert on_stairs(None, *CYCLES).tolist() == [False] * 6
