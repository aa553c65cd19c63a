"""Each system's text export of one simulated walk gives that walk."""

import gzip

import numpy as np
import pytest

from gaitmill.analyses.core.in_memory import analyse
from gaitmill.errors import NotARecordingError, RecordingError
from gaitmill.layouts.parsing.loading import load_layouts
from gaitmill.layouts.read import load, read_file
from gaitmill.signals import Event
from support.marker_tables import LABELS, METRES, WALK, WRITERS, rows, visual3d

HEEL = WALK.marker("left", "heel")
PHASE = 2 * np.pi * np.arange(600) / 110


def written(tmp_path, text, name="walk.txt"):
    (tmp_path / name).write_text(text)
    return tmp_path / name


def heel_of(recording):
    return recording.legs["left"]["heel_marker_m"]


@pytest.mark.parametrize("system", WRITERS)
def test_every_export_gives_the_walk_and_no_name(tmp_path, system):
    suffix, write = WRITERS[system]
    path = written(tmp_path, write(METRES), f"walk{suffix}")
    recording = load(path)
    assert (recording.format, recording.findings) == (system.split()[0], ())
    assert heel_of(recording).rate_hz == pytest.approx(100)
    np.testing.assert_allclose(heel_of(recording).values, HEEL, atol=1e-5)
    assert [channel.name for channel in read_file(path).channels] == LABELS
    cycles = [row for row in analyse({"a": recording})["cycles"].to_pylist() if not row["excluded"]]
    starts_s = [row["start_s"] for row in cycles if row["side"] == "left"]
    np.testing.assert_allclose(starts_s, WALK.contacts_s["left"][:-1], atol=0.02)


@pytest.mark.parametrize("lost", [np.nan, 0])
@pytest.mark.parametrize("system", WRITERS)
def test_gaps_stay_gaps_in_gzipped_windows_text(tmp_path, system, lost):
    suffix, write = WRITERS[system]
    metres = METRES.copy()
    metres[:2, :3] = metres[50:55, :3] = lost
    path = tmp_path / f"walk{suffix}.gz"
    path.write_bytes(gzip.compress(write(metres).replace("\n", "\r\n").encode("utf-8-sig"), 1))
    gaps = np.flatnonzero(np.isnan(heel_of(load(path)).values[:, 0]))
    assert list(gaps) == [0, 1, *range(50, 55)]


@pytest.mark.parametrize("system", [each for each in WRITERS if each != "qualisys bare"])
def test_rows_left_out_keep_their_time_and_a_cut_row_is_refused(tmp_path, system):
    suffix, write = WRITERS[system]
    lines = write(METRES).partition("\nANALOG")[0].splitlines()
    path = written(tmp_path, "\n".join(lines[:-300] + lines[-290:]), f"walk{suffix}")
    np.testing.assert_allclose(heel_of(load(path)).values[310:], HEEL[310:], atol=1e-5)
    path.write_text("\n".join(lines)[:-60])
    with pytest.raises(RecordingError, match="cut off"):
        load(path)


def test_a_header_that_contradicts_the_rows_is_reported(tmp_path):
    text = WRITERS["trc"][1](METRES).replace("100\t100\t600", "60\t60\t900")
    recording = load(written(tmp_path, text, "walk.trc"))
    assert {each.code for each in recording.findings} == {"rate_mismatch", "rows_missing"}
    assert heel_of(recording).rate_hz == pytest.approx(100)


@pytest.mark.parametrize("system", ["qualisys", "vicon"])
def test_events_count_from_the_first_row(tmp_path, system):
    recording = load(written(tmp_path, WRITERS[system][1](METRES)))
    assert recording.events == (Event("contact", 0.25, "left"),)


def test_a_labs_own_layout_for_the_columns_is_still_used(tmp_path):
    layout = "formats: [text]\ntime: {channel: Time, unit: s}\nleft:\n  heel_marker_m:"
    layout += " {xyz: [RHEE X, RHEE Y, RHEE Z], unit: mm}"
    layouts = load_layouts([written(tmp_path, layout, "ours.yaml")])
    recording = load(written(tmp_path, WRITERS["qualisys"][1](METRES)), layouts)
    np.testing.assert_allclose(heel_of(recording).values, WALK.marker("right", "heel"), atol=1e-5)


def test_d_flow_gives_forces_and_drops_a_held_marker(tmp_path):
    names = [f"{label}.Pos{axis}" for label in LABELS for axis in "XYZ"]
    names += [f"FP1.{what}{axis}" for what in ("For", "Cop") for axis in "XYZ"]
    table = np.column_stack([METRES, np.tile([10, 700, 20, -0.1, 0, 0.3], (600, 1))])
    table[100:120, :3] = table[99, :3]
    text = "\t".join(["TimeStamp", "FrameNumber", *names]) + "\n" + rows(table, "time frame")
    recording = load(written(tmp_path, text))
    assert list(np.flatnonzero(np.isnan(heel_of(recording).values[:, 0]))) == [*range(100, 120)]
    (plate,) = recording.force_plates
    assert (plate.vertical_n.values[0], plate.centre_of_pressure_m.values[0, 2]) == (700, 0.3)


def test_bts_emg_and_motive_bones_are_no_markers(tmp_path):
    emg = WRITERS["bts"][1](METRES).replace("Point 3D", "Emg")
    with pytest.raises(NotARecordingError, match="not of markers"):
        load(written(tmp_path, emg, "emg.emt"))
    with pytest.raises(RecordingError, match="with its markers"):
        load(written(tmp_path, WRITERS["motive"][1](METRES).replace("Marker", "Bone")))


@pytest.mark.parametrize("knee_sign", [1, -1])
def test_visual3d_angles_need_a_rate_and_flex_positively(tmp_path, knee_sign):
    knee, hip = 5 + 55 * np.sin(PHASE / 2) ** 6, 10 + 20 * np.cos(PHASE)
    text = visual3d({"Left Knee Angles": knee_sign * knee, "Left Hip Angles": hip})
    path = written(tmp_path, text)
    with pytest.raises(RecordingError, match="rate_hz"):
        load(path)
    layout = written(tmp_path, "extends: motion-capture\nrate_hz: 100", "ours.yaml")
    left = load(path, load_layouts([layout])).legs["left"]
    np.testing.assert_allclose(
        [left["knee_deg"].values, left["hip_deg"].values], [knee, hip], atol=1e-4
    )


def test_visual3d_cycles_and_trials_are_never_one_walk(tmp_path):
    with pytest.raises(NotARecordingError, match="0 to 100 %"):
        load(written(tmp_path, visual3d({"Left Hip Angles": PHASE[:101]})))
    text = visual3d({"Left Hip Angles": PHASE, "Right Hip Angles": PHASE}).replace("Jane", "b", 1)
    with pytest.raises(RecordingError, match="several trials"):
        load(written(tmp_path, text))


def test_real_exports_with_no_walk_over_time_say_why(data):
    paths = sorted((data / "other-labs/visual3d").iterdir())
    assert paths
    for path in paths:
        with pytest.raises(NotARecordingError, match="not normalised"):
            load(path)
    with pytest.raises(RecordingError, match="two coordinates"):
        load(data / "devices/d-flow/rawdata.txt")


@pytest.mark.parametrize(
    ("column", "time", "codes"),
    [("{}{}", "Time", ["length_unit_assumed"]), ("{}_{} (mm)", "time (s)", [])],
)
def test_a_plain_table_of_markers(tmp_path, column, time, codes):
    names = [column.format(label, axis) for label in (*LABELS, "R.ASIS") for axis in "XYZ"]
    table = 1000 * np.hstack([METRES, METRES[:, :3] + 1])
    recording = load(written(tmp_path, ",".join([time, *names]) + "\n" + rows(table, "time", ",")))
    assert [each.code for each in recording.findings] == codes
    assert heel_of(recording).rate_hz == pytest.approx(100)
    np.testing.assert_allclose(heel_of(recording).values, HEEL, atol=1e-5)


def test_an_unlabelled_marker_shifts_no_other(tmp_path):
    text = WRITERS["trc"][1](METRES).replace("Jane:LTOE", "")
    heel = load(written(tmp_path, text, "walk.trc")).legs["right"]["heel_marker_m"]
    np.testing.assert_allclose(heel.values, WALK.marker("right", "heel"), atol=1e-5)
