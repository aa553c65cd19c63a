import numpy as np
import pytest

from gaitmill.simulate.knee import LANDMARKS, knee_angle

TIME_S = np.arange(0, 16, 0.01)


@pytest.mark.parametrize("style", LANDMARKS)
def test_the_knee_is_smooth_and_stands_still_outside_its_strides(style):
    contacts_s = np.array([2, 3.1, 4.2, 10, 11.1, 12.3])
    angle = knee_angle(TIME_S, contacts_s, style, np.random.default_rng(0))
    assert np.abs(np.diff(angle)).max() < 3.5
    for start_s, end_s in ((0, 1), (5, 9), (13, 16)):
        standing = angle[(start_s <= TIME_S) & (end_s > TIME_S)]
        assert np.ptp(standing) == 0
        assert standing[0] == pytest.approx(LANDMARKS[style][2][1], abs=7)
    assert angle[900:1000].max() == pytest.approx(LANDMARKS[style][3][1], abs=7)
