from dataclasses import replace

import numpy as np
import pytest

from gaitmill import read_recording
from gaitmill.analyses.core.in_memory import analyse
from gaitmill.methods.imu.foot_flat import find_moves
from gaitmill.signals import Recording, Signal, Stretch
from support.archives import write_recording
from support.imu import leg, strides
from support.terrain import G, cycling, walk


def both_feet(change=lambda acc: acc):
    feet = {}
    for side, first_s in (("left", 2.0), ("right", 2.55)):
        acc, gyro, _ = strides(20, first_s=first_s, length_m=1.32, landing_deg=18)
        feet[side] = leg(change(acc), gyro)
    return Recording(feet, 26.0)


def column(tables, table, name):
    return tables[table][name].to_pylist()


def test_a_whole_analysis_from_two_imus():
    tables = analyse({"a": both_feet()})
    assert set(column(tables, "contact_legs", "estimated")) == {True}
    assert set(column(tables, "cycles", "class")) == {"HFPS"}
    assert np.nanmedian(tables["cycles"]["double_support_pct"]) == pytest.approx(24, abs=3.5)
    [row] = tables["subject_metrics"].to_pylist()
    assert row["speed_mps"] == pytest.approx(1.2, abs=0.015)
    assert row["stride_length_m"] == pytest.approx(1.32, abs=0.015)
    assert row["strike_angle_deg"] == pytest.approx(18, abs=1)
    assert row["stride_cv_pct"] < 0.5
    assert row["step_length_m"] is None
    assert row["gis_gp"] is not None


def test_without_gravity_there_are_cycles_and_no_distances():
    tables = analyse({"a": both_feet(lambda acc: acc - [0, 0, G])})
    [row] = tables["subject_metrics"].to_pylist()
    assert row["cadence_cpm"] == pytest.approx(60 / 1.1, abs=0.3)
    assert row["speed_mps"] is row["level_strides"] is None
    missing = tables["not_computed"].to_pylist()
    reasons = {name.strip(): r["reason"] for r in missing for name in r["metrics"].split(",")}
    assert "gravity was removed" in reasons["speed_mps"]
    assert "gravity was removed" in reasons["level_strides"]


def test_an_insole_gives_the_contacts_and_its_imu_the_distances():
    acc, gyro, _ = strides(20, length_m=1.0)
    share = (np.arange(len(acc)) - 200) % 110 / 110
    switches = {"heel": share < 0.4, "forefoot": (share > 0.09) & (share < 0.62)}
    insole = leg(acc, gyro) | {role: Signal(1.0 * on, 100) for role, on in switches.items()}
    tables = analyse({"a": Recording({"left": insole}, 26.0)})
    assert column(tables, "contact_legs", "source") == ["switches"]
    assert column(tables, "leg_metrics", "stride_length_m") == pytest.approx([1.0], abs=0.015)


def test_an_imu_that_is_not_on_a_walking_foot_gives_nothing():
    tables = analyse({"a": Recording({"left": leg(*cycling(60, 25, 0.8))}, 30.0)})
    assert tables["cycles"].num_rows == tables["terrain"].num_rows == 0
    assert "imu_not_on_foot" in column(tables, "warnings", "code")


def test_stairs_exclude_an_imus_own_cycles():
    route = ["level"] * 6 + ["up"] * 4 + ["level"] * 5
    tables = analyse({"a": Recording({"left": leg(*walk(route)[:2])}, 21.0)})
    level = [None] * 3 + ["near_stairs"] * 2
    assert column(tables, "cycles", "excluded") == level + ["stairs"] * 4 + level[::-1]


def test_an_edit_leaves_the_terrain_metrics():
    tables = analyse({"a": both_feet()}, edits={"a": [Stretch(0, 7.6, "edited", "left")]})
    edited = [(r["side"], r["pattern"]) for r in tables["terrain"].to_pylist() if r["reason"]]
    assert edited == [("left", "unknown")] * 5
    assert column(tables, "subject_metrics", "level_strides") == [17.5]


@pytest.mark.parametrize(
    ("rests_s", "walks_on"),
    [
        ([4, 5, 4, 4], [True] * 4),
        ([0.4, 0.4, 4, 0.4], [True, True, False, True]),
        ([9, 9], [False] * 2),
    ],
)
def test_a_long_rest_is_a_pause_unless_it_is_the_rhythm(rests_s, walks_on):
    lengths = np.column_stack([[1, *rests_s], np.full(len(rests_s) + 1, 0.7)]).ravel()
    activity = np.resize([3.0, 150.0], len(lengths) + 1).repeat(
        np.round(100 * np.append(lengths, 1)).astype(int)
    )
    assert find_moves(activity, None, 100.0).joined.tolist() == walks_on


def test_a_bias_is_found_with_no_standing():
    acc, gyro, _ = strides(16, stride_s=2.0, length_m=0.8)
    feet = {"left": leg(acc[450:3050], gyro[450:3050] + np.array([3, -4, 2]))}
    tables = analyse({"a": Recording(feet, 26.0)})
    assert column(tables, "leg_metrics", "stride_length_m") == pytest.approx([0.8], abs=0.02)


def test_feet_on_two_clocks_have_no_step_time():
    recording = both_feet()
    late = {role: replace(each, start_s=0.3) for role, each in recording.legs["left"].items()}
    tables = analyse({"a": replace(recording, legs={**recording.legs, "left": late})})
    [row] = tables["subject_metrics"].to_pylist()
    assert row["step_s"] is None
    assert row["double_support_pct"] == pytest.approx(2 * row["stance_pct"] - 100, abs=0.1)
    assert row["stride_s"] == pytest.approx(1.1, abs=0.01)
    assert column(tables, "warnings", "code").count("separate_clocks") == 1


def test_a_session_names_every_sensor_that_it_pools(tmp_path):
    write_recording(tmp_path / "a.csv", 1, duration_s=12, knee=None)
    switches = read_recording(tmp_path / "a.csv")
    legs = {
        side: {role: own for role, own in signals.items() if "heel" not in role}
        for side, signals in switches.legs.items()
    }
    walks = {"a": switches, "b": both_feet(), "c": replace(switches, legs=legs)}
    who = {"a": ("p", "1", None), "b": ("p", "1", None), "c": ("p", "2", None)}
    found = column(analyse(walks, subjects=who), "subject_metrics", "phases_from")
    assert found == ["imu,switches", "part_of_foot"]
