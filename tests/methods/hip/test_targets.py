"""The figures of the validation page, against their targets."""

import numpy as np
import pytest

from gaitmill.api.hip import analyse_hips
from gaitmill.layouts.read import load
from gaitmill.methods.cycles.hips.types import SUBPHASES
from gaitmill.methods.hip.agreement import joined
from gaitmill.methods.hip.params import HipParams
from validation.hip import (
    METHODS,
    SHIFTS_DEG,
    WALKS,
    WORKED_EXAMPLE,
    against_the_feet,
    from_hips_alone,
    worked_example,
)
from validation.hip_cohort import flagged_pct
from validation.hip_simulated import GAITS, RATES_HZ, bump_found_in, noisy_agreement, within_3_pct

both_methods = pytest.mark.parametrize("method", METHODS)

# These move the extreme or crossing by which `khan` defines the sub-phase: a known miss.
KHAN_MISPLACES = {("LR", 10): "TSw", ("TSt", 10): "MSt", ("PSw", 10): "ISw", ("TSw", -10): "ISw"}


@both_methods
@pytest.mark.parametrize("shift_deg", SHIFTS_DEG)
@pytest.mark.parametrize(("walk", "n_strides"), list(zip(WALKS, (87, 93, 20), strict=True)))
def test_every_real_stride_is_found_and_no_false_one(data, walk, n_strides, method, shift_deg):
    agreement, n_cycles = against_the_feet(data / walk, method, shift_deg)
    assert agreement.n_labelled == agreement.n_found == n_cycles == n_strides
    for cycles in from_hips_alone(data / walk, method, shift_deg).values():
        assert cycles.boundaries_s.shape[1] == 8
        assert np.diff(cycles.boundaries_s).min() > 0.005


@pytest.mark.parametrize("walk", WALKS)
def test_anchored_finds_real_contacts_and_toe_offs_from_the_hips(data, walk):
    agreement, _ = against_the_feet(data / walk, "anchored")
    assert agreement.accuracy_pct("LR", 3) >= 90
    assert agreement.accuracy_pct("ISw", 5) >= 90


def test_khans_mid_stance_starts_at_contact_and_not_at_the_other_toe_off(data):
    agreement = joined([against_the_feet(data / walk, "khan")[0] for walk in WALKS])
    assert np.median(agreement.errors_pct["MSt"]) == pytest.approx(-10, abs=1.5)


@both_methods
@pytest.mark.parametrize("rate_hz", RATES_HZ)
@pytest.mark.parametrize("gait", GAITS)
def test_noise_moves_hardly_any_boundary(method, gait, rate_hz):
    agreement = noisy_agreement(method, GAITS[gait], rate_hz, 0.5, range(10, 12))
    assert agreement.n_labelled > 100
    assert within_3_pct(agreement) >= 99


@pytest.mark.parametrize("height_deg", [10, -10])
@pytest.mark.parametrize("subphase", SUBPHASES)
def test_a_bump_is_found_in_its_sub_phase_with_its_sign(subphase, height_deg):
    mean_deg = height_deg * 2 / np.pi
    found = bump_found_in("anchored", subphase, height_deg, measured=True)
    assert found == (subphase, pytest.approx(mean_deg, abs=0.3))
    for method in METHODS:
        worst, signed_deg = bump_found_in(method, subphase, height_deg)
        if method == "khan" and (subphase, height_deg) in KHAN_MISPLACES:
            assert worst == KHAN_MISPLACES[subphase, height_deg]
        else:
            assert (worst, np.sign(signed_deg)) == (subphase, np.sign(height_deg))


@both_methods
def test_shape_tells_amputees_from_healthy_adults_where_the_published_rule_cannot(data, method):
    shares = flagged_pct(data, HipParams(method, delta_deg=5))
    assert shares["healthy"][1] <= 10
    assert shares["amputee"][1] >= 70
    assert shares["healthy"][0] > 60


def test_delta_from_the_controls_flags_few_of_them(data):
    assert max(flagged_pct(data, HipParams(delta_deg="controls"))["healthy"]) <= 10


def test_the_calculators_worked_example(data):
    for side, found in worked_example(data).items():
        assert found == pytest.approx(WORKED_EXAMPLE[side], abs=5e-5)


@both_methods
@pytest.mark.parametrize(
    ("name", "n_cycles", "offset_deg"),
    [
        ("c3d-plug-in-gait/exampleOverground.c3d", [3, 3], 6),
        ("c3d-plug-in-gait/walkNorm_NP1004a06.c3d", [2, 2], 4),
        ("opensim/normal.mot", [1, 1], -5),
        ("opensim/crouch4.mot", [1, 1], 32),
    ],
)
def test_short_real_trials(data, method, name, n_cycles, offset_deg):
    left, right = (leg["hip_deg"] for leg in load(data / name).legs.values())
    found = analyse_hips(left.values, right.values, left.rate_hz, HipParams(method))
    offsets = [leg.offset_deg for leg in found.deviations.values()]
    assert list(map(len, offsets)) == n_cycles
    assert np.concatenate(offsets).mean() == pytest.approx(offset_deg, abs=1)
