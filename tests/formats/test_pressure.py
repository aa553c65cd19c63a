import numpy as np
import pytest

from gaitmill.analyses.core.in_memory import analyse
from gaitmill.errors import NotARecordingError, RecordingError
from gaitmill.layouts.parsing.loading import load_layouts
from gaitmill.layouts.read import load
from support.contact import FOREFOOT, HEEL, left_leg, repeated


def grids(first_s=0.5):
    """Frames of 10 × 3 cells at 50 Hz, with the toes in the first row."""
    heel, forefoot = (repeated(x, first_s=first_s, rate_hz=50)[:400] for x in (HEEL, FOREFOOT))
    rows = np.stack([forefoot] * 4 + [0 * heel] * 3 + [heel] * 3, axis=1)
    return rows[:, :, None].repeat(3, axis=2)


def text_of(grid, delimiter, edge=()):
    rows = (delimiter.join([*edge, *(f"{x:.1f}" for x in row)]) for row in grid)
    return "\n".join(rows).replace(".", "," if delimiter == ";" else ".")


def tekscan(frames, delimiter=",", header="", after_number=""):
    text = (
        f"DATA_TYPE MOVIE\n{header}ROWS {frames.shape[1]}\nCOLS {frames.shape[2] + 1}\n"
        "SECONDS_PER_FRAME 0.02\nASCII_DATA @@\n"
    )
    for at, grid in enumerate(frames, 1):
        text += f"\nFrame {at}{after_number}\n{text_of(grid, delimiter, 'B')}\n"
    return text + "@@\n"


def xsensor(delimiter, colon):
    text = "Units:,mmHg\n".replace(",", delimiter)
    for at, pair in enumerate(zip(grids(), grids(1.05), strict=True)):
        minutes, seconds = divmod(3597 + at / 50, 60)
        clock = f"{(23 + minutes // 60) % 24:02.0f}:{minutes % 60:02.0f}:{seconds:06.3f}"
        text += f"FRAME{colon},{at}\n\nTime{colon}, {clock}\n".replace(",", delimiter)
        for name, grid in zip(("LF", "RF"), pair, strict=True):
            head = f"SENSOR{colon},HX-{name} S1\nRows{colon},10\nColumns{colon},3\nSENSELS,\n"
            text += head.replace(",", delimiter) + text_of(grid, delimiter) + "\n\n"
    return text


def legs_of(path, layouts=None):
    recording = load(path, layouts)
    rows = analyse({"walk": recording})["leg_metrics"].to_pylist()
    return {row["side"]: row for row in rows}, recording


def assert_is_the_walk(legs, sides=("left", "right")):
    assert tuple(legs) == sides
    for leg in legs.values():
        assert (leg["n_cycles"], leg["atypical_pct"]) == (6, 0)
        assert leg["stride_s"] == pytest.approx(1.1, abs=0.005)
        assert leg["stance_pct"] == pytest.approx(61, abs=2)


@pytest.mark.parametrize(
    ("names", "options"),
    [
        (("walkL.asf", "walkR.asf"), {}),
        (("P01L_M.csv", "P01R_M.csv"), {"after_number": ", 10:00:01"}),
        (("p1_left.asf", "p1_right.asf"), {"delimiter": ";"}),
    ],
)
def test_tekscan_files_are_paired(tmp_path, names, options):
    for name, first_s in zip(names, (0.5, 1.05), strict=True):
        (tmp_path / name).write_text(tekscan(grids(first_s), **options), newline="\r\n")
    legs, recording = legs_of(tmp_path / names[1])
    assert_is_the_walk(legs)
    assert recording.zones["left", "heel"].startswith("rows 8-10 of 10")
    assert not recording.findings


@pytest.mark.parametrize("turn", [lambda x: x[:, ::-1], lambda x: x.transpose(0, 2, 1)])
def test_a_grid_may_lie_any_way_round(tmp_path, turn):
    (tmp_path / "walkR.asf").write_text(tekscan(turn(grids())))
    assert_is_the_walk(legs_of(tmp_path / "walkR.asf")[0], ("right",))


@pytest.mark.parametrize(
    ("header", "side", "codes"),
    [("FILENAME C:\\Doe01R.fsx\n", "right", []), ("", "left", ["side_assumed"])],
)
def test_the_side_is_the_headers_or_said_to_be_assumed(tmp_path, header, side, codes):
    (tmp_path / "TRIAL.asf").write_text(tekscan(grids(), header=header)[:-12])  # and cut off
    legs, recording = legs_of(tmp_path / "TRIAL.asf")
    assert_is_the_walk(legs, (side,))
    assert [finding.code for finding in recording.findings] == codes
    assert "Doe" not in repr(recording)


@pytest.mark.parametrize(
    ("text", "error", "words"),
    [
        (tekscan(np.ones((3, 8, 8))), NotARecordingError, "mat or pad"),
        (tekscan(grids()[:3]).replace("MOVIE", "GRAPH"), NotARecordingError, "no movie"),
        (tekscan(grids()[:3]).replace("SECONDS_", ""), RecordingError, "no SECONDS_PER_FRAME"),
        (tekscan(grids()[:3]).replace("ROWS 10", "ROWS 9"), RecordingError, "does not have 9 rows"),
        (tekscan(grids()[:3]).replace("COLS 4", "COLS 5"), RecordingError, "not the grid"),
    ],
    ids=range(5),
)
def test_what_is_no_insoles_movie_is_refused(tmp_path, text, error, words):
    (tmp_path / "walkL.asf").write_text(text)
    with pytest.raises(error, match=words):
        load(tmp_path / "walkL.asf")


@pytest.mark.parametrize(("delimiter", "colon"), [(",", ""), (";", ":")])
def test_xsensor_across_midnight(tmp_path, delimiter, colon):
    (tmp_path / "walk.csv").write_text(xsensor(delimiter, colon))
    assert_is_the_walk(legs_of(tmp_path / "walk.csv")[0])


def numbered_cells():
    cells = np.hstack([grids(first_s)[:, ::-1, 0] for first_s in (0.5, 1.05)])
    return "".join(f"{at / 50:.2f}\t" + text_of([row], "\t") + "\n" for at, row in enumerate(cells))


def test_pedar_cells_by_the_order_of_loading(tmp_path):
    names = "\t".join(["time[secs]", *map(str, [*range(1, 11)] * 2)])
    text = f"time per frame [secs]: 0.02\n\n{names}\n{numbered_cells()}MVP\t1\t2\n"
    (tmp_path / "walk.asc").write_text(text)
    legs, recording = legs_of(tmp_path / "walk.asc")
    assert_is_the_walk(legs)
    assert recording.zones["right", "forefoot"] == "cells 7-10 of 10, by the order of loading"


def test_a_layout_may_ask_for_the_zones_of_any_cells(tmp_path):
    (tmp_path / "walk.txt").write_text(numbered_cells())
    (tmp_path / "lab.yaml").write_text(
        "time: {channel: 1, unit: s}\n"
        'left: {heel: {heel_of: "2..11"}, forefoot: {forefoot_of: "2..11"}}\n'
    )
    legs = legs_of(tmp_path / "walk.txt", load_layouts([tmp_path / "lab.yaml"]))[0]
    assert_is_the_walk(legs, ("left",))


@pytest.mark.parametrize("file", ["pedar/pedar_example.asc", "f-scan/fscan_testL.asf"])
def test_real_zones_give_the_strides_of_the_whole_foot(data, file):
    legs, recording = legs_of(data / "devices" / file)
    for side, leg in legs.items():
        total = recording.legs[side]["contact"]
        rises = np.flatnonzero(np.diff((total.values > 0.4 * total.values.max()).astype(int)) > 0)
        assert leg["stride_s"] == pytest.approx(np.median(np.diff(rises)) / total.rate_hz, rel=0.04)
        assert 55 < leg["stance_pct"] < 70
        assert leg["reference_class"] == "HFPS"


def test_real_xsensor(data):
    recording = load(data / "devices" / "xsensor" / "xsensor_data.csv")
    assert recording.legs["right"]["heel"].rate_hz == pytest.approx(75, rel=0.01)
    # The file starts as the left foot pushes off.
    assert recording.legs["left"]["heel"].values[0] == 0
    assert recording.legs["left"]["forefoot"].values[0] > 30_000


def test_a_real_preloaded_insole_has_the_stance_of_its_total(data, tmp_path):
    (tmp_path / "lab.yaml").write_text("{extends: stappone, side: {channel: sole_id, right: 1}}")
    path = data / "devices" / "stappone" / "stappone_example.csv"
    legs, recording = legs_of(path, load_layouts([tmp_path / "lab.yaml"]))
    total = recording.legs["right"]["contact"]
    whole = left_leg({"contact": total.values}, total.rate_hz)[1]
    assert legs["right"]["stance_pct"] == pytest.approx(whole["stance_pct"], abs=4)
    assert legs["right"]["atypical_pct"] < 5


def test_a_movie_that_was_cut_off_says_so(tmp_path):
    text = tekscan(grids(), header="SENSOR_TYPE FSCAN\nEND_FRAME 400\n")
    for kept, missing in ((text, []), (text[: text.index("Frame 301") + 30], [(400, 300)])):
        (tmp_path / "P1L.asf").write_text(kept)
        found = [x.values for x in load(tmp_path / "P1L.asf").findings if x.code == "rows_missing"]
        assert [(each["declared"], each["found"]) for each in found] == missing


def test_a_damaged_frame_number_is_named(tmp_path):
    text = tekscan(grids(), header="SENSOR_TYPE FSCAN\n").replace("Frame 400", "Frame 40000400")
    (tmp_path / "P1L.asf").write_text(text)
    with pytest.raises(RecordingError, match="frame number 40000400"):
        load(tmp_path / "P1L.asf")


def test_a_real_pedar_export_that_was_cut_off_says_so(data, tmp_path):
    whole = data / "devices/pedar/pedar_example.asc"
    (tmp_path / "cut.asc").write_bytes(whole.read_bytes()[:600_000])
    assert "rows_missing" in {each.code for each in load(tmp_path / "cut.asc").findings}


def test_an_xsensor_export_that_ends_within_a_frame_says_so(tmp_path):
    (tmp_path / "walk.csv").write_text(xsensor(",", "")[:-60])
    (found,) = load(tmp_path / "walk.csv").findings
    assert (found.code, found.values) == ("rows_missing", {"declared": 400, "found": 399})
