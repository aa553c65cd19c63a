import numpy as np

from gaitmill.methods.terrain.bouts import stair_stretches
from gaitmill.methods.terrain.types import Strides
from gaitmill.signals import Stretch


def test_a_flight_is_one_stretch_for_both_legs_from_its_first_swing_to_its_last():
    start_s = np.array([0.0, 1, 2, 3, 4, 9])
    foot = Strides(start_s, np.ones(6), np.array([0, 1, 1, 3, 2, 2]))
    assert stair_stretches(foot) == [
        Stretch(1.25, 2.75, "stairs"),
        Stretch(4.25, 4.75, "stairs"),
        Stretch(9.25, 9.75, "stairs"),
    ]


def test_level_walking_has_none():
    assert stair_stretches(Strides(np.arange(3.0), np.ones(3), np.zeros(3, int))) == []
