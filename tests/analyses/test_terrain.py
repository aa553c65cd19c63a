from dataclasses import replace

import numpy as np
import pytest

from gaitmill.analyses.core.in_memory import analyse
from gaitmill.methods.cycles.params import CycleParams
from gaitmill.methods.terrain.params import TerrainParams
from gaitmill.pipeline.config import Config
from gaitmill.signals import Finding, Recording, Signal
from gaitmill.simulate.spec import WalkSpec
from gaitmill.simulate.walk import simulate_walk
from support.terrain import walk

ROUTE = ["level"] * 6 + ["up"] * 4 + ["level"] * 2


def leg(route=ROUTE, start_s=0.0, **options):
    acc, gyro, _ = walk(route, **options)
    return {"acc_ms2": Signal(acc, 100, start_s), "gyro_dps": Signal(gyro, 100, start_s)}


def rows(legs, table, config=None):
    return analyse({"a": Recording(legs, 20.0)}, config or Config())[table].to_pylist()


def test_segments_and_bouts():
    segments = rows({"left": leg(start_s=5.0)}, "terrain")
    assert [row["pattern"] for row in segments] == ROUTE
    assert [row["bout"] for row in segments] == [1] * 6 + [2] * 4 + [3] * 2
    assert segments[0]["start_s"] == pytest.approx(7.25, abs=0.1)
    assert segments[7]["up_membership"] > 0.99
    climb = rows({"left": leg()}, "terrain_bouts")[1]
    assert (climb["pattern"], climb["n_strides"]) == ("up", 4)
    assert climb["height_change_m"] == pytest.approx(4 * 0.34, abs=0.02)
    assert climb["cadence_cpm"] == pytest.approx(60 / 1.1, rel=0.03)


@pytest.mark.parametrize("other", [{}, {"right": leg(seed=1)}, {"right": leg([])}])
def test_a_sessions_totals_are_the_same_from_one_foot_or_two(other):
    recording = Recording({"left": leg(), **other}, 20.0)
    subjects = dict.fromkeys("ab", ("s", "1", None))
    tables = analyse({"a": recording, "b": recording}, subjects=subjects)
    [row] = tables["subject_metrics"].to_pylist()
    assert (row["level_strides"], row["up_strides"], row["down_strides"]) == (16, 8, 0)
    assert row["up_time_s"] == pytest.approx(8.8, rel=0.03)
    assert row["level_cadence_cpm"] == pytest.approx(60 / 1.1, rel=0.03)
    assert row["down_cadence_cpm"] is None


@pytest.mark.parametrize("method", ["robust", "chen"])
def test_a_backward_walk_counts_in_no_pattern_unless_it_is_asked_for(method):
    columns = simulate_walk(WalkSpec(imu=("level",), duration_s=15), seed=1).columns
    rate_hz = 1 / np.diff(columns["time_s"]).mean()
    backward = {
        role: Signal(sign * np.column_stack(own)[::-1], rate_hz)
        for role, word, sign in (("acc_ms2", "left_acc", 1), ("gyro_dps", "left_gyro", -1))
        if (own := [values for name, values in columns.items() if word in name])
    }
    config = Config(terrain=TerrainParams(method))
    [row] = rows({"left": backward}, "subject_metrics", config)
    assert (row["level_strides"], row["up_strides"], row["down_strides"]) == (0, 0, 0)
    assert row["level_cadence_cpm"] is None
    assert {r["cadence_cpm"] for r in rows({"left": backward}, "terrain_bouts", config)} == {None}
    asked = replace(config, cycles=CycleParams(level_walking_only=False))
    [row] = rows({"left": backward}, "subject_metrics", asked)
    assert row["level_strides"] + row["up_strides"] + row["down_strides"] >= 9


def test_withheld_times_are_in_no_aggregate_and_spare_the_sound_trial():
    sound = Recording({"left": leg()}, 20.0)
    other = leg(["level"] * 6)
    warning = Finding("implausible_stride", {"stride_s": 9.0})
    trials = {"bad": Recording({"left": other}, 20.0, findings=(warning,)), "sound": sound}
    tables = analyse(trials, subjects=dict.fromkeys(trials, ("s", "1", None)))
    [row], [alone] = tables["subject_metrics"].to_pylist(), rows(sound.legs, "subject_metrics")
    assert row["level_strides"] == 6 + 8
    assert row["level_cadence_cpm"] == pytest.approx(60 / 1.1, rel=0.03)
    for name in ("level_time_s", "level_cadence_cpm", "up_time_s", "up_cadence_cpm"):
        assert row[name] == alone[name]
    for table, column in (
        ("classes", "mean_duration_s"),
        ("contact_legs", "mode_s"),
        ("terrain", "height_change_m"),
        ("terrain_bouts", "cadence_cpm"),
        ("terrain_bouts", "height_change_m"),
    ):
        given = {(r["recording"], r[column] is not None) for r in tables[table].to_pylist()}
        assert given == {("bad", False), ("sound", True)}


def test_a_bad_imu_is_a_warning_and_the_other_foot_is_analysed():
    legs = {"left": {"acc_ms2": leg()["acc_ms2"]}, "right": leg()}
    assert [
        (row["side"], row["code"]) for row in rows(legs, "warnings") if "imu" in row["code"]
    ] == [("left", "imu_unusable")]
    assert len(rows(legs, "terrain")) == len(ROUTE)


def test_a_gyroscope_on_its_own_clock():
    acc, gyro = leg()["acc_ms2"], Signal(walk(ROUTE, rate_hz=200)[1][20:], 200, 0.1)
    found = rows({"left": {"acc_ms2": acc, "gyro_dps": gyro}}, "terrain")
    assert [row["pattern"] for row in found] == ROUTE


def test_chen_gives_features_and_no_height():
    found = rows({"left": leg()}, "terrain", Config(terrain=TerrainParams("chen")))
    assert {(row["method"], row["height_change_m"]) for row in found} == {("chen", None)}
    assert all(row["e_d5_sagittal_dps2"] > 1e4 for row in found)


def test_stair_strides_are_excluded_from_the_cycles():
    route = tuple(name for name in ("level", "up", "level", "down") for _ in range(9))
    spec = WalkSpec(classes={"HFPS": 1}, duration_s=40, imu=route)
    tables = analyse({"a": simulate_walk(spec, 0).recording})
    stairs = np.mean([name in ("up", "down") for name in tables["terrain"]["pattern"].to_pylist()])
    excluded = np.mean([why == "stairs" for why in tables["cycles"]["excluded"].to_pylist()])
    assert 0.3 < stairs < 0.7
    assert excluded == pytest.approx(stairs, abs=0.1)
