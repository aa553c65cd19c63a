from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gaitmill.api.hip import analyse_hips
from gaitmill.errors import RecordingError, UsageError
from gaitmill.methods.cycles.hips.types import Steps
from gaitmill.methods.cycles.params import CycleParams
from gaitmill.methods.hip.params import HipParams, SubphaseDeltas
from gaitmill.methods.series.sampling import sample
from support.hip import METHODS, mean_hips, mean_steps

both_methods = pytest.mark.parametrize("method", METHODS)
EVERY_STRIDE = CycleParams(timing="whole_walk")


def analysed(hips, method="khan", noise_deg=0.0, **options):
    noisy = np.random.default_rng(0).normal(hips, noise_deg)
    return analyse_hips(*noisy, 100, HipParams(method), cycles=EVERY_STRIDE, **options)


def codes(analysis):
    return {finding.code for finding in analysis.findings}


def assert_true_strides(cycles):
    """Each cycle that counts has seven sub-phases in order, and lasts the true second."""
    boundaries_s = cycles.boundaries_s[cycles.counted]
    assert (np.diff(boundaries_s) > 0).all()
    assert cycles.duration_s[cycles.counted] == pytest.approx(1, abs=0.09)


def test_khan_cuts_two_cosines_where_the_paper_says():
    # Peak at 0.9, zero crossings a third of a cycle from it; the other's minimum is at 1.0.
    time_s = np.arange(600) / 100
    left = 10 + 20 * np.cos(2 * np.pi * (time_s - 0.9))
    right = 10 - 20 * np.cos(2 * np.pi * time_s)
    cycles = analyse_hips(left, right, 100, HipParams("khan")).cycles["left"]
    isw = 0.9 + 2 / 3
    expected = [0.95, 1.0, 0.9 + 1 / 3, 1.4, isw, (isw + 1.9) / 2, 1.9, 1.95]
    assert cycles.boundaries_s[0] == pytest.approx(expected, abs=0.002)
    assert (cycles.khan_offset_deg == 0).all()


@pytest.mark.parametrize("shift_deg", [30, -50])
def test_khan_offsets_a_hip_that_never_crosses_zero(shift_deg):
    hips = mean_hips() + shift_deg
    cycles = analysed(hips).cycles["left"]
    assert cycles.khan_offset_deg == pytest.approx(-5 - hips.min(), abs=0.15)
    at_crossings = sample(cycles.angle, cycles.boundaries_s[:, [2, 4]])
    assert at_crossings == pytest.approx(hips.min() + 5, abs=0.3)


def test_khan_follows_drift_and_says_that_its_level_changes():
    hips = mean_hips(40) + np.linspace(0, 25, 4000)
    found = analysed(hips)
    assert found.cycles["left"].counted.tolist() == [True] * 39
    assert codes(found) == {"hip_grazes_zero"}


def test_khan_keeps_tsw_and_lr_where_the_hip_flexes_until_after_contact():
    time_s = np.arange(600) / 100
    left = 10 + 20 * np.cos(2 * np.pi * (time_s - 0.05))
    cycles = analyse_hips(
        left, 10 - 20 * np.cos(2 * np.pi * time_s), 100, HipParams("khan")
    ).cycles["left"]
    assert np.diff(cycles.boundaries_s[1])[[0, 6]] == pytest.approx(0.01, abs=1e-3)


@both_methods
@given(shift_deg=st.floats(-60, 60))
def test_every_stride_is_found_at_any_level(method, shift_deg):
    for cycles in analysed(mean_hips(8) + shift_deg, method, 0.5).cycles.values():
        assert cycles.counted.tolist() == [True] * 7
        assert_true_strides(cycles)


def test_anchored_depends_on_no_level_or_gain():
    plain, moved = (
        analysed(h, "anchored").cycles["left"] for h in (mean_hips(), mean_hips() / 2 - 41)
    )
    assert moved.boundaries_s == pytest.approx(plain.boundaries_s, abs=1e-4)
    perry = [0, 0.125, 0.3125, 0.5, 0.625, 0.75, 0.875, 1]
    assert plain.boundaries_s[1] - 1.25 == pytest.approx(perry, abs=0.004)


def test_anchored_takes_measured_events_one_by_one():
    steps = mean_steps(stance=0.6)
    steps["left"] = Steps(steps["left"].contacts_s, np.array([2.85]))
    cycles = analysed(mean_hips(), "anchored", steps=steps).cycles["left"]
    assert cycles.boundaries_s[2, [0, 1, 3, 4, 7]] == pytest.approx([2.25, 2.35, 2.75, 2.85, 3.25])
    assert cycles.measured.sum(axis=0).tolist() == [11, 11, 11, 1, 11]
    assert cycles.boundaries_s[3, 4] == pytest.approx(3.875, abs=0.004)


def test_measured_events_do_not_move_khan():
    alone, helped = (analysed(mean_hips(), steps=s).cycles["left"] for s in (None, mean_steps()))
    assert np.array_equal(alone.boundaries_s, helped.boundaries_s)


def test_measured_contacts_save_a_stride_whose_last_trough_is_cut_off():
    hips = mean_hips()[:, :228]
    assert len(analysed(hips, "anchored").cycles["left"].excluded) == 1
    cycles = analysed(hips, "anchored", steps=mean_steps()).cycles["left"]
    assert cycles.start_s[cycles.counted] == pytest.approx([0.25, 1.25])


def test_swapped_feet_are_not_believed():
    steps = mean_steps()
    found = analysed(
        mean_hips(), "anchored", steps={"left": steps["right"], "right": steps["left"]}
    )
    assert codes(found) == {"hip_contacts_disagree"}
    assert found.cycles["left"].start_s[0] == pytest.approx(0.25, abs=0.005)


@both_methods
@pytest.mark.parametrize("at", [600, 620, 645, 680])
@pytest.mark.parametrize("posture", ["frozen", "upright", "squats"])
def test_no_cycle_holds_a_time_that_is_not_walking(method, posture, at):
    hips = mean_hips()
    between = {
        "frozen": np.repeat(hips[:, [at]], 450, axis=1),
        "upright": np.full((2, 450), 5.0),
        "squats": np.tile(35 - 30 * np.cos(np.arange(450) * 2 * np.pi / 150), (2, 1)),
    }[posture]
    found = analysed(np.hstack([hips[:, :at], between, hips[:, at:]]), method, 0.3)
    for cycles in found.cycles.values():
        starts_s, ends_s = cycles.boundaries_s[cycles.counted][:, [0, -1]].T
        assert ((ends_s < at / 100 + 0.1) | (starts_s > at / 100 + 4.4)).all()
        assert 8 <= len(starts_s) <= 10
        assert "pause" in cycles.excluded or posture == "squats"
        assert np.isnan(cycles.boundaries_s[~cycles.counted, 1:-1]).all()


@both_methods
def test_the_short_steps_of_a_turn_are_excluded(method):
    size = np.interp(np.arange(2000) / 100, [7.5, 8, 11, 11.5], [1, 0.3, 0.3, 1])
    cycles = analysed(10 + (mean_hips(20) - 10) * size, method, 0.3).cycles["left"]
    turning = (cycles.start_s > 7) & (cycles.start_s < 11)
    assert set(np.array(cycles.excluded)[turning]) == {"small_swing"}
    assert cycles.counted.sum() >= 14


@both_methods
def test_a_long_gap_costs_its_cycle_and_a_short_one_nothing(method):
    hips = mean_hips()
    hips[0, 450:480] = np.nan
    hips[0, 860:864] = np.nan
    cycles = analysed(hips, method).cycles["left"]
    assert cycles.excluded == (*[None] * 4, "gap", *[None] * 6)


def test_two_trials_joined_make_no_cycle_across_the_joint():
    hips = np.delete(mean_hips(), np.s_[586:606], axis=1)
    assert analysed(hips).cycles["left"].excluded.count("jump") == 1


@pytest.mark.parametrize("noise_deg", [0, 1, 10])
def test_standing_alone_has_no_cycles(noise_deg):
    sway = 3 * np.sin(np.arange(6000) / 16) * np.array([[1], [-1]])
    found = analysed(sway, noise_deg=noise_deg)
    assert not any(cycles.counted.any() for cycles in found.cycles.values())
    assert "no_hip_cycles" in codes(found)


@pytest.mark.parametrize("right", ["the same leg", "sign reversed"])
def test_hips_that_are_not_in_step_are_refused(right):
    left, other = mean_hips()
    found = analysed(np.array([left, left + 1 if right == "the same leg" else -other]))
    assert set(Counter(found.cycles["left"].excluded)) == {"out_of_step"}
    assert codes(found) == {"hips_out_of_step", "no_hip_cycles"}


def test_extension_positive_is_noticed():
    assert codes(analysed(mean_hips())) == set()
    assert "hip_sign" in codes(analysed(-mean_hips()))


@both_methods
def test_one_closed_cycle_is_taken_to_repeat(method):
    found = analysed(mean_hips()[:, 25:126], method)
    assert codes(found) == {"hip_single_cycle"}
    for side, contact_s in (("left", 0), ("right", 0.5)):
        assert found.cycles[side].events_s[:, 0] == pytest.approx([contact_s], abs=0.005)
        assert found.deviations[side].deviation_deg.max() < 0.3


@pytest.mark.parametrize("first", range(0, 100, 10))
def test_part_of_a_cycle_is_no_cycle(first):
    found = analysed(mean_hips()[:, first : first + 75])
    assert not any(cycles.excluded for cycles in found.cycles.values())


@both_methods
@given(
    first=st.integers(0, 99), n=st.integers(130, 400), hole=st.tuples(*[st.integers(0, 120)] * 2)
)
def test_short_trials_with_gaps_give_only_true_strides(method, first, n, hole):
    hips = mean_hips()[:, first : first + n].copy()
    hips[first % 2, 3 * hole[0] : 3 * hole[0] + hole[1]] = np.nan
    found = analysed(hips, method, 0.3)
    for side, cycles in found.cycles.items():
        assert_true_strides(cycles)
        assert (cycles.start_s >= 0).all()
        assert (found.deviations[side].shape_deg < 5).all()


@both_methods
@pytest.mark.parametrize(("after_trough", "n_lost"), [(9, 39), (15, 113)])
def test_a_gap_as_one_hip_rises_leaves_the_other_a_true_stride(method, after_trough, n_lost):
    hips = mean_hips()[:, 30:340].copy()
    hips[0, 147 + after_trough :][:n_lost] = np.nan
    assert (analysed(hips, method, 0.3).deviations["right"].shape_deg < 5).all()


def test_bad_input_is_refused():
    left, right = mean_hips()
    with pytest.raises(UsageError, match="equal length"):
        analyse_hips(left, right[1:], 100)
    with pytest.raises(UsageError, match="rate_hz"):
        analyse_hips(left, right, 0)
    with pytest.raises(UsageError, match="`left` and `right`"):
        analyse_hips(left, right, 100, steps={"L": mean_steps()["left"]})
    with pytest.raises(RecordingError, match="right hip's angle is missing"):
        analyse_hips(left, right * np.nan, 100)
    with pytest.raises(RecordingError, match="fewer than 10 samples"):
        analyse_hips(left, right, 5)
    for wrong in ({"method": "perry"}, {"min_range_deg": 0}, {"delta_deg": SubphaseDeltas(LR=0)}):
        with pytest.raises(UsageError, match=next(iter(wrong))):
            analyse_hips(left, right, 100, HipParams(**wrong))
