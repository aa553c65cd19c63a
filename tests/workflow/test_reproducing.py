"""`gaitmill freeze`, `gaitmill diff`, and the results' ID."""

import json
import re
import shutil

import pytest
import xlsxwriter

from gaitmill.errors import GaitmillError
from gaitmill.pipeline.frozen.running import verdict
from gaitmill.pipeline.frozen.study import read_study
from gaitmill.store.results import Results
from support.archives import write_recording
from support.runs import contents, gaitmill, query, run

PERSONAL = re.compile(rb"Qperson|1950-01|Qletters")
SUBJECTS = [
    ("subject", "group", "name", "dob", "age", "barthel"),
    *((f"P{n}", "ab"[n % 2], f"Qperson{n}", f"1950-01-1{n}", 60 + n, 1.125 * n) for n in range(5)),
]
ANALYSIS = """
from gaitmill import Metric
from helper import FACTOR
METRICS = [Metric("own_value", "Own value")]
def measure(leg):
    return {"own_value": FACTOR}
"""
LAYOUT = "name: ours\nextends: plain\nfiles: {name: 'w{n}.csv'}\n"


def write_subjects(archive, rows):
    with xlsxwriter.Workbook(archive / "subjects.xlsx") as book:
        sheet = book.add_worksheet()
        for at, row in enumerate(rows):
            sheet.write_row(at, 0, row)
        book.add_worksheet().write(0, 0, "Qletters to send")


def make_lab(lab):
    archive = lab / "archive"
    for n in range(4):
        write_recording(archive / f"w{n}.csv", n, duration_s=12)
    (archive / "recordings.csv").write_text(
        "path;subject;mrn\n" + "".join(f"w{n}.csv;P{n};Qperson{n}\n" for n in range(4))
    )
    write_subjects(archive, SUBJECTS)
    (archive / "edits.csv").write_text("path,side,from_s,to_s,reason\nw0.csv,left,2,4,turn\n")
    (archive / "notes.txt").write_text("The lab is closed on Friday.\n")
    (archive / "photo.jpg").touch()
    (archive / "old").mkdir()
    (lab / "own.py").write_text(ANALYSIS)
    (lab / "helper.py").write_text("FACTOR = 2.0\n")
    (lab / "layout.yaml").write_text(LAYOUT)
    (lab / "config.yaml").write_text(
        "archive: archive\nanalyses: [own.py]\ninput: {layouts: [layout.yaml], exclude: [old]}\n"
    )
    run(lab / "config.yaml", lab / "results", "--cores", "2")
    gaitmill("freeze", lab / "results", "--out", lab / "study.json")


@pytest.fixture(scope="session")
def frozen_lab(once):
    return once("frozen-lab", make_lab)


@pytest.fixture
def lab(frozen_lab, tmp_path):
    """In another place than where it was frozen."""
    return shutil.copytree(frozen_lab, tmp_path / "lab")


def id_of(results):
    return json.loads((results / "provenance.json").read_text())["id"]


def test_a_frozen_study_gives_the_same_tables_after_all_else_has_changed(lab):
    archive = lab / "archive"
    for n in range(4, 24):  # Twice the shards.
        shutil.copy(archive / "w0.csv", archive / f"w{n}.csv")
    write_subjects(archive, [*SUBJECTS[:2], ("P1", "a", "Qperson", "1950-01-01", 99, 3)])
    for name in ("archive/notes.txt", "archive/photo.jpg", "archive/edits.csv", "layout.yaml"):
        (lab / name).unlink()
    (lab / "helper.py").write_text("FACTOR = 3.0\n")

    said = run(lab / "study.json", lab / "again", "--cores", "1").stdout

    assert contents(lab / "again/tables") == contents(lab / "results/tables")
    assert query(lab / "again", "SELECT DISTINCT own_value FROM leg_metrics") == [(2,)]
    assert f"frozen study {id_of(lab / 'results')}, to the bit" in said
    assert "The columns dob, mrn and name could identify someone" in said
    assert id_of(lab / "results") in (lab / "again/report/index.html").read_text()
    assert "No recording, setting or" in gaitmill("diff", lab / "results", lab / "again").stdout
    written = [(lab / "study.json").read_bytes(), *contents(lab / "again").values()]
    assert not any(map(PERSONAL.search, written))


def test_a_file_that_has_changed_or_gone_is_named_and_nothing_is_written(lab):
    moved = (lab / "archive").rename(lab / "moved")
    (moved / "w1.csv").write_bytes((moved / "w1.csv").read_bytes().replace(b"0,", b"1,", 1))
    (moved / "w2.csv").unlink()
    said = run(lab / "study.json", lab / "again", "--set", f"archive={moved}", expect=2).stderr
    assert "w1.csv has changed\n  w2.csv is gone\n" in said and "w0.csv" not in said
    assert not (lab / "again").exists()


def test_other_software_is_named_and_other_tables_are_not_passed_as_the_studys(lab):
    study = json.loads((lab / "study.json").read_text())
    study["software"] |= {"code": "0123456789", "commit": "c0ffee"}
    study["software"]["versions"]["scipy"] = "1.0.0"
    study["id"] = study["tables"]["cycles"] = "other"
    (lab / "study.json").write_text(json.dumps(study))
    said = run(lab / "study.json", lab / "again", "--dry-run").stdout
    assert "at the commit c0ffee" in said and "pip install scipy==1.0.0\n" in said
    assert not (lab / "again").exists()
    config = read_study(lab / "study.json").unpack(lab / "unpacked", lab / "archive")
    with pytest.raises(GaitmillError, match=r"(?s)These tables differ: cycles\..*scipy==1.0.0"):
        verdict(config, Results(lab / "results"))


def test_diff_gives_each_change_its_cause_and_stale_results_are_not_frozen(frozen_lab, lab):
    write_recording(lab / "archive/w1.csv", 9, duration_s=12)
    with (lab / "archive/edits.csv").open("a") as edits:
        edits.write("w2.csv,,3,6,stumbled\n")
    write_subjects(lab / "archive", [*SUBJECTS[:3], (*SUBJECTS[3][:4], 26, 2.25), *SUBJECTS[4:]])
    run(lab / "config.yaml", lab / "results", "--set", "cohort.min_subjects=3")

    said = gaitmill("diff", frozen_lab / "results", lab / "results", "--all", expect=1).stdout

    _, recordings, sheets, settings, *numbers = said.strip().split("\n\n")
    assert recordings == "Recordings:\n  Changed: w1.csv"
    assert sheets.split("\n  ")[1:] == [
        "w2.csv: its rows in the edits sheet differ",
        "P2: age from 62 to 26",
    ]
    assert settings == "Settings:\n  cohort.min_subjects from 4 to 3"
    causes = [re.search("The cause is (.*):", part)[1] for part in numbers]
    assert causes == ["a recording", "a sheet", "a recording or a sheet or a setting"]
    assert [{*re.findall(r"\bP\d", part)} for part in numbers[:2]] == [{"P1"}, {"P2"}]
    cadence = "SELECT cadence_cpm FROM subject_metrics WHERE subject = 'P1'"
    old, new = (query(each / "results", cadence)[0][0] for each in (frozen_lab, lab))
    assert f"subject_metrics.cadence_cpm: 1 of 1 rows, from {old:.4g} to {new:.4g}" in numbers[0]
    assert id_of(lab / "results") != id_of(frozen_lab / "results")

    write_recording(lab / "archive/w7.csv", 7, duration_s=12)
    said = gaitmill("freeze", lab / "results", "--out", lab / "late.json", expect=2).stderr
    assert "files new: w7.csv" in said


def test_diff_blames_no_sheet_that_is_the_same(frozen_lab, lab):
    run(lab / "config.yaml", lab / "results", "--set", "keep_columns=[dob]")
    said = gaitmill("diff", frozen_lab / "results", lab / "results", expect=1).stdout
    assert "same sheets and file names:\n  Only the second has the column dob" in said
    assert set(re.findall("The cause is (.*):", said)) == {"a setting"}


def test_with_pseudonyms_older_files_are_named_and_a_frozen_study_is_private(lab):
    results, on = lab / "results", ("--set", "pseudonymise=true")
    gaitmill("export", results, "--table", "recordings", "--out", results / "tables.xlsx")
    assert "\n  tables.xlsx\n" in run(lab / "config.yaml", results, *on).stdout
    (results / "tables.xlsx").rename(results / "report/old.xlsx")
    gaitmill("export", results, "--table", "recordings", "--out", results / "new.xlsx")
    said = run(lab / "config.yaml", results, *on).stdout
    assert "share the folder:\n  report/old.xlsx\n\n" in said

    assert "handed on" in gaitmill("freeze", results, "--out", results / "s.json", expect=2).stderr
    assert "Do not share" in gaitmill("freeze", results, "--out", lab / "private.json").stdout
    assert (lab / "private.json").stat().st_mode & 0o777 == 0o600
    shutil.rmtree(lab / "results.private")
    run(lab / "private.json", lab / "again")
    assert contents(lab / "again/tables") == contents(results / "tables")
    assert not any(b"w0.csv" in data for data in contents(lab / "again").values())
