"""What is given of two feet whose clocks are offset or drift."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from gaitmill import WalkSpec, analyse_contact, analyse_recording, read_recording, simulate_walk
from support.clocks import IMU, SHARED, SWITCHES, in_two_files
from support.files_of_walks import codes_of, columns_of, of_text


@cache
def walk():
    return simulate_walk(WalkSpec(duration_s=40, stance_pct=64, standing_s=3), seed=1).columns


def person(tables):
    return tables["subject_metrics"].to_pylist()[0]


@pytest.mark.parametrize(
    ("layout", "late_rows", "pace"),
    [("", 17, 1), ("", 55, 1), ("", 200, 0.99), (SHARED, 0, 1.002), (SHARED, 0, 0.98)],
)
def test_no_false_asymmetry_and_the_true_double_support(tmp_path, layout, late_rows, pace):
    found = in_two_files(tmp_path, walk(), SWITCHES + layout, late_rows, pace)
    assert person(found)["step_time_signed_asymmetry_pct"] is person(found)["step_s"] is None
    assert found["leg_metrics"]["double_support_pct"].to_pylist() == pytest.approx(
        [28, 28], abs=0.5
    )
    assert set(found["cycles"]["excluded"].to_pylist()) == {None}  # in step, they would be jumps
    assert "gis_one_leg" not in codes_of(found)


def test_an_imu_on_each_foot(tmp_path):
    right = person(of_text(tmp_path, columns_of("imu")))
    found = person(in_two_files(tmp_path, columns_of("imu"), IMU, late_rows=17))
    assert found["step_s"] is None
    for name, error in (("double_support_pct", 0.5), ("speed_mps", 0.02), ("gis_gp", 0.05)):
        assert found[name] == pytest.approx(right[name], abs=error)


def test_a_limp_on_synchronised_sensors_keeps_its_steps(tmp_path):
    found = person(in_two_files(tmp_path, walk(), SWITCHES + SHARED, late_rows=11))
    assert found["step_time_signed_asymmetry_pct"] == pytest.approx(40, abs=2)


def test_double_support_outlasts_the_other_foots_gaps(tmp_path):
    lost = (walk()["time_s"] > 8) & (walk()["time_s"] < 25)
    columns = {
        name: np.where(lost, np.nan, values) if name.startswith("right") else values
        for name, values in walk().items()
    }
    found = in_two_files(tmp_path, columns, SWITCHES, late_rows=30)
    assert found["leg_metrics"]["double_support_pct"].to_pylist() == pytest.approx(
        [28, 28], abs=0.5
    )


def test_a_leg_that_tires_is_no_drifting_clock():
    """Its swing lengthens by 8 % of the stride: it lands later, and lifts as before."""
    time_s = np.arange(12000) / 100
    left, right = time_s / 1.2 % 1, (time_s / 1.2 + 0.5) % 1
    late = 0.08 * time_s / time_s[-1]
    feet = {"left": left < 0.68, "right": (right > late) & (right < 0.68)}
    result = analyse_contact(100, **{side: {"contact": 1.0 * x} for side, x in feet.items()})
    assert result.metrics["right"]["step_s"] == pytest.approx(1.2 * 0.54, abs=0.01)


def test_real_feet_on_their_own_clocks(data):
    """The left step of this healthy walk drifts from a quarter of the stride to three quarters."""
    file = data / "felius" / "retest" / "H1_Healthy_TestRetest_Hertest_Yes_leftfoot.csv.gz"
    recording = read_recording(file)
    for findings in (recording.findings, ()):  # Without the layout's word, the drift shows it.
        found = person(analyse_recording(replace(recording, findings=findings)))
        assert found["step_time_signed_asymmetry_pct"] is None
        assert found["double_support_pct"] == pytest.approx(2 * found["stance_pct"] - 100, abs=0.5)
