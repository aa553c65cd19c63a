import pytest

import gaitmill
from support.archives import write_recording
from support.runs import run, tables


def test_a_file_gives_the_tables_of_a_run(tmp_path):
    file = tmp_path / "archive" / "walk.csv"
    write_recording(file, 1, hip="normal", duration_s=30)
    (file.parent / "recordings.csv").write_text("path,subject,group,age\nwalk.csv,P1,stroke,61\n")
    (file.parent / "edits.csv").write_text("path,side,from_s,to_s,reason\nwalk.csv,left,5,9,slip\n")
    run(file, tmp_path / "results", "--set", "cycles.alpha=0.75")
    published = tables(tmp_path / "results")

    recording = gaitmill.read_recording(file)
    found = gaitmill.analyse_recording(recording, {"cycles": {"alpha": 0.75}})

    assert {"recordings", "cycles", "leg_metrics", "subject_metrics", "gis"} <= found.keys()
    for name, table in found.items():
        assert table.to_pylist() == published[name], name
    assert "edited" in found["cycles"]["excluded"].to_pylist()
    assert len(repr(recording)) < 300 and len(repr(found)) < 1000


def test_bad_input_is_named(tmp_path):
    (tmp_path / "empty.csv").touch()
    with pytest.raises(gaitmill.RecordingError, match=r"empty\.csv: "):
        gaitmill.read_recording(tmp_path / "empty.csv")
    with pytest.raises(gaitmill.UsageError, match=r"no built-in layout.*gaitpdb"):
        gaitmill.read_recording(tmp_path / "empty.csv", "gaitpbd")
    write_recording(tmp_path / "walk.csv", 1)
    recording = gaitmill.read_recording(tmp_path / "walk.csv", "plain")
    with pytest.raises(gaitmill.UsageError, match="in metres"):
        gaitmill.analyse_recording(recording, height_m=172)
