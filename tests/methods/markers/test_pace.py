"""Slow strides and tiny steps, overground and on a belt."""

import numpy as np
import pytest

from gaitmill import WalkSpec, analyse_recording, simulate_walk
from gaitmill.methods.markers.events import weigh_evidence
from gaitmill.methods.markers.motion import measure_motion
from gaitmill.methods.markers.params import MarkerParams
from gaitmill.methods.markers.static import is_static
from support.markers import body_walk, footsteps
from validation.markers import slowed_errors


def assert_is_the_walk(walk, stride_s, stride_m):
    motion, _ = measure_motion(walk.recording, MarkerParams(), [])
    assert motion.not_walking == ()
    assert not is_static(walk.recording)
    for side, stances in weigh_evidence(walk.recording, MarkerParams(), []).stances.items():
        assert stances.times_s[1:, 0] == pytest.approx(walk.contacts_s[side], abs=0.03 * stride_s)
        assert stances.times_s[:-1, 1] == pytest.approx(walk.toe_offs_s[side], abs=0.03 * stride_s)
        values = motion.strides[side].values
        assert values["stride_length_m"] == pytest.approx(stride_m, rel=0.06)
        assert values["speed_mps"].mean() == pytest.approx(stride_m / stride_s, rel=0.03)
    return motion


@pytest.mark.parametrize("on_belt", [False, True])
@pytest.mark.parametrize(("stride_s", "stride_m"), [(1.1, 0.07), (3, 0.1), (6, 0.2), (6, 0.9)])
@pytest.mark.parametrize("shares", [(0.5, 0.5), (1, 0)], ids=["even", "step-to"])
def test_a_shuffle_with_a_dragged_foot_is_a_walk(shares, stride_s, stride_m, on_belt):
    steps_m = stride_m * np.array(shares)
    walk = footsteps(
        np.tile(steps_m, 4),
        stride_s=stride_s,
        swing_share=0.25,
        standing_s=stride_s / 2,
        lift_m=(0.005, 0),
        belt_ms=on_belt * stride_m / stride_s,
    )
    motion = assert_is_the_walk(walk, stride_s, stride_m)
    for strides, step_m in zip(motion.strides.values(), steps_m, strict=True):
        assert strides.values["step_length_m"] == pytest.approx(step_m, abs=0.04 * stride_m)


def test_a_belt_that_starts_and_stops_is_followed():
    def belt_ms(time_s):
        return np.interp(time_s, [1.5, 3.5, 7.5, 9.5], [0, 1.1, 1.1, 0])

    assert_is_the_walk(footsteps([0.6] * 13, belt_ms=belt_ms), 1.1, 1.2)


def test_a_heel_strike_with_a_tiny_stride_keeps_its_stance():
    recording, _ = body_walk(stride_s=4, stride_m=0.08, stance=0.75, duration_s=14)
    whole = weigh_evidence(recording, MarkerParams(), []).stances["left"].times_s[1:-1]
    assert np.diff(whole).ravel() == pytest.approx([3.0] * 3, abs=0.06)


def test_real_walks_keep_their_speed_and_stance_when_slowed_and_shrunk(data):
    assert np.abs(slowed_errors(data, 5, 0.25)).max(axis=0) == pytest.approx([0, 0], abs=2)


@pytest.mark.parametrize(("stride_s", "stride_m"), [(6.0, 0.3), (1.2, 0.1)])
def test_a_whole_body_with_short_steps_keeps_its_length_and_its_hip_cycles(stride_s, stride_m):
    spec = WalkSpec(
        markers=True,
        classes={"HFPS": 100},
        stride_s=stride_s,
        stride_length_m=stride_m,
        duration_s=7 * stride_s,
    )
    tables = analyse_recording(simulate_walk(spec).recording)
    assert tables["cycles"]["stride_length_m"].to_pylist() == pytest.approx(
        [stride_m] * 12, abs=0.01
    )
    assert "pause" not in tables["hip_cycles"]["excluded"].to_pylist()
