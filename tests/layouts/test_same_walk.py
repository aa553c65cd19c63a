"""One simulated walk, written in each format that can hold it, gives the same cycles."""

import gzip

import numpy as np
import pytest
import xlsxwriter
from numpy.testing import assert_allclose

from gaitmill.analyses.core.in_memory import analyse
from gaitmill.layouts.read import load
from gaitmill.signals import SIDES, Recording
from gaitmill.simulate.spec import WalkSpec
from gaitmill.simulate.walk import simulate_walk
from gaitmill.simulate.write import write_walk
from support.binary import write_bag, write_edf, write_mat, write_wfdb
from support.c3d import write_c3d

RATE_HZ = 100
WALK = simulate_walk(
    WalkSpec({"HFPS": 6, "PFPS": 2, "HFHFPS": 1}, duration_s=30, knee="normal", hip="normal"), 3
)
TIME_S = WALK.columns["time_s"]
SIGNALS = {name: values for name, values in WALK.columns.items() if name != "time_s"}
UNITS = ["deg" if name.endswith("_deg") else "V" for name in SIGNALS]
TABLE = np.column_stack(list(WALK.columns.values()))


def lines(table, delimiter):
    return "".join(delimiter.join(f"{value:.10g}" for value in row) + "\n" for row in table)


def csv_text(delimiter):
    return delimiter.join(WALK.columns) + "\n" + lines(TABLE, delimiter)


def workbook(path):
    with xlsxwriter.Workbook(path) as book:
        page = book.add_worksheet()
        for at, (name, values) in enumerate(WALK.columns.items()):
            page.write_column(0, at, [name, *values.tolist()])


def opensim(path):
    path.write_text("walk\ninDegrees=yes\nendheader\n" + csv_text("\t").replace("time_s", "time"))


# Motion capture holds Plug-in Gait's angles, beside analog switches.
ANGLES = {
    f"{side[0].upper()}{joint.title()}Angles": np.outer(
        SIGNALS[f"{side}_{joint}_deg"], [1, 0.1, 0.1]
    )
    for side in SIDES
    for joint in ("hip", "knee")
}
SWITCHES = {
    f"{side[0].upper()} {label} Switch": SIGNALS[f"{side}_{role}"]
    for side in SIDES
    for role, label in (("heel", "Heel"), ("meta1", "MT1"), ("meta5", "MT5"))
}


def nexus(path):
    def section(title, items, columns, unit, values):
        head = f"{title}\n{RATE_HZ}\n,,{items}\nFrame,Sub Frame,{','.join(columns)}\n"
        frames = np.arange(len(TIME_S)) + 1
        rows = lines(np.column_stack([frames, 0 * frames, *values]), ",")
        return f"{head},{f',{unit}' * len(columns)}\n{rows}\n"

    outputs = "".join(f"Subject:{name},,," for name in ANGLES)
    path.write_text(
        section("Devices", "Analog", SWITCHES, "V", SWITCHES.values())
        + section("Model Outputs", outputs, "XYZ" * len(ANGLES), "deg", ANGLES.values())
    )


MATRIX = {"data": TABLE[:, 1:], "labels": list(SIGNALS), "fs": RATE_HZ}
WRITERS = {
    "walk.csv": lambda path: write_walk(WALK, path),
    "walk.tsv": lambda path: write_walk(WALK, path),
    "walk.parquet": lambda path: write_walk(WALK, path),
    "walk.csv.gz": lambda path: path.write_bytes(gzip.compress(csv_text(",").encode())),
    "walk.txt": lambda path: path.write_text(csv_text(";").replace(".", ","), "utf-16"),
    "walk.xlsx": workbook,
    "walk.hea": lambda path: write_wfdb(path, SIGNALS, RATE_HZ, UNITS),
    "walk.edf": lambda path: write_edf(path, SIGNALS, RATE_HZ),
    "edf-plus.edf": lambda path: write_edf(path, SIGNALS, RATE_HZ, annotations=()),
    "walk.bdf": lambda path: write_edf(path, SIGNALS, RATE_HZ),
    "vectors.mat": lambda path: write_mat(path, WALK.columns, "6"),
    "struct.mat": lambda path: write_mat(path, {"walk": SIGNALS | {"fs": RATE_HZ}}),
    "matrix.mat": lambda path: write_mat(path, MATRIX, "7.3"),
    "walk.sto": opensim,
    "nexus.csv": nexus,
    "walk.c3d": lambda path: write_c3d(path, ANGLES, RATE_HZ, analog=SWITCHES),
}


def results(recording):
    return analyse({"walk": recording})


@pytest.fixture(scope="module")
def expected():
    tables = results(WALK.recording)
    truth = [name for side in SIDES for name in WALK.truth[side].classes]
    assert tables["cycles"]["class"].to_pylist() == truth
    assert len(truth) > 50 and len(set(truth)) == 3
    return tables


@pytest.mark.parametrize("name", WRITERS)
def test_the_same_cycles_and_angles(tmp_path, expected, name):
    WRITERS[name](tmp_path / name)
    found = results(load(tmp_path / name))
    for column in ("side", "cycle", "class", "excluded"):
        assert found["cycles"][column] == expected["cycles"][column]
    for table in ("cycles", "phases"):
        for column in ("start_s", "duration_s"):
            assert_allclose(found[table][column], expected[table][column], atol=1e-6)
    for column in ("k1_deg", "k5_deg", "hip_deviation_deg"):
        assert_allclose(found["leg_metrics"][column], expected["leg_metrics"][column], atol=0.05)


@pytest.mark.parametrize("suffix", [".bag", ".db3", ".mcap"])
def test_a_bag_holds_angles_only_and_gives_the_same_hip_cycles(tmp_path, suffix):
    pytest.importorskip("rosbags")
    joints = {f"{side}_hip_joint": np.radians(SIGNALS[f"{side}_hip_deg"]) for side in SIDES}
    joints["r_knee"] = -np.radians(SIGNALS["right_knee_deg"])
    messages = [
        ("/joint_states", 1000.02 + t, 1000 + t, {name: x[at] for name, x in joints.items()})
        for at, t in enumerate(TIME_S)
    ]
    recording = load(write_bag(tmp_path / f"walk{suffix}", messages))
    assert {"layout_assumption", "sign_turned"} <= {each.code for each in recording.findings}
    assert_allclose(recording.legs["right"]["knee_deg"].values, SIGNALS["right_knee_deg"])

    hips = {side: {"hip_deg": leg["hip_deg"]} for side, leg in WALK.recording.legs.items()}
    found, expected = (results(each)["subphases"] for each in (recording, Recording(hips, 30)))
    assert len(expected) > 300
    assert found["subphase"] == expected["subphase"]
    assert_allclose(found["start_s"], expected["start_s"], atol=1e-6)


def test_a_record_with_the_real_semg_header(tmp_path, data):
    """Its gains, baselines and 14 names, around a simulated 8-level signal at 2 kHz."""
    walk = simulate_walk(WalkSpec(duration_s=20, signal="analogue8", rate_hz=2000, knee="normal"))
    _, *signal_lines = (data / "step32/S2.hea").read_text().strip().splitlines()
    digital = np.zeros((40_000, 14))
    for first, side in ((0, "left"), (7, "right")):
        baso = walk.columns[f"{side}_baso"]
        digital[:, first] = -28_394 + 55_000 * (baso - baso.min()) / np.ptp(baso)
        gain, baseline = ((899.7301, -26_301), (1051.3476, -22_305))[side == "right"]
        digital[:, first + 1] = 0.6 * walk.columns[f"{side}_knee_deg"] * gain + baseline
    digital.round().astype("<i2").tofile(tmp_path / "S2.dat")
    unchecked = (" ".join([*cells[:6], "0", *cells[7:]]) for cells in map(str.split, signal_lines))
    (tmp_path / "S2.hea").write_text("\n".join(["S2 14 2000 40000", *unchecked]))

    recording = load(tmp_path / "S2.hea")
    assert recording.layout == "semg"
    knee_deg = recording.legs["right"]["knee_deg"].values
    assert_allclose(knee_deg, 0.6 * walk.columns["right_knee_deg"], atol=0.001)
    cycles = results(recording)["cycles"]
    assert set(cycles["class"].to_pylist()) == {"HFPS"}
    truth_s = np.concatenate([walk.truth[side].start_s for side in SIDES])
    assert_allclose(cycles["start_s"], truth_s, atol=0.003)
