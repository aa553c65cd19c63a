"""Slow, shuffling, brisk and uneven walks by foot IMUs, from the signals to the tables."""

import numpy as np
import pytest

from gaitmill.analyses.core.in_memory import analyse
from gaitmill.signals import Recording, Signal
from support.imu import strides
from support.terrain import G, eased, planar, stepping, walk
from validation import imu_extremes


def feet(left, right=None, late_s=0.55):
    legs = {
        side: {"acc_ms2": Signal(acc, 100, start_s), "gyro_dps": Signal(gyro, 100, start_s)}
        for side, (acc, gyro, *_), start_s in (("left", left, 0), ("right", right or left, late_s))
    }
    return Recording(legs, len(left[0]) / 100 + late_s)


def results(recording):
    """The person's metrics, each cycle's reason to be excluded, and the codes of IMU warnings."""
    tables = analyse({"a": recording})
    codes = tables["warnings"]["code"].to_pylist()
    return (
        tables["subject_metrics"].to_pylist()[0],
        tables["cycles"]["excluded"].to_pylist(),
        {code for code in codes if code.startswith(("imu", "running"))},
    )


@pytest.mark.parametrize(
    ("stride_s", "length_m", "swing_s", "pitch_deg"),
    [(6.0, 0.4, 0.6, 25), (4.0, 0.1, 1.2, 12), (1.2, 0.05, 0.5, 3), (5.0, 0.05, 0.5, 3)],
)
def test_slow_and_short_strides_are_level_walking(stride_s, length_m, swing_s, pitch_deg):
    foot = stepping(length_m, 0, stride_s, swing_s / stride_s, pitch_deg, lift_m=0.003)
    person, excluded, codes = results(feet(foot, late_s=stride_s / 2))
    assert excluded == [None] * 2 * (int(30 / stride_s) - 1)
    assert codes == set()
    assert person["stride_length_m"] == pytest.approx(length_m, abs=0.015)
    assert person["cadence_cpm"] == pytest.approx(60 / stride_s, rel=0.01)
    assert person["level_cadence_cpm"] == pytest.approx(60 / stride_s, rel=0.01)
    assert person["level_time_s"] == pytest.approx(person["level_strides"] * stride_s, rel=0.05)


def in_two_parts(first, second, wait_s):
    """Strides of 5 s, each of two moves of 0.6 s: how far it goes in m, and its change of pitch."""

    def path(time_s):
        parts = [sum(eased(time_s - late_s, 5.0, 0.12)) for late_s in (0, 0.6 + wait_s)]
        place, tipped_deg = np.transpose([first, second]) @ parts
        rocked_deg = -12 * sum(np.sin(np.pi * part) ** 2 for part in parts) * (not first[1])
        return place + 0j, np.radians(tipped_deg + rocked_deg)

    return planar(path)


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ((0.04, -25), (0.4, 25)),  # it waits on its toes
        ((0.3, 0), (0.12, 0)),  # it is dragged, and halts
    ],
)
def test_a_step_in_two_parts_is_one(first, second):
    person, excluded, _ = results(feet(in_two_parts(first, second, 0.5), late_s=2.5))
    assert excluded == [None] * 10
    assert person["stride_s"] == pytest.approx(5, abs=0.05)
    assert person["stride_length_m"] == pytest.approx(first[0] + second[0], abs=0.03)
    assert 5 * (1 - person["stance_pct"] / 100) == pytest.approx(0.45, abs=0.2)


def test_two_shifts_of_a_seated_foot_are_no_walk():
    acc, gyro = (values[:240] for values in stepping(0.08, pitch_deg=10, lift_m=0.003))
    assert results(feet((acc, gyro)))[1] == ["not_walking"] * 2


@pytest.mark.parametrize("late_s", [0.55, 6.0])
def test_one_foot_that_lands_as_on_stairs_makes_no_staircase(late_s):
    acc, gyro, _ = strides(14, length_m=0.7, landing_deg=-25)
    forefoot = acc.clip(-2 * G, 2 * G), gyro
    person, excluded, _ = results(feet(strides(14, length_m=0.7), forefoot, late_s))
    assert excluded == [None] * 26
    assert (person["level_strides"], person["down_strides"]) == (14, 0)


def test_a_foot_that_sinks_alone_is_overruled_by_the_other():
    route = ["level"] * 6 + ["down"] * 2 + ["level"] * 6
    acc, gyro, _ = walk(route)
    person, excluded, _ = results(feet(walk(["level"] * 14), (acc.clip(-2 * G, 2 * G), gyro)))
    assert (person["down_strides"], set(excluded)) == (0, {None})


@pytest.mark.parametrize("late_s", [0.55, 4.0, 12.0])
def test_stairs_in_both_feet_stand_whatever_their_clocks(late_s):
    acc, gyro, _ = walk(["level"] * 8 + ["down"] * 3 + ["level"] * 8)
    person, _, _ = results(feet((acc.clip(-2 * G, 2 * G), gyro), late_s=late_s))
    assert (person["level_strides"], person["down_strides"]) == (16, 3)
    assert person["down_cadence_cpm"] == pytest.approx(60 / 1.1, rel=0.03)


@pytest.mark.parametrize(("rise_m", "pattern"), [(0.15, "up"), (-0.15, "down")])
def test_stairs_taken_slowly_one_at_a_time(rise_m, pattern):
    person, excluded, _ = results(feet(stepping(0.28, rise_m, 5.0, 0.3), late_s=2.5))
    assert (person[f"{pattern}_strides"], set(excluded)) == (6, {"stairs"})
    assert person[f"{pattern}_cadence_cpm"] == pytest.approx(12, rel=0.02)


def test_a_long_slow_stride_whose_height_is_a_little_off_is_level():
    person, excluded, _ = results(feet(stepping(1.2, 0.15, 5.0, 0.4), late_s=2.5))
    assert (person["up_strides"], set(excluded)) == (0, {None})


def test_a_brisk_walk_that_clips_the_accelerometer_is_a_walk_without_distances():
    acc, gyro, _ = strides(12, 0.85, length_m=1.8, toe_off=0.58)
    person, excluded, codes = results(feet((acc.clip(-2 * G, 2 * G), gyro), late_s=0.425))
    assert (excluded, codes) == ([None] * 22, {"imu_clipped"})
    assert person["stride_s"] == pytest.approx(0.85, abs=0.01)
    assert person["speed_mps"] is None


@pytest.mark.parametrize(
    ("stride_s", "length_m", "stance", "reason"),
    [
        (0.7, 0.7, 0.4, "running"),
        (0.85, 1.6, 0.46, "running"),
        (0.72, 1.05, 0.6, None),  # a child's brisk walk
        (1.3, 1.0, 0.45, None),  # a paretic leg
    ],
)
def test_a_jog_is_told_from_a_walk_by_its_flight(stride_s, length_m, stance, reason):
    foot = strides(12, stride_s, length_m=length_m, toe_off=stance, landing_deg=10)
    _, excluded, codes = results(feet(foot, late_s=stride_s / 2))
    assert (set(excluded), codes) == ({reason}, {reason} - {None})


@pytest.mark.parametrize(("stride_s", "stances"), [(0.7, (0.44, 0.6)), (0.8, (0.4, 0.65))])
def test_a_quick_limp_keeps_one_foot_down_and_is_no_run(stride_s, stances):
    left, right = (
        strides(12, stride_s, length_m=0.9, toe_off=stance, landing_deg=landing_deg)
        for stance, landing_deg in zip(stances, (-10, 20), strict=True)
    )
    person, excluded, codes = results(feet(left, right, stride_s * (1 + np.diff(stances)[0]) / 2))
    assert (set(excluded), codes) == ({None}, set())
    assert person["speed_mps"] == pytest.approx(0.9 / stride_s, rel=0.03)


@pytest.mark.parametrize("stride_s", [1.3, 3.5])
def test_a_foot_that_at_times_slides_without_tipping_keeps_every_stride(stride_s):
    def path(time_s):
        done, x = eased(time_s, stride_s, 0.4)
        return 0.3 * (done + x) + 0j, -0.3 * (done % 3 != 1) * np.sin(np.pi * x) * (1 - x)

    person, _, _ = results(feet(planar(path), late_s=stride_s / 2))
    assert person["stride_s"] == pytest.approx(stride_s, rel=0.02)
    assert person["speed_mps"] == pytest.approx(0.3 / stride_s, rel=0.05)


def test_a_slow_foot_that_never_stands_still_shows_its_gyroscopes_bias():
    def path(time_s):
        done, x = eased(time_s, 4.0, 0.7)
        rolls = 0.01 * np.sin(2 * np.pi * time_s)
        return 0.4 * (done + x) + 0j, rolls - 0.7 * np.sin(np.pi * x) * (1 - x)

    acc, gyro = planar(path)
    person, _, _ = results(feet((acc, gyro + np.array([1.0, 1.5, -6.0])), late_s=2.0))
    assert person["stride_length_m"] == pytest.approx(0.4, abs=0.03)


def test_excerpts_of_the_slowest_walks_keep_their_stride_length(data):
    for path in imu_extremes.felius(data, "S0[01][67]?_*_Test_*"):
        assert abs(imu_extremes.change_by_excerpt_pct(path)) < 5


def test_the_slowest_walks_after_stroke(data):
    paths = imu_extremes.felius(data, "S0[01][67]?_*")
    assert len(paths) == 6
    for found in map(imu_extremes.summary_of, paths):
        left, right = found["legs"]
        assert left["stride_s"] == pytest.approx(right["stride_s"], rel=0.04)
        assert left["stride_length_m"] == pytest.approx(right["stride_length_m"], abs=0.08)
        assert found["level_cadence_cpm"] == pytest.approx(found["cadence_cpm"], rel=0.02)
        assert found["up_strides"] == found["down_strides"] == found["excluded"]["not_walking"] == 0


def test_the_briskest_walks_have_a_speed_and_no_stairs(data):
    paths = imu_extremes.felius(data, "H3[047]_*_Test_*")
    assert len(paths) == 3
    for found in map(imu_extremes.summary_of, paths):
        assert 1.45 < found["speed_mps"] < 1.75
        assert found["up_strides"] == found["down_strides"] == 0


def test_clipping_real_walks_changes_little(data):
    changes = imu_extremes.changes_by_clipping(imu_extremes.unclipped(data)[::3], share=0.04)
    assert np.all(np.abs(changes) < [4, 1, 2, 1])
