"""Phases from markers alone, on a simulated foot and on real trials."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gaitmill.layouts.read import load
from gaitmill.methods.markers.params import MarkerParams
from gaitmill.signals import SIDES, Recording, Signal
from support.markers import PITCH, estimate_phases, marker_walk, with_markers
from validation.markers import errors_ms, trials

ALONE = MarkerParams(use_force_plates=False, use_stored_events=False)


def estimate(recording, params=ALONE):
    findings = []
    return estimate_phases(recording, params, findings), [f.code for f in findings]


def edges_s(phases, *, into_swing):
    letters = phases.letters
    return np.array(
        [
            phases.edges_s[i]
            for i in range(1, len(letters))
            if letters[i - (not into_swing)] == "S" and "?" not in letters[i - 1 : i + 1]
        ]
    )


def stances(phases):
    return phases.letters.split("S")[1:-1]


def assert_matches(walk, phases, within_s=0.02):
    for side in SIDES:
        for into_swing, truth in ((False, walk.contacts_s), (True, walk.toe_offs_s)):
            found = edges_s(phases[side], into_swing=into_swing)
            np.testing.assert_allclose(found, truth[side], atol=within_s)


@pytest.mark.parametrize(
    "walk",
    [
        {},
        {"rate_hz": 50.0},
        {"rate_hz": 480.0},
        {"noise_m": 0.001},
        {"belt_share": 1.0},
        {"belt_share": 0.5},
        {"belt_share": 1.0, "stride_m": 0.6, "stride_s": 1.3},
        {"turn_deg_per_stride": 60.0},
        {"stride_m": 0.7, "stride_s": 0.8},
    ],
    ids=str,
)
def test_every_contact_and_toe_off_is_found(walk):
    walk = marker_walk(**walk)
    phases, codes = estimate(walk.recording)
    assert_matches(walk, phases, 0.025)
    assert set(stances(phases["left"])) == {"HFP"}
    assert codes == []


@pytest.mark.parametrize(("style", "stance"), [("flat", "FP"), ("toe_heel", "PFP"), ("toe", "P")])
def test_a_stance_starts_with_what_lands(style, stance):
    walk = marker_walk(style)
    phases, codes = estimate(walk.recording)
    assert_matches(walk, phases, 0.025)
    assert {each for side in SIDES for each in stances(phases[side])} == {stance}
    assert codes == ["heel_never_down"] * 2 * (style == "toe")


def test_one_foot_may_walk_on_its_toes():
    legs = {"left": marker_walk("toe").recording.legs["left"]}
    legs["right"] = marker_walk().recording.legs["right"]
    phases, _ = estimate(Recording(legs, 6.0))
    assert (set(stances(phases["left"])), set(stances(phases["right"]))) == ({"P"}, {"HFP"})


def test_a_shuffle_keeps_every_step():
    walk = marker_walk("flat", stride_m=0.15, stride_s=0.9)
    assert_matches(walk, estimate(walk.recording)[0], 0.04)


def test_a_high_heel_marker_is_not_toe_walking():
    raised = with_markers(
        marker_walk().recording, lambda _, role, x: x + np.array([0, 0, 0.05]) * ("heel" in role)
    )
    phases, codes = estimate(raised)
    assert (set(stances(phases["left"])), codes) == ({"HFP"}, [])


@pytest.mark.parametrize("order", [(0, 1, 2), (0, 2, 1), (2, 0, 1), (1, 2, 0)])
@pytest.mark.parametrize("signs", [(1, 1, 1), (-1, -1, 1), (1, -1, -1)])
@pytest.mark.parametrize("walk", [{}, {"belt_share": 1.0, "style": "toe"}], ids=str)
def test_axes_and_direction_change_nothing(order, signs, walk):
    recording = marker_walk(**walk).recording
    turned = with_markers(recording, lambda _, __, x: (x * signs)[:, order] + 2.0)
    expected, found = estimate(recording)[0]["left"], estimate(turned)[0]["left"]
    assert found.letters == expected.letters
    np.testing.assert_allclose(found.edges_s, expected.edges_s, atol=1e-6)


def test_a_belt_may_change_speed():
    walk = marker_walk(duration_s=30.0)
    time_s = np.arange(3000) / 100
    belt_m = np.outer(0.5 * time_s + 0.012 * time_s**2, [1, 0, 0])
    assert_matches(walk, estimate(with_markers(walk.recording, lambda _, __, x: x - belt_m))[0])


def test_a_short_trial_keeps_its_one_whole_stride():
    walk = marker_walk(duration_s=1.42)
    phases = estimate(walk.recording)[0]["left"]
    assert phases.letters.startswith("SHFPSH")
    np.testing.assert_allclose(edges_s(phases, into_swing=False), [0.25, 1.35], atol=0.02)


def lose(recording, frames):
    def change(side, role, values):
        if (side, role) == ("left", "heel_marker_m"):
            values[frames] = np.nan
        return values

    return with_markers(recording, change)


def test_a_short_gap_is_bridged_and_a_long_one_is_a_gap():
    walk = marker_walk()
    assert_matches(walk, estimate(lose(walk.recording, slice(131, 139)))[0])
    phases = estimate(lose(walk.recording, slice(200, 260)))[0]
    gap = phases["left"].letters.index("?")
    np.testing.assert_allclose(phases["left"].edges_s[gap : gap + 2], [2.0, 2.6], atol=0.011)
    contacts_s = edges_s(phases["left"], into_swing=False)
    np.testing.assert_allclose(contacts_s, [0.25, 1.35, 3.55, 4.65, 5.75], atol=0.02)
    assert "?" not in phases["right"].letters


def test_a_marker_that_jumps_to_the_other_foot_makes_no_step():
    walk = marker_walk()

    def change(side, role, values):
        if (side, role) == ("left", "forefoot_marker_m"):
            values[160:165] = walk.marker("right", "forefoot")[160:165] + 0.3
        return values

    assert_matches(walk, estimate(with_markers(walk.recording, change))[0])


def test_standing_is_one_flat_phase():
    noise = np.random.default_rng(0).normal(0, 0.0005, (2, 300, 3))
    leg = {
        "heel_marker_m": Signal(noise[0], 100),
        "forefoot_marker_m": Signal(noise[1] + [0.2, 0, 0], 100),
        "pelvis_marker_m": Signal(noise[1] + [0, 0, 0.9], 100),
    }
    assert estimate(Recording({"left": leg}, 3.0))[0]["left"].letters == "F"


def test_markers_that_cannot_be_used_give_a_reason_and_no_phases():
    walk = marker_walk()
    swapped = with_markers(
        walk.recording,
        lambda side, role, _: walk.marker(side, "forefoot" if "heel" in role else "heel"),
    )
    in_mm = with_markers(walk.recording, lambda _, __, x: x * 1000)
    unseen = with_markers(walk.recording, lambda _, __, x: x * np.nan)
    slow = marker_walk(rate_hz=20).recording
    reasons = (swapped, "swapped"), (in_mm, "unit"), (unseen, "half a second"), (slow, "at 20 Hz")
    for recording, reason in reasons:
        findings = []
        assert estimate_phases(recording, ALONE, findings) == {}
        assert [reason in finding.message for finding in findings] == [True, True]
    assert estimate(Recording({}, 1.0), MarkerParams()) == ({}, [])


@pytest.mark.filterwarnings("error")
@given(
    st.lists(st.tuples(st.integers(0, 599), st.integers(1, 200)), max_size=6),
    st.sampled_from([0.0003, 0.005, 0.03]),
)
def test_phases_are_well_formed_whatever_is_lost(gaps, noise_m):
    walk = marker_walk(noise_m=noise_m)
    recording = replace(walk.recording, events=walk.events())
    for start, length in gaps:
        recording = lose(recording, slice(start, start + length))
    for phases in estimate(recording, MarkerParams())[0].values():
        assert (phases.edges_s[0], phases.edges_s[-1]) == (0, 6)
        assert len(phases.edges_s) == len(phases.letters) + 1
        assert np.all(np.diff(phases.edges_s) > 0)
        assert all(2 * letter not in phases.letters for letter in phases.letters)


def test_markers_alone_are_within_20_ms_of_force(data):
    errors = [errors_ms(recording) for _, recording in trials(data)]
    for kind in ("contact", "toe_off"):
        pooled = np.concatenate([each[kind] for each in errors])
        assert len(pooled) > 50
        assert np.median(np.abs(pooled)) < 20
        assert np.abs(pooled).max() < 60


def test_each_plug_in_gait_trial_has_whole_typical_strides_on_both_legs(data):
    paths = sorted((data / "c3d-plug-in-gait").glob("*.c3d"))
    assert paths
    for path in paths:
        phases, _ = estimate(load(path), MarkerParams())
        for side in SIDES:
            assert phases[side].letters.count("SHFP") >= 2, (path.name, side)


def test_a_heel_that_rises_early_and_pauses_is_not_flat(monkeypatch):
    pitch = {0: 0, 0.08: 0, 0.2: 11, 0.45: 12, 0.6: 50, 0.66: 55, 0.9: 3}
    monkeypatch.setitem(PITCH, "early", pitch)
    recording = marker_walk("early", stride_s=1.6, stride_m=0.8).recording
    for phases in estimate_phases(recording, MarkerParams(), []).values():
        assert "SFPSFPS" in phases.letters
        assert "H" not in phases.letters
