import numpy as np
import pytest
from numpy.testing import assert_allclose

from gaitmill.errors import UsageError
from gaitmill.formats.limits import Limits
from gaitmill.layouts.drafts.file_sets import file_set
from gaitmill.layouts.drafts.names import hints_of
from gaitmill.layouts.parsing.loading import load_layouts
from gaitmill.layouts.read import load
from gaitmill.pipeline.inspection.drafting import drafted_beside
from gaitmill.simulate.spec import WalkSpec
from gaitmill.simulate.walk import simulate_walk

WALK = simulate_walk(WalkSpec(duration_s=10, signal="force", knee="normal", imu=("level",))).columns
TIME_S, HEEL, TOE = WALK["time_s"], WALK["left_heel"], WALK["left_forefoot"]


@pytest.fixture
def drafted(tmp_path):
    """A table's draft, and a function that reads the table with it."""

    def make(columns, name="walk.csv", header=True):
        names = ",".join(columns) if header else ""
        table = np.column_stack(list(columns.values()))
        np.savetxt(tmp_path / name, table, "%.8g", ",", header=names, comments="", encoding="utf-8")
        draft = drafted_beside(tmp_path / name, (), Limits())
        (tmp_path / "draft.yaml").write_text(draft.text, encoding="utf-8")
        return draft, lambda: load(tmp_path / name, load_layouts([tmp_path / "draft.yaml"]))

    return make


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("LHeel_FSR2", ("heel", "left")),
        ("RTOE", ("forefoot", "right")),
        ("Ferse links [N]", ("heel", "left")),
        ("Meta 5 DX", ("meta5", "right")),
        ("Hüfte rechts", ("hip_deg", "right")),
        ("foot_l.gx", ("gyro_dps", "left")),
        ("AccZ", ("acc_ms2", None)),
        ("Right total force", ("contact", "right")),
        ("LKneeMoment", None),
        ("hip_rotation_l", None),
        ("left angular Y[dps]", ("gyro_dps", "left")),
        ("left center of pressure X", None),
        ("left minus right heel", None),
    ],
)
def test_what_a_name_suggests(name, expected):
    [hint] = hints_of([name])
    assert (hint.role and (hint.role, hint.side)) == expected


def test_an_initial_is_a_side_only_beside_its_opposite():
    assert [hint.side for hint in hints_of(["Talon G", "Talon D", "Pointe D"])] == [
        "left",
        "right",
        None,
    ]
    assert [hint.side for hint in hints_of(["LAX", "RAX", "LED"])] == ["left", "right", None]


@pytest.mark.parametrize(
    ("paths", "recordings", "template"),
    [
        ("1_lf.txt 1_rf.txt 2_lf.txt", ["1_lf.txt 1_rf.txt", "2_lf.txt"], "*_{side}.txt"),
        ("p_links.csv p_rechts.csv", ["p_links.csv p_rechts.csv"], "*_{side}.csv"),
        ("aL_ACC.csv aL_GYR.csv", ["aL_ACC.csv aL_GYR.csv"], None),
        ("LF.csv LT.csv RF.csv SA.csv", ["LF.csv RF.csv"], None),
        ("leftfoot.csv left_shank.csv rightfoot.csv", ["leftfoot.csv rightfoot.csv"], None),
        ("p/left/a.csv p/right/a.csv", ["p/left/a.csv p/right/a.csv"], None),
    ],
)
def test_files_are_paired_by_side_and_part(paths, recordings, template):
    files = file_set(paths.split(), by_side=True)
    assert [" ".join(each) for each in files.recordings()] == recordings
    assert files.template == template


@pytest.mark.parametrize(
    "paths", ["walk_r1.csv walk_r2.csv", "normal.csv trial.csv", "re-test.csv"]
)
def test_a_letter_in_a_file_s_name_is_no_side(paths):
    assert file_set(paths.split(), by_side=True).regex is None


def test_a_foreign_table_reads_right_and_says_that_it_was_guessed(drafted):
    knee = WALK["right_knee_deg"]
    draft, read = drafted(
        {"Zeit": TIME_S * 1000, "Ferse li 1": HEEL, "Ferse li 2": HEEL, "Zehe li: #1": TOE}
        | {"Knie re": -np.radians(knee)}
    )
    assert draft.complete
    assert "unit: ms}  # GUESS: unit, which gives 100 Hz" in draft.text
    recording = read()
    assert recording.legs["left"]["heel"].rate_hz == pytest.approx(100)
    assert_allclose(recording.legs["left"]["heel"].values, 2 * HEEL, atol=1e-3)
    assert_allclose(recording.legs["right"]["knee_deg"].values, knee, atol=1e-3)
    assert "layout_assumption" in {finding.code for finding in recording.findings}


def test_an_imu_s_units_come_from_its_size_and_its_side_from_the_file_s_name(drafted):
    imu = {f"a{axis}": WALK[f"left_acc_{axis}_ms2"] / 9.80665 for axis in "zyx"}
    imu |= {f"g{axis}": np.radians(WALK[f"left_gyro_{axis}_dps"]) for axis in "xyz"}
    leg = drafted({"t": TIME_S} | imu, "p01_L.csv")[1]().legs["left"]
    assert_allclose(leg["acc_ms2"].values[:, 0], WALK["left_acc_x_ms2"], atol=1e-3)
    assert_allclose(leg["gyro_dps"].values[:, 1], WALK["left_gyro_y_dps"], atol=1e-3)


@pytest.mark.parametrize(
    ("columns", "left_open"),
    [
        ({"LHeel": HEEL}, "rate_hz"),
        ({"Frame": np.arange(1000), "LHeel": HEEL}, "rate_hz"),
        ({"Time": np.arange(1000), "LHeel": HEEL}, "rate_hz"),
        ({"t": TIME_S, "Heel": HEEL}, "side"),
        ({"t": TIME_S, "LKnee": WALK["left_knee_deg"] * 40}, "left.knee_deg.unit"),
    ],
)
def test_what_nothing_tells_is_left_open_and_stops_a_run(drafted, columns, left_open):
    draft, read = drafted(columns)
    assert not draft.complete
    with pytest.raises(UsageError, match=f"`{left_open}`.*FILL_IN"):
        read()


def test_two_feet_with_no_side_stop_a_run(drafted):
    right = {"c": WALK["right_heel"], "d": WALK["right_forefoot"]}
    _, read = drafted({"t": TIME_S, "a": HEEL, "b": TOE} | right, header=False)
    with pytest.raises(UsageError, match="`left:` or `right:`"):
        read()


def test_columns_that_show_nothing_are_described_but_given_no_role(drafted):
    draft, _ = drafted({"t": TIME_S, "a": TIME_S > 5}, header=False)
    assert not draft.complete
    assert "time: {channel: 1, unit: s}" in draft.text
    assert '"2": 0 to 1; two levels, as a switch' in draft.text
