import os
import signal
from pathlib import Path

import pytest

from gaitmill.archive.inventory import take_inventory
from gaitmill.archive.params import InputParams
from gaitmill.archive.roster import match_paths, read_recordings_sheet
from gaitmill.cli.init import init
from gaitmill.errors import UsageError
from gaitmill.pipeline.inspection.survey import survey
from gaitmill.pipeline.loading import load_config
from gaitmill.pipeline.workers import Worker
from gaitmill.simulate.spec import WalkSpec
from gaitmill.simulate.walk import simulate_walk
from gaitmill.simulate.write import write_insole, write_walk
from support.runs import contents, gaitmill, query, run

WALK = simulate_walk(WalkSpec(duration_s=15, signal="force"))
ODD_NAMES = ["=1+1.csv", ' a, "b" é.csv', "back\\slash.csv", os.fsdecode(b"caf\xe9.csv")]


@pytest.fixture
def archive(tmp_path):
    folder = tmp_path / "my #1: archive"
    folder.mkdir()
    write_walk(WALK, folder / "plain.csv")
    return folder


def test_from_an_unknown_archive_to_a_run(archive, tmp_path):
    header, *rows = (archive / "plain.csv").read_text().splitlines(keepends=True)
    foreign = header.replace("left_", "L ").replace("right_", "R ").replace("forefoot", "Toe")
    for name in ("lab-1.csv", "lab-2.csv"):
        (archive / name).write_text(foreign + "".join(rows))
    (archive / "bare.csv").write_text("".join(rows))
    (archive / "broken.edf").write_bytes(b"0       cut")
    (archive / "notes.docx").write_text("notes")
    write_insole(WALK, archive / "GaPt07_01.txt")
    before = contents(archive)

    said = gaitmill("init", archive, cwd=tmp_path).stdout
    assert "3 files in need of a layout" in said and "broken.edf" in said
    assert contents(archive) == before
    config = load_config(tmp_path / "config.yaml")
    assert config.archive == archive
    assert config.input.layouts == (tmp_path / "layouts/draft-1.yaml",)
    assert "FILL_IN" in (tmp_path / "layouts/draft-2.yaml").read_text()
    sheet = read_recordings_sheet(config.input.recordings_sheet)
    assert (len(sheet), sheet["GaPt07_01.txt"].subject) == (6, "GaPt07")
    assert sheet["plain.csv"].subject is None

    run("config.yaml", "results", cwd=tmp_path, expect=3)
    counts = dict(query(tmp_path / "results", "select recording, count(*) from cycles group by 1"))
    assert counts["lab-1.csv"] == counts["plain.csv"] > 20
    guessed = "select recording from warnings where code = 'layout_assumption' order by 1"
    assert query(tmp_path / "results", guessed) == [("lab-1.csv",), ("lab-2.csv",)]


def test_a_draft_takes_no_file_from_a_layout_that_reads_it(archive, tmp_path):
    rows = "".join(f"{10 * at},{at // 50 % 2}\n" for at in range(500))
    (archive / "in-ms.csv").write_text("time,left_contact\n" + rows)
    init(archive, tmp_path)
    assert load_config(tmp_path / "config.yaml").input.layouts == ()
    assert "unit: ms" in (tmp_path / "layouts/draft-1.yaml").read_text()


def test_any_file_name_finds_its_row_again(archive, tmp_path):
    for name in ODD_NAMES:
        (archive / name).write_bytes((archive / "plain.csv").read_bytes())
    init(archive, tmp_path / "out")
    names = [*ODD_NAMES, "plain.csv"]
    matched, unmatched = match_paths(read_recordings_sheet(tmp_path / "out/recordings.csv"), names)
    assert (sorted(matched), unmatched) == (sorted(names), [])
    assert "\n./=1+1.csv" in (tmp_path / "out/recordings.csv").read_text()


@pytest.mark.parametrize("name", ["config.yaml", "recordings.csv", "layouts"])
def test_nothing_is_overwritten(archive, tmp_path, name):
    (tmp_path / name).write_text("mine")
    before = contents(tmp_path)
    with pytest.raises(UsageError, match="--out"):
        init(archive, tmp_path)
    assert contents(tmp_path) == before


def test_nothing_is_written_into_the_archive(archive, monkeypatch):
    monkeypatch.chdir(archive)
    with pytest.raises(UsageError, match="is in the archive"):
        init(Path(), Path("setup"))


def test_an_archive_s_own_sheet_stays_in_use(archive, tmp_path):
    (archive / "recordings.csv").write_text("path,subject\nplain.csv,007\n")
    init(archive, tmp_path / "out")
    assert list(contents(tmp_path / "out")) == ["config.yaml"]
    config = load_config(tmp_path / "out/config.yaml")
    assert config.input.recordings_sheet == archive / "recordings.csv"


def test_an_archive_with_nothing_readable_gets_no_files(archive, tmp_path):
    (archive / "plain.csv").write_text("")
    with pytest.raises(UsageError, match="nothing that gaitmill can read"):
        init(archive, tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_a_reader_that_aborts_costs_one_file(archive, monkeypatch):
    (archive / "a.edf").write_text("0")
    call = Worker.call

    def aborting(worker, function, path, *rest, **options):
        if path.name == "a.edf":
            return call(worker, "signal:raise_signal", signal.SIGKILL)
        return call(worker, function, path, *rest, **options)

    monkeypatch.setattr(Worker, "call", aborting)
    found = survey(take_inventory(archive, InputParams()), InputParams(), 10)
    assert found.layouts == {"plain.csv": "plain"}
    assert "ended abruptly" in found.failed["a.edf"]


def test_a_sample_holds_each_kind_of_file(archive):
    for number in range(30):
        (archive / f"walk{number}.csv").write_bytes((archive / "plain.csv").read_bytes())
    write_insole(WALK, archive / "JuCo01_01.txt")
    found = survey(take_inventory(archive, InputParams()), InputParams(), 4)
    assert (found.n_unopened, set(found.layouts.values())) == (28, {"plain", "gaitpdb"})
