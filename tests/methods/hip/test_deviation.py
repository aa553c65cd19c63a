import numpy as np
import pytest

from gaitmill.analyses.curves.files import adult_reference
from gaitmill.api.hip import analyse_hips
from gaitmill.methods.curves.reference import Reference
from gaitmill.methods.hip.deviation import cut_reference
from gaitmill.methods.hip.params import HipParams, SubphaseDeltas
from gaitmill.simulate.hip import hip_angle
from support.hip import METHODS, mean_hips, mean_steps


def left_leg(hips, method="anchored", rate_hz=100, steps=None, **params):
    return analyse_hips(
        *hips, rate_hz, HipParams(method, **{"delta_deg": 5} | params), steps=steps
    ).deviations["left"]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("stance", [None, 0.57, 0.66])
def test_the_healthy_mean_does_not_deviate(method, stance):
    found = left_leg(mean_hips(), method, steps=stance and mean_steps(stance=stance))
    assert found.deviation_deg.shape == (11, 7)
    assert found.deviation_deg.max() < 0.3
    assert found.shape_deg.max() < 0.3


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("rate_hz", [60, 80, 120])
def test_nor_does_it_at_another_speed(method, rate_hz):
    assert left_leg(mean_hips(), method, rate_hz).deviation_deg.mean(axis=0).max() < 0.7


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("shift_deg", [7, 30, -50])
def test_a_shift_is_all_offset_and_no_shape(method, shift_deg):
    found = left_leg(mean_hips() + shift_deg, method)
    assert found.offset_deg == pytest.approx(shift_deg, abs=0.05)
    assert found.shape_deg.max() < 0.3
    assert found.abnormal.any(axis=1).all()
    assert not found.abnormal_shape.any()
    # The paper's offset is taken off again, but its crossings lie elsewhere on the curve.
    assert found.signed_deg == pytest.approx(shift_deg, abs=0.3 if method == "anchored" else 7)


def test_a_smaller_swing_is_all_shape():
    hips = mean_hips()
    found = left_leg((hips + hips.mean()) / 2)
    assert found.offset_deg == pytest.approx(0, abs=0.05)
    assert found.over_cycle(found.shape_deg) == pytest.approx(hips.std() / 2, abs=0.05)
    assert np.sign(found.signed_shape_deg[0, [0, 3]]).tolist() == [-1, 1]


def test_delta_for_all_and_for_each():
    hips = mean_hips() + 4
    assert not left_leg(hips).abnormal.any()
    assert left_leg(hips, delta_deg=3.5).abnormal.all()
    flagged = left_leg(hips, delta_deg=SubphaseDeltas(PSw=3)).abnormal
    assert flagged.mean(axis=0).tolist() == [0, 0, 0, 1, 0, 0, 0]


def test_delta_from_the_controls_is_two_and_a_half_sds():
    hip = {"hip_deg": adult_reference().mean_deg["hip_deg"]}
    sd = np.where(np.arange(101) < 51, 2.0, 4.0)
    cut = cut_reference(Reference("ours", hip, sd, sd / 2), "anchored", "controls")
    assert cut.delta_deg[[1, 5]] == pytest.approx([5, 10])
    assert cut.shape_delta_deg[[1, 5]] == pytest.approx([2.5, 5])

    params = HipParams(delta_deg="controls")
    found = analyse_hips(*mean_hips(), 100, params, reference=Reference("ours", hip, sd))
    assert [finding.code for finding in found.findings] == ["hip_reference_lacks_sd"]


@pytest.mark.parametrize(
    ("style", "offset_deg", "shape_deg"), [("normal", 0, 0.5), ("stiff", 2, 7), ("crouch", 24, 3.5)]
)
def test_simulated_styles_deviate_as_their_names_say(style, offset_deg, shape_deg):
    time_s, rng = np.arange(3000) / 100, np.random.default_rng(3)
    hips = [hip_angle(time_s, np.arange(first, 30, 1.1), style, rng) for first in (0.3, 0.85)]
    found = left_leg(hips)
    assert found.offset_deg.mean() == pytest.approx(offset_deg, abs=2.5)
    assert found.over_cycle(found.shape_deg).mean() == pytest.approx(shape_deg, abs=1)
