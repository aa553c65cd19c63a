import numpy as np
import pytest
import yaml
from typer.testing import CliRunner

from gaitmill.api.terrain import classify_terrain
from gaitmill.cli.app import app
from gaitmill.errors import UsageError
from gaitmill.methods.terrain.params import TerrainParams
from support.terrain import walk

ROUTE = np.repeat(["level", "up", "down"], 14)
HEADER = "recording,start_s,end_s,pattern\n"


def invoke(*args):
    return CliRunner().invoke(app, list(map(str, args)), catch_exceptions=False).output


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    folder = tmp_path_factory.mktemp("stairs")
    names = [f"left_{a}_{x}_{u}" for a, u in (("acc", "ms2"), ("gyro", "dps")) for x in "xyz"]
    labels = HEADER
    for seed in range(3):
        acc, gyro, contacts_s = walk(ROUTE, seed=seed)
        table = np.column_stack([np.arange(len(acc)) / 100, acc, gyro])
        header = ",".join(["time_s", *names])
        np.savetxt(folder / f"w{seed}.csv", table, "%.4f", ",", header=header, comments="")
        for i in (0, 14, 28):
            labels += f"w{seed}.csv,{contacts_s[i]},{contacts_s[i + 14]},{ROUTE[i]}\n"
    (folder / "labels.csv").write_text(labels)
    (folder / "recordings.csv").write_text("path,subject\nw0.csv,A\nw1.csv,A\nw2.csv,B\n")
    return folder


@pytest.mark.parametrize("method", ["robust", "chen"])
def test_a_fitted_model_is_readable_credited_and_usable(archive, tmp_path, method):
    out = tmp_path / "mine.yaml"
    call = "fit", "terrain", archive, "--labels", archive / "labels.csv", "--out", out
    invoke(*call, "--method", method, "--credit", "Our lab")
    data = yaml.safe_load(out.read_text())
    assert (data["credit"], data["fitted_on"]["subjects"]) == ("Our lab", 2)
    assert data["command"].startswith(f"gaitmill fit terrain {archive.name} --method {method}")
    acc, gyro, _ = walk(["up"] * 9, seed=9)
    assert set(classify_terrain(acc, gyro, 100, TerrainParams(method, out)).pattern) == {"up"}
    with pytest.raises(UsageError, match="exists"):
        invoke(*call)


@pytest.mark.parametrize("how", ["--refit", "--no-refit"])
def test_table_iv_has_a_row_for_each_subject(archive, how):
    text = invoke("validate", "terrain", archive, "--labels", archive / "labels.csv", how)
    rows = {words[0]: words[1:] for words in map(str.split, text.splitlines()) if words}
    assert rows["A"] == ["26", "100", "100"] * 3
    assert rows["B"] == ["13", "100", "100"] * 3
    assert rows["Pooled"] == ["39", "100", "100"] * 3
    assert "Left out" not in text


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("w9.csv,0,5,up", "'w9.csv' is no recording"),
        ("w0.csv,0,5,stairs", "must be one of level, up, down, other"),
        ("w0.csv,5000,9000,up", "within the recording"),
        ("w0.csv,0,5,up\nw0.csv,4,9,down", "overlaps"),
    ],
)
def test_a_bad_label_is_explained(archive, tmp_path, rows, message):
    (tmp_path / "labels.csv").write_text(HEADER + rows)
    with pytest.raises(UsageError, match=message):
        invoke("validate", "terrain", archive, "--labels", tmp_path / "labels.csv")


def test_an_archive_with_no_labels_says_how_to_give_them(archive):
    with pytest.raises(UsageError, match="Give --labels"):
        invoke("validate", "terrain", archive / "w0.csv")


def test_labels_and_subjects_from_a_layout(data):
    text = invoke(
        "validate", "terrain", data / "hugadb" / "HuGaDB_v2_various_01_04.txt", "--no-refit"
    )
    [row] = [line.split() for line in text.splitlines() if line.startswith("01 ")]
    assert int(row[4]) > 25
    assert float(row[5]) > 95
    assert row[7:9] == ["0", "NULL"]
