import numpy as np
import pytest

from gaitmill.analyses.curves.files import adult_reference
from gaitmill.errors import UsageError
from gaitmill.simulate.hip import STYLES, hip_angle

TIME_S = np.arange(3000) / 100


def test_a_normal_hip_follows_the_adults():
    angle = hip_angle(TIME_S, np.arange(31.0), "normal", np.random.default_rng(0))
    mean, adults = angle.reshape(30, 100).mean(axis=0), adult_reference().mean_deg["hip_deg"][:-1]
    assert np.std(mean - adults) < 1
    assert 0.2 < angle.reshape(30, 100).std(axis=0).mean() < 1


@pytest.mark.parametrize("style", STYLES)
def test_the_leg_stands_before_between_and_after_its_steps(style):
    contacts_s = np.concatenate([np.arange(4, 10), np.arange(16, 24)])
    angle = hip_angle(TIME_S, contacts_s, style, np.random.default_rng(0))
    standing = (TIME_S < 3.5) | ((TIME_S > 9.5) & (TIME_S < 15.5)) | (TIME_S > 23.5)
    assert angle[standing] == pytest.approx(STYLES[style][0])
    assert np.abs(np.diff(angle)).max() < 2.5


def test_an_unknown_style_is_refused():
    with pytest.raises(UsageError, match="normal, stiff, crouch"):
        hip_angle(TIME_S, np.arange(3.0), "limp", np.random.default_rng(0))
