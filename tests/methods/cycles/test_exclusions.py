import math
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from gaitmill import WalkSpec, simulate_walk
from gaitmill.analyses.core.config import AnalysisConfig
from gaitmill.analyses.core.in_memory import analyse
from gaitmill.layouts.read import load
from gaitmill.methods.contact.types import Detected
from gaitmill.methods.cycles.legs import walking_legs
from gaitmill.methods.cycles.params import CycleParams
from gaitmill.methods.cycles.quality import check_sources
from gaitmill.methods.motion import MeasuredStrides, Motion
from gaitmill.methods.spatiotemporal.asymmetry import asymmetry
from gaitmill.methods.spatiotemporal.metrics import pooled_metrics
from gaitmill.signals import Body, Signal, Stretch
from support.contact import STRIDE, phases
from support.walking import feet, legs_of

WHOLE_WALK = AnalysisConfig(cycles=CycleParams(timing="whole_walk"))


def column(tables, table, name, **where):
    return [row[name] for row in tables[table].to_pylist() if where.items() <= row.items()]


def motion(n, turning=None, source="imu", **values):
    start_s = 1.03 + np.arange(n)
    values = {name: np.full(n, value) for name, value in values.items()}
    why = {"step_width_m": "one IMU does not see the other foot"}
    return Motion(
        source, {}, strides={"left": MeasuredStrides(start_s, start_s + 1, values, turning, why)}
    )


@pytest.mark.parametrize(
    ("stride_s", "stance", "lag", "expected"),
    [
        (0.7, 0.35, 0.5, "running"),
        (0.77, 0.47, 0.5, "running"),  # a jog
        (0.7, 0.54, 0.35, None),  # the feet's clocks differ
        (0.6, 0.22, 0.5, "running"),  # a sprint is mostly flight
        (0.6, 0.55, 0.02, "not_walking"),  # jumps on both feet
        (1.5, 0.95, 0.5, "not_walking"),  # weight shifts
        (2.8, 0.8, 0.5, None),  # slow
        (0.7, 0.82, 0.5, None),  # shuffling
        (0.7, 0.48, 0.5, None),  # a child on its toes, whose lightest contact is missed
        (1.6, 0.75, 0.25, None),  # one foot is only brought up to the other
    ],
)
def test_contact_tells_other_activities_from_any_walk(stride_s, stance, lag, expected):
    findings = []
    legs = legs_of(feet([stride_s] * 12, stance, lag), findings)
    assert {reason for leg in legs.values() for reason in leg.cycles.excluded} == {expected}
    flies = expected is None and stance < max(lag, 1 - lag)
    codes = {"flight_in_most_strides"} if flies else {expected} - {None}
    assert {found.code for found in findings} == codes


def test_one_foot_shows_running_too():
    (leg,) = legs_of({"left": feet([0.7] * 8, 0.35)["left"]}).values()
    assert "running" in pooled_metrics([leg])["stride_s"].reason


@pytest.mark.parametrize(
    ("stride", "expected"),
    [
        ("H.04 F.14 P.18 S.41 ", "running"),
        ("P.36 S.41 ", None),  # on the toes, the lightest contact is missed
        ("H.04 F.16 P.2 S.5 ", None),  # a limp
    ],
)
def test_one_foots_switches_tell_a_jog(stride, expected):
    detected = {"left": Detected(phases("S.2 " + stride * 10 + stride[:4]), "switches")}
    assert set(walking_legs(detected, CycleParams(), [])["left"].excluded) == {expected}


def test_a_limp_with_one_very_short_stance_is_no_run():
    limp = {"left": feet([0.8] * 12, 0.35)["left"], "right": feet([0.8] * 12, 0.8, 0.28)["right"]}
    assert all(leg.counted.all() for leg in legs_of(limp).values())


def test_two_strides_on_either_side_of_stairs_are_left_out():
    left = legs_of(feet([1.0] * 10), not_level=[Stretch(5, 7, "stairs")])["left"]
    near = ("near_stairs",) * 2
    assert left.excluded == (None, None, *near, "stairs", "stairs", *near, None, None)


def test_an_edited_leg_leaves_every_metric_and_the_other_legs_double_support():
    recording = simulate_walk(WalkSpec(duration_s=30, knee="normal", hip="normal")).recording
    tables = analyse({"a": recording}, edits={"a": [Stretch(0, math.inf, "edited", "left")]})
    for table in ("cycles", "hip_cycles"):
        assert set(column(tables, table, "excluded", side="left")) == {"edited"}
    for name in ("stride_s", "k5_deg", "hip_shape_deg", "steady_pct"):
        left, right = column(tables, "leg_metrics", name)
        assert left is None
        assert right > 0
    for name in ("double_support_pct", "step_s"):
        assert column(tables, "leg_metrics", name) == [None, None]
    assert column(tables, "subject_metrics", "gis_left") == [None]


def test_an_edit_takes_each_cycle_that_it_touches():
    legs = legs_of(feet([1.0] * 10), edits=[Stretch(3.95, 5.05, "edited", "left")])
    assert np.flatnonzero(~legs["left"].counted).tolist() == [2, 3, 4]
    assert legs["right"].counted.all()
    assert np.flatnonzero(np.isnan(legs["right"].double_support_pct[:-1])).tolist() == [2, 3]


def test_a_bad_sensor_counts_in_nothing():
    left, right = feet([1.0] * 12).values()
    detected = {"left": Detected(left, "one_sensor", False), "right": Detected(right, "one_sensor")}
    legs = walking_legs(detected, CycleParams(), [])
    assert set(legs["left"].cycles.excluded) == {"bad_sensor"}
    metrics = pooled_metrics(list(legs.values()))
    assert (metrics["n_cycles"], metrics["stance_pct"]) == (12, pytest.approx(62))
    assert "both feet" in metrics["double_support_pct"].reason
    assert "both feet" in metrics["step_s"].reason


def test_uncertain_classes_are_counted_and_warned_of():
    walk, findings = phases("S.2 " + STRIDE * 10 + "H.05"), []
    detected = {"left": Detected(walk, "force", uncertain_s=(0.2, 1.19, 2.27))}
    (leg,) = walking_legs(detected, CycleParams(), findings).values()
    assert (leg.uncertain, pooled_metrics([leg])["class_uncertain_pct"]) == ((0, 1, 2), 30)
    [found] = findings
    assert (found.code, found.values) == (
        "class_uncertain",
        {"n": 3, "total": 10, "low": 0, "high": 30},
    )


def test_known_contacts_start_the_cycles_however_early_the_heel_rises():
    walk = phases("S.3 " + "F.2 P.2 F.3 H.1 F.1 P.25 S.45 " * 4 + "F.1")
    (leg,) = walking_legs({"left": Detected(walk, "markers")}, CycleParams(), []).values()
    assert leg.cycles.duration_s == pytest.approx([1.6] * 4)
    assert set(leg.cycles.classes) == {"FPFHFPS"}


def test_distances_join_their_cycles_and_are_scaled_by_leg_length():
    motions = [
        motion(4, source="markers", speed_mps=1.5),
        motion(6, speed_mps=1.2, stride_length_m=1.2),
    ]
    leg = legs_of(feet([1.0] * 8), motions=motions)["left"]
    expected = [1.5] * 4 + [1.2] * 2 + [np.nan] * 2
    assert leg.measures["speed_mps"] == pytest.approx(expected, nan_ok=True)
    metrics = pooled_metrics([leg], Body(leg_length_m=0.8))
    assert metrics["dimensionless_speed"] == pytest.approx(1.4 / (9.81 * 0.8) ** 0.5)
    assert metrics["dimensionless_stride_length"] == pytest.approx(1.5)
    assert "other foot" in metrics["step_width_m"].reason
    assert "leg length" in pooled_metrics([leg])["dimensionless_speed"].reason


def test_step_time_and_signed_asymmetry():
    left, right = legs_of(feet([1.0] * 8, lag=0.45)).values()
    assert pooled_metrics([left])["step_s"] == pytest.approx(0.55)
    assert pooled_metrics([left])["cadence_spm"] == pytest.approx(120)
    assert asymmetry([left], [right])["step_time_signed_asymmetry_pct"] == pytest.approx(20)


def test_a_measured_heading_gives_both_legs_their_turn():
    legs = legs_of(feet([1.0] * 8), motions=[motion(8, np.arange(8) == 3)])
    assert np.flatnonzero(legs["left"].during("turn")).tolist() == [3]
    assert np.flatnonzero(legs["right"].during("turn")).tolist() == [2, 3]


def test_a_trial_that_only_turns_has_no_curves_unless_asked():
    recording = simulate_walk(WalkSpec(duration_s=8, knee="normal", hip="normal")).recording
    circling = {"pelvis_rotation_deg": Signal((np.arange(800) * 0.4 + 180) % 360 - 180, 100)}
    recording = replace(
        recording, legs={s: {**leg, **circling} for s, leg in recording.legs.items()}
    )
    tables = analyse({"a": recording})
    assert set(column(tables, "cycles", "context")) == {"turn"}
    reasons = {
        name: row["reason"]
        for row in tables["not_computed"].to_pylist()
        for name in row["metrics"].split(",")
    }
    assert all("turn" in reasons[name] for name in ("stride_s", "k5_deg", "hip_shape_deg"))
    assert column(tables, "warnings", "side", code="only_turning") == ["left", "right"]
    whole = analyse({"a": recording}, WHOLE_WALK)
    assert column(whole, "subject_metrics", "k5_deg") == [pytest.approx(60, abs=2)]


def test_sources_that_disagree_are_warned_of():
    legs = legs_of(feet([0.9] * 8))
    found = [list(check_sources(legs, [Motion("markers", feet([s] * 8))])) for s in (0.92, 1.1)]
    assert [len(each) for each in found] == [0, 2]
    apart = found[1][0]
    assert apart.code == "sources_disagree"
    assert (apart.values["used_s"], apart.values["other_s"]) == pytest.approx((0.9, 1.1))


@pytest.mark.parametrize("name", ["jump2.mot", "squats1_videoAndMocap.mot"])
def test_real_jumps_and_squats_are_no_walk(data, name):
    tables = analyse({"a": load(data / "other-labs" / "opencap" / name)})
    reasons = Counter(column(tables, "hip_cycles", "excluded"))
    assert reasons[None] == 0
    assert reasons["not_walking"] >= 4
