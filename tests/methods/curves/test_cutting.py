import numpy as np
import pytest

from gaitmill.methods.curves.cutting import are_whole, cut
from gaitmill.signals import Signal


@pytest.mark.parametrize("cubic", [False, True])
def test_a_curve_runs_from_contact_to_contact_and_is_whole_or_missing(cubic):
    ramp = Signal(np.arange(100.0, 700.0), 100.0, start_s=1.0)  # a hundred times the time
    ramp.values[350] = np.nan
    curves = cut(ramp, np.array([0.5, 1.5, 4, 5, 6.5]), np.array([1, 2, 1, 0.5, 1]), cubic=cubic)
    assert are_whole(curves).tolist() == [False, True, False, True, False]
    assert curves[1] == pytest.approx(np.linspace(150, 350, 101))
    assert curves[3] == pytest.approx(np.linspace(500, 550, 101))
    assert np.isnan(curves[::2]).all()
