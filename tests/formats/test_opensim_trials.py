"""A trial's files are one recording, and only coordinates are angles."""

import numpy as np
import pytest

from gaitmill.analyses.core.in_memory import analyse
from gaitmill.errors import NotARecordingError, RecordingError
from gaitmill.layouts.read import load
from gaitmill.layouts.trial_files import trials
from support.marker_tables import METRES, rows, trc

TIME_S = np.arange(600) / 100
KNEE = 5 + 55 * np.sin(np.pi * (TIME_S - 0.5) / 1.1) ** 6


def storage(path, columns, title="Coordinates", first=200, degrees="yes"):
    path.parent.mkdir(parents=True, exist_ok=True)
    table = rows(np.column_stack(list(columns.values())), "time", first=first)
    names = "\t".join(["time", *columns])
    path.write_text(f"{title}\nversion=1\ninDegrees={degrees}\nendheader\n{names}\n{table}")
    return path


@pytest.mark.parametrize(
    "title", ["Speeds", "Accelerations", "ActuatorSpeeds", "ActuatorForces", "Static Optimization"]
)
def test_other_results_are_known_by_their_title(tmp_path, title):
    with pytest.raises(NotARecordingError, match="whose title announces"):
        load(storage(tmp_path / "a.sto", {"knee_angle_l": KNEE}, title))


@pytest.mark.parametrize("order", [1, 2])
@pytest.mark.parametrize(("degrees", "factor"), [("yes", 1), ("no", np.pi / 180)])
def test_speeds_and_accelerations_under_any_title(tmp_path, order, degrees, factor):
    columns = {"knee_angle_l": np.diff(KNEE, order) * 100**order * factor}
    with pytest.raises(NotARecordingError, match="no hip or knee moves like that"):
        load(storage(tmp_path / "a.sto", columns, "walk", degrees=degrees))


def test_a_trial_may_be_called_after_its_speed(tmp_path):
    recording = load(storage(tmp_path / "a.mot", {"knee_angle_l": KNEE}, "control01_fast_speed"))
    assert recording.legs["left"]["knee_deg"].values.max() == pytest.approx(60)


@pytest.mark.parametrize(
    "files",
    [
        ("s/OpenSimData/Kinematics/walk.mot", "s/MarkerData/walk.trc"),
        ("walk1_ik.mot", "walk1.trc", "walk1_grf.mot"),
        ("s/IK/Walk_ik.sto", "s/ForceData/walk_forces.mot"),
        ("walk.trc", "walk.forces"),
        ("gait_1_inverse_kinematics.mot", "gait_1_marker.trc", "gait_1_ground_reaction.mot"),
        ("ik_walk.mot", "markers_walk.trc", "grf_walk.mot"),
        ("P1/ik_solution.mot", "P1/marker_trajectories.trc", "P1/grf.mot"),
    ],
)
def test_files_of_one_trial(files):
    assert trials([*sorted(files), "walk2.trc", "other/walk.mot", "walk1_Kinematics_u.sto"]) == [
        files
    ]


def test_two_results_of_one_trial_are_not_chosen_between():
    assert trials(["walk.trc", "walk.mot", "walk_ik.mot"]) == []


def test_markers_angles_and_forces_keep_their_own_starts(tmp_path):
    (tmp_path / "MarkerData").mkdir()
    (markers := tmp_path / "MarkerData/walk.trc").write_text(trc(METRES))
    angles = tmp_path / "OpenSimData/Kinematics/walk.mot"
    storage(angles, {"knee_angle_l": KNEE[50:]}, first=250)
    force = {f"ground_force_{x}": 0 * TIME_S for x in ("vx", "vy", "vz", "px", "py", "pz")}
    storage(tmp_path / "walk_grf.mot", force, "Forces", first=180)
    for path in (markers, angles):
        recording = load(path)
        left = recording.legs["left"]
        starts_s = [left["heel_marker_m"].start_s, left["knee_deg"].start_s]
        assert [*starts_s, recording.force_plates[0].vertical_n.start_s] == pytest.approx(
            [0.2, 0.7, 0]
        )
    legs = analyse({"a": recording})["leg_metrics"].to_pylist()
    assert (legs[0]["stride_s"], legs[0]["k5_deg"]) == pytest.approx((1.1, 60), rel=0.01)

    storage(angles, {"knee_angle_l": KNEE}, "Speeds")
    recording = load(markers)
    assert "knee_deg" not in recording.legs["left"]
    assert [each.code for each in recording.findings] == ["trial_file_unused"]
    storage(angles, {"knee_angle_l": KNEE}, first=5000)
    with pytest.raises(RecordingError, match="do not overlap"):
        load(markers)


def test_real_cortex_forces_press_under_a_foot(data):
    recording = load(data / "other-labs/motion-analysis/walk1.trc")
    loaded = [plate for plate in recording.force_plates if plate.vertical_n.values.max() > 500]
    assert len(loaded) == 4
    for plate in loaded:
        peak = np.argmax(plate.vertical_n.values)
        frame = round(plate.vertical_n.time_s[peak] * 150)
        feet = [leg["forefoot_marker_m"].values[frame] for leg in recording.legs.values()]
        assert np.linalg.norm(feet - plate.centre_of_pressure_m.values[peak], axis=1).min() < 0.17


def test_real_opencap_knees_bend_while_the_heel_is_up(data):
    for leg in load(data / "other-labs/opencap/walk.trc").legs.values():
        heel_m, knee = leg["heel_marker_m"].values[60:, 1], leg["knee_deg"].values[60:]
        assert np.corrcoef(heel_m, knee)[0, 1] > 0.6
