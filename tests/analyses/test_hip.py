from dataclasses import replace
from importlib.resources import files

import duckdb
import numpy as np
import pyarrow as pa
import pytest

from gaitmill.analyses import angles, hip_cycles
from gaitmill.analyses.core.in_memory import sessions_of
from gaitmill.analyses.core.rows import Rows
from gaitmill.analyses.curves import fit
from gaitmill.analyses.curves.files import adult_reference, load_gdi_basis
from gaitmill.analyses.hip import score
from gaitmill.errors import UsageError
from gaitmill.methods.cycles.hips.types import SUBPHASES
from gaitmill.methods.profile.indices import gait_deviation_index
from gaitmill.pipeline.loading import load_config
from gaitmill.signals import ANGLE_ROLES, SIDES, Body, Recording, Signal
from gaitmill.simulate.spec import Faults, WalkSpec
from gaitmill.simulate.walk import simulate_walk
from gaitmill.store import codec
from support.hip import METHODS, mean_hips, nine_angles, recording, tables, where

ANCHORED = "hip.method=anchored"


def session(name, walk, age_years):
    return sessions_of(
        {name: walk}, load_config(), Rows(), bodies={name: Body(age_years=age_years)}
    )[0]


@pytest.mark.parametrize("method", METHODS)
def test_two_hips_alone_get_sub_phases_and_a_verdict(method):
    walk = recording(mean_hips() + np.array([[0], [12]]))
    found = tables({"a": walk}, f"hip.method={method}", "hip.delta_deg=5")
    rows = where(found["subphases"], side="left")
    assert [row["subphase"] for row in rows] == [*SUBPHASES] * 11
    assert [row["cycle"] for row in rows[::7]] == [*range(1, 12)]
    ends_s = [row["start_s"] + row["duration_s"] for row in rows]
    assert ends_s[:-1] == pytest.approx([row["start_s"] for row in rows[1:]])

    left, right = found["leg_metrics"]
    assert (left["hip_verdict"], right["hip_verdict"]) == ("normal", "abnormal")
    assert (right["hip_abnormal_pct"], right["hip_abnormal_shape_pct"]) == (100, 0)
    assert right["hip_offset_deg"] == pytest.approx(12, abs=0.05)
    [subject] = found["subject_metrics"]
    assert (subject["n_hip_cycles"], subject["hip_abnormal_pct"]) == (22, 50)
    assert (subject["hip_verdict"], subject["hip_shape_verdict"]) == ("abnormal", "normal")
    assert subject["hip_worst_deviation_deg"] == right["hip_worst_deviation_deg"]

    [curve] = where(found["curves"], side="left")
    assert curve["mean"] == pytest.approx(curve["healthy_mean"], abs=0.5)
    parts = where(found["hip_deviations"], side="left", method=method)
    assert [row["subphase"] for row in parts] == [*SUBPHASES]
    own, healthy = ([row[name] for row in parts] for name in ("start_pct", "healthy_start_pct"))
    assert own == pytest.approx(healthy, abs=0.3)
    assert not found["warnings"]


@pytest.mark.parametrize(
    ("change", "settings", "expected"),
    [
        (lambda hip: hip + 7, (), ("normal", "normal")),  # the SD among healthy people
        (lambda hip: hip + 7, ("hip.method=khan",), ("abnormal", "normal")),
        (lambda hip: hip + 25, (), ("abnormal", "normal")),
        (lambda hip: 10 + 0.4 * (hip - 10), (), ("abnormal", "abnormal")),
    ],
)
def test_the_verdict_passes_healthy_hips_and_finds_one_that_is_not(change, settings, expected):
    walk = nine_angles()
    hip = walk.legs["right"]["hip_deg"]
    walk.legs["right"]["hip_deg"] = replace(hip, values=change(hip.values))
    found = tables({"a": walk}, *settings)
    left, right = found["leg_metrics"]
    for row in (right, *found["subject_metrics"]):
        assert (row["hip_verdict"], row["hip_shape_verdict"]) == expected
    assert left["hip_verdict"] == "normal"


def test_the_level_of_an_unknown_instrument_gets_no_verdict():
    found = tables({"a": recording(mean_hips() + 25)})
    [subject] = found["subject_metrics"]
    assert (subject["hip_verdict"], subject["hip_shape_verdict"]) == (None, "normal")
    [why] = {row["reason"] for row in where(found["not_computed"], metrics="hip_verdict")}
    assert "with angles from an unknown instrument" in why


def test_table_3_pools_a_session_by_cycles_and_a_group_by_subjects():
    walks = {"a1": (4, 2), "a2": (10, 6), "b": (30, 10)}  # strides and shift
    found = tables(
        {name: recording(mean_hips(n) + shift) for name, (n, shift) in walks.items()},
        "hip.delta_deg=5",
        subjects={name: (name[0], "1", "group") for name in walks},
    )
    [pooled] = where(found["session_hip_deviations"], subject="a", side="left", subphase="MSt")
    assert (pooled["n_cycles"], pooled["abnormal_pct"]) == (12, 75)
    assert pooled["deviation_mean_deg"] == pytest.approx(5, abs=0.05)
    assert pooled["deviation_sd_deg"] == pytest.approx(np.std([2] * 3 + [6] * 9, ddof=1), abs=0.05)

    with duckdb.connect() as db:
        db.register("session_hip_deviations", pa.Table.from_pylist(found["session_hip_deviations"]))
        db.execute(
            "CREATE VIEW attendance AS SELECT DISTINCT subject, session, study_group,"
            " session AS recorded_session FROM session_hip_deviations"
        )
        query = (files("gaitmill.cohort") / "sql" / "hip_groups.sql").read_text()
        groups = pa.table(db.sql(query)).to_pylist()
    assert [row["subphase"] for row in groups] == [*SUBPHASES]
    assert groups[1]["n_subjects"] == 2
    assert groups[1]["deviation_mean_deg"] == pytest.approx(7.5, abs=0.05)
    assert groups[1]["deviation_sd_deg"] == pytest.approx(np.std([5, 10], ddof=1), abs=0.05)


def test_one_hip_is_a_warning_that_names_the_other():
    found = tables({"a": Recording({"left": {"hip_deg": Signal(mean_hips()[0], 100.0)}}, 12)})
    [warning] = where(found["warnings"], code="one_hip")
    assert warning["side"] == "right"
    assert not found["subphases"]
    assert found["leg_metrics"][0]["hip_verdict"] is None


def test_no_cycles_is_null_with_the_reason():
    left = mean_hips()[0]
    found = tables({"a": recording(np.array([left, left + 1]))})
    assert {row["excluded"] for row in found["hip_cycles"]} == {"out_of_step"}
    assert {row["abnormal"] for row in found["hip_cycles"]} == {None}
    assert (found["leg_metrics"][0]["n_hip_cycles"], found["subphases"]) == (0, [])
    reasons = {row["reason"] for row in found["not_computed"] if "hip_verdict" in row["metrics"]}
    assert reasons == {"every hip cycle is excluded (out_of_step)"}


@pytest.mark.parametrize("signal", ["switches", "one_sensor"])
def test_anchored_takes_the_feet_unless_told_not_to(signal):
    walk = simulate_walk(
        WalkSpec(duration_s=30, hip="normal", signal=signal, faults=Faults(pauses=1))
    )
    truth = walk.truth["left"]
    found = tables({"a": walk.recording}, ANCHORED)["hip_cycles"]
    counted = where(found, side="left", excluded=None)
    assert len(counted) >= truth.excluded.count(None) - 2 - 4  # two each stop and start
    assert {row["contacts"] for row in counted} == {"feet"}
    assert max(np.abs(truth.start_s - row["start_s"]).min() for row in counted) <= 0.02
    assert where(found, side="left", excluded="pause")

    found = tables({"a": walk.recording}, ANCHORED, "hip.use_measured_events=false")["hip_cycles"]
    assert {row["contacts"] for row in found} == {"hips", None}


def test_cycles_on_stairs_are_excluded():
    walk = simulate_walk(WalkSpec(duration_s=30, hip="normal", imu=("level",) * 12 + ("up",) * 8))
    found = tables({"a": walk.recording})
    cycles, truth = where(found["hip_cycles"], side="left"), walk.truth["left"]
    stairs = where(cycles, excluded="stairs")
    assert abs(len(stairs) - truth.excluded.count("stairs")) <= 1 < len(stairs)
    numbers = {row["cycle"] for row in where(found["subphases"], side="left")}
    assert numbers == {row["cycle"] for row in where(cycles, excluded=None)}
    assert len(where(cycles, excluded="near_stairs")) == len(cycles) - len(stairs) - len(numbers)


def test_nine_angles_get_a_profile(data):
    mat = data / "gdi" / "GDI_Calc_Fast_Data.mat"
    walks = {"mean": nine_angles(), "bent": nine_angles(knee_deg=15, pelvis_tilt_deg=6)}
    found = tables(walks, f"hip.gdi_basis={mat}")
    profile = where(found["gait_variable_scores"], recording="bent", side="left")
    assert [row["gvs_deg"] for row in profile] == pytest.approx(
        [6, 0, 0, 0, 0, 0, 15, 0, 0], abs=0.3
    )
    mean, _, bent, _ = found["leg_metrics"]
    assert bent["gps_deg"] == pytest.approx(np.sqrt((15**2 + 6**2) / 9), abs=0.05)
    adults = [adult_reference().mean_deg[role][::2] for role in ANGLE_ROLES]
    assert mean["gdi"] == pytest.approx(gait_deviation_index(adults, load_gdi_basis(mat)), abs=0.3)
    [subject] = where(found["subject_metrics"], subject="bent")
    assert subject["gps_deg"] == pytest.approx(np.sqrt((2 * 15**2 + 6**2) / 15), abs=0.05)


def test_a_gap_in_another_angle_costs_only_its_cycle_of_the_profile():
    walk = nine_angles()
    walk.legs["left"]["ankle_deg"].values[450:480] = np.nan
    found = tables({"a": walk})
    assert [row["n_cycles"] for row in found["gait_variable_scores"][::9]] == [10, 11]
    assert found["leg_metrics"][0]["n_hip_cycles"] == 11
    assert "hip.gdi_basis" in where(found["not_computed"], metrics="gdi")[0]["reason"]


def test_norms_fitted_to_controls_become_the_reference():
    sessions = [session(str(k), nine_angles(hip_deg=10 + k), 30) for k in range(-2, 3)]
    controls = [fit.measure(each, None) for each in sessions]
    section = fit.run(controls)
    assert section == fit.run(controls[::-1])
    assert section["adults"]
    assert section["sd_deg"] == pytest.approx([np.sqrt(2.5)] * 101, abs=0.01)
    no_hips = session("x", simulate_walk(WalkSpec(duration_s=5)).recording, 30)
    assert fit.run([fit.measure(no_hips, None)]) is None

    walks = {"a": nine_angles(hip_deg=10)}
    found = tables(walks, ANCHORED, "hip.delta_deg=controls", norms={"hip": section})
    assert found["leg_metrics"][0]["hip_deviation_deg"] < 0.2
    assert found["leg_metrics"][0]["gps_deg"] < 0.2
    assert found["hip_deviations"][0]["delta_deg"] == pytest.approx(2.5 * np.sqrt(2.5), abs=0.02)
    assert {row["norms"] for row in found["curves"]} == {"5 of the site's own controls"}


def test_a_child_against_adults_is_a_warning(data):
    def warnings(age_years, *overrides):
        found = tables(
            {"a": recording(mean_hips())}, *overrides, bodies={"a": Body(age_years=age_years)}
        )
        return [row["code"] for row in found["warnings"]]

    assert warnings(9, "norms.shipped=table-ii") == ["child_against_adults"]
    assert warnings(9) == warnings(18, "norms.shipped=table-ii") == warnings(None) == []
    assert (
        warnings(9, f"hip.reference={data}/child-norms/Schwartz2008.json", "hip.delta_deg=5") == []
    )


def test_a_users_reference_with_no_sd_cannot_give_delta(tmp_path):
    hip = adult_reference().mean_deg["hip_deg"]
    (tmp_path / "r.csv").write_text(
        "cycle_pct,hip_deg\n" + "".join(f"{pct},{deg + 9:.2f}\n" for pct, deg in enumerate(hip))
    )
    given = f"hip.reference={tmp_path / 'r.csv'}"
    found = tables({"a": nine_angles()}, given)
    assert found["leg_metrics"][0]["hip_offset_deg"] == pytest.approx(-9, abs=0.05)
    assert found["leg_metrics"][0]["gps_deg"] is None
    with pytest.raises(UsageError, match="has no SD"):
        score.settings(load_config(None, [given, "hip.delta_deg=controls"]))


def test_scoring_settings_do_not_resegment_and_little_is_kept():
    config = load_config()
    scoring = replace(config, hip=replace(config.hip, delta_deg=3.0, reference="r", gdi_basis="b"))
    assert hip_cycles.settings(scoring) == hip_cycles.settings(config)
    two_khz = Signal(np.repeat(mean_hips(60)[0], 20), 2000.0)
    walk = Recording({side: {"hip_deg": two_khz} for side in SIDES}, 60)
    kept = angles.extract(walk, config.knee.filter, [])
    assert kept.hips is not None
    assert len(codec.dumps(kept)) < 25_000


def test_a_pass_in_the_other_direction_is_left_out_of_the_profile():
    walk = nine_angles()
    for role in ("pelvis_rotation_deg", "foot_progression_deg"):
        walk.legs["left"][role].values[650:] += 180
    found = tables({"a": walk})
    assert [row["side"] for row in where(found["warnings"], code="angles_not_anatomical")] == [
        "left"
    ]
    assert found["gait_variable_scores"][0]["n_cycles"] < 7
    straight = tables({"a": nine_angles()})["leg_metrics"][0]["gps_deg"]
    assert found["leg_metrics"][0]["gps_deg"] == pytest.approx(straight, abs=0.1)


@pytest.mark.parametrize(("offset_deg", "n_warnings"), [(180, 2), (30, 0), (-50, 0)])
def test_a_hip_whose_zero_is_not_upright_is_warned_of(offset_deg, n_warnings):
    found = tables({"a": recording(mean_hips() + offset_deg)})
    assert len(where(found["warnings"], code="hip_zero")) == n_warnings
