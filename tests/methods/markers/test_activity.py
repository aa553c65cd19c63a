"""What is level walking, what is not, and what is a static trial."""

from dataclasses import replace

import numpy as np
import pytest

from gaitmill.methods.markers.motion import measure_motion
from gaitmill.methods.markers.params import MarkerParams
from gaitmill.methods.markers.static import is_static
from gaitmill.signals import Recording, Signal
from support.markers import body_walk, changed, marker_walk, with_markers

TIME_S = np.arange(700) / 100


def verdict(recording):
    motion, _ = measure_motion(recording, MarkerParams(), [])
    return motion.not_walking, " ".join(found.message for found in motion.activity_findings)


def posed(move, frames=700):
    """A person in one pose, whose markers `move(side, role)` displaces."""
    rng = np.random.default_rng(1)

    def change(side, role, values):
        return values[0] + move(side, role) + rng.normal(0, 0.0003, (frames, 3))

    return changed(body_walk("FS", stride_m=0, duration_s=1)[0], change)


def of_foot(role):
    return role.startswith(("heel", "forefoot", "ankle"))


def upward(height_m):
    return np.outer(height_m, [0, 0, 1])


def steps(*times_s):
    """Rises smoothly by 1 in the 0.4 s after each time."""
    return sum((1 - np.cos(np.pi * np.clip((TIME_S - t) / 0.4, 0, 1))) / 2 for t in times_s)


def side_steps():
    far_m = {"left": 0.3 * steps(*range(1, 6)), "right": 0.3 * steps(*np.arange(1.5, 6))}
    return posed(lambda side, _: np.outer(far_m[side], [0, 1, 0]))


def bat_swing():
    """A wide stance. The front foot taps and strides, the back one is dragged after it."""
    moved = {
        "left": np.outer(steps(1, 2, 3.2), [0.1, 0.1, 0]) + np.array([0, 0.55, 0]),
        "right": np.outer(steps(2.6, 3.8), [0.1, 0.05, 0]),
    }
    return posed(lambda side, _: moved[side])


def cycling():
    def pedal(side, role):
        turn = 2 * np.pi * TIME_S * 1.2 + np.pi * (side == "left")
        return of_foot(role) * 0.17 * np.column_stack([np.cos(turn), 0 * turn, -np.sin(turn)])

    return posed(pedal)


def hopping():
    lift_m = 0.15 * np.maximum(np.sin(2 * np.pi * TIME_S), 0)
    forward = np.outer(0.3 * steps(*np.arange(0.05, 7)), [1, 0, 0])
    sway = (
        np.outer(0.3 * TIME_S, [1, 0, 0]) - forward + upward(0.1 * np.cos(2 * np.pi * TIME_S) + 0.3)
    )
    sway += np.outer(0.1 * np.sin(2 * np.pi * TIME_S), [0, 1, 0])
    return posed(lambda side, _: forward + upward(lift_m) + (side == "right") * sway)


def left_alone(recording):
    return replace(recording, legs={"left": recording.legs["left"]})


def limp():
    """The left foot stands for 38 % of a quick stride, while the right one swings."""
    left, right = (
        body_walk(stride_s=0.85, stride_m=0.7, stance=stance, lag=0.3)[0] for stance in (0.38, 0.78)
    )
    return replace(left, legs=left.legs | {"right": right.legs["right"]})


SQUAT_M = upward(-0.2 * (1 - np.cos(2 * TIME_S)))
NOT_WALKS = {
    "going down stairs": ("stairs", lambda: body_walk("PS", stride_m=0.56, rises_m=(-0.34,))[0]),
    "going up stairs": ("stairs", lambda: body_walk("FPS", stride_m=0.28, rises_m=(0.1,))[0]),
    "or a slope": ("stairs", lambda: body_walk(rises_m=(0.2,), treadmill=True)[0]),
    "running": ("running", lambda: body_walk(stance=0.38, stride_s=0.7, stride_m=1.8)[0]),
    "show running": (
        "running",
        lambda: body_walk(stance=0.38, stride_s=0.7, stride_m=1.8, treadmill=True)[0],
    ),
    "markers show running": (
        "running",
        lambda: body_walk(stance=0.48, stride_s=0.77, stride_m=1.5)[0],
    ),
    "The markers show running": (
        "running",
        lambda: left_alone(body_walk(stance=0.47, stride_s=0.77, stride_m=1.5)[0]),
    ),
    "jumping": ("not_walking", lambda: body_walk("FPS", lag=0, stride_m=0.5)[0]),
    "backward": ("not_walking", lambda: with_markers(body_walk()[0], lambda _, __, x: x[::-1])),
    "sideways": ("not_walking", side_steps),
    "wide apart": ("not_walking", bat_swing),
    "cycling": ("not_walking", cycling),
    "hopping": ("not_walking", hopping),
    "squatting": ("not_walking", lambda: posed(lambda _, role: SQUAT_M * (not of_foot(role)))),
}


@pytest.mark.parametrize("words", NOT_WALKS)
def test_other_movement_is_excluded_whole_and_named(words):
    reason, make = NOT_WALKS[words]
    recording = make()
    (stretch,), message = verdict(recording)
    assert (stretch.from_s, stretch.to_s, stretch.reason) == (0, recording.duration_s, reason)
    assert words in message
    assert not is_static(recording)


WALKS = {
    "slow": lambda: body_walk(stride_s=3, stride_m=0.5, stance=0.78, duration_s=12)[0],
    "slow belt": lambda: body_walk(stride_s=2, stride_m=0.4, stance=0.75, treadmill=True)[0],
    "fast": lambda: body_walk(stride_s=0.7, stride_m=1.7, stance=0.53)[0],
    "brisk, on the toes": lambda: body_walk("PS", stride_s=0.65, stride_m=1, stance=0.51)[0],
    "limp": limp,
    "limp, one foot seen": lambda: left_alone(body_walk(stride_s=1.6, stance=0.38)[0]),
    "shuffle": lambda: body_walk("FS", stride_s=0.8, stride_m=0.08, stance=0.72)[0],
    "crouch": lambda: body_walk("FPS", stride_m=0.6, least_knee_flexion_deg=60)[0],
    "toes": lambda: body_walk("PS", stride_m=0.7, stride_s=0.8, leg_length_m=0.5)[0],
    "in-toeing": lambda: body_walk(hip_rotation_deg=40, stride_m=0.8)[0],
    "wide": lambda: body_walk(step_width_m=0.4, stride_m=0.4)[0],
    "U-turn": lambda: body_walk(turns_deg=(0, 0, 0, 90, 90, 0, 0, 0), stride_m=0.6)[0],
    "raised plate": lambda: body_walk(rises_m=(0, 0, 0, 0.09, -0.09))[0],
    "one stride": lambda: body_walk(duration_s=1.5)[0],
    "feet alone": lambda: marker_walk("toe").recording,
}


@pytest.mark.parametrize("name", WALKS)
def test_walks_stay(name):
    recording = WALKS[name]()
    assert verdict(recording)[0] == ()
    assert not is_static(recording)


def test_only_the_stairs_within_a_walk_are_excluded():
    recording, _ = body_walk(stride_m=0.7, rises_m=(0, 0, 0, 0, 0.34, 0.34, *[0] * 9), duration_s=9)
    (stretch,), _ = verdict(recording)
    assert stretch.reason == "stairs"
    assert (stretch.from_s, stretch.to_s) == pytest.approx((2.6, 5.2), abs=0.15)


def test_trembling_on_the_spot_amid_a_walk_stays():
    tremble = steps(3, 3.6, 4.2) - steps(3.3, 3.9, 4.5)
    lifted = upward(0.03 * np.sin(np.pi * np.clip((TIME_S - 3) / 0.6, 0, 3)) ** 2)
    far_m = {"left": 0.3 * steps(0.5, 1.5, 5.5) + 0.01 * tremble, "right": 0.3 * steps(1, 2, 6)}
    recording = posed(lambda side, _: np.outer(far_m[side], [1, 0, 0]) + (side == "left") * lifted)
    assert verdict(recording)[0] == ()


def test_stairs_are_left_to_the_cycles_to_report():
    findings = []
    motion, _ = measure_motion(NOT_WALKS["going down stairs"][1](), MarkerParams(), findings)
    assert [each.code for each in motion.activity_findings] == ["stairs"]
    assert findings == []


@pytest.mark.parametrize("frames", [1, 2, 700])
def test_a_held_pose_is_static(frames):
    sway = np.outer(0.015 * np.sin(TIME_S[:frames]), [1, 0, 0])
    assert is_static(posed(lambda _, role: sway * (not of_foot(role)), frames))


def test_a_markerless_pose_that_settles_is_static():
    settling_m = upward(0.045 * np.exp(-TIME_S[:160] / 0.3))
    jitter_m = np.outer(0.01 * np.sin(30 * TIME_S[:160]), [1, 1, 0])
    heel = ("left", "heel_marker_m")
    assert is_static(posed(lambda *marker: jitter_m + settling_m * (marker == heel), 160))


def test_a_models_still_angles_are_static_but_a_tables_may_be_radians():
    legs = {side: {"hip_deg": Signal(0.4 * np.sin(6 * TIME_S), 100)} for side in ("left", "right")}
    assert is_static(Recording(legs, 7, format="c3d"))
    assert not is_static(Recording(legs, 7, format="text"))


@pytest.mark.parametrize("fault", ["placeholders", "out of view"])
def test_markers_that_show_nothing_do_not_deny_a_switch(fault):
    def change(side, role, values):
        if fault == "placeholders":
            return np.tile(values[0], (700, 1))
        return np.where(TIME_S[:, None] < 2, values, np.nan)

    recording = with_markers(posed(lambda *_: 0), change)
    switch = {"contact": Signal((TIME_S % 1.1 < 0.66) * 1.0, 100)}
    recording = replace(recording, legs={s: leg | switch for s, leg in recording.legs.items()})
    assert not is_static(recording)
    assert verdict(recording)[0] == ()
