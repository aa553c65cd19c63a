"""Whole runs: what goes in, and what comes out."""

import csv
import io
import json
import os
import pty
import shutil
import subprocess
from contextlib import suppress

import pytest

from support.archives import N_SUBJECTS, write_recording
from support.runs import COMMAND, contents, gaitmill, query, run, tables


def test_gaitpdb_runs_with_no_config(gaitpdb_results):
    assert query(
        gaitpdb_results,
        "SELECT study_group, count(*), count(DISTINCT subject) FROM recordings"
        " WHERE status = 'ok' GROUP BY 1 ORDER BY 1",
    ) == [("control", 20, 14), ("parkinson", 28, 14)]
    assert query(gaitpdb_results, "SELECT count(*) FROM leg_metrics WHERE n_cycles > 20") == [(96,)]
    assert query(gaitpdb_results, "SELECT path FROM passed_over ORDER BY 1") == [
        ("demographics.txt",),
        ("demographics.xls",),
        ("format.txt",),
    ]
    summary = "SELECT n FROM group_summary WHERE metric = 'atypical_pct'"
    assert query(gaitpdb_results, summary) == [(14,), (14,)]
    stages = (
        "SELECT count(DISTINCT subject) FROM covariates WHERE name = 'hoehnyahr' AND number > 0"
    )
    assert query(gaitpdb_results, stages) == [(14,)]


def test_the_database_holds_the_parquet_tables(undisturbed):
    for name, rows in tables(undisturbed).items():
        assert query(undisturbed, f"SELECT count(*) FROM {name}") == [(len(rows),)]


def test_a_session_pools_each_legs_cycles_and_averages_the_legs(undisturbed):
    expected = query(
        undisturbed,
        "SELECT subject, 100 * avg(share) FROM"
        " (SELECT subject, avg((class <> 'HFPS')::INT) AS share"
        " FROM cycles JOIN recordings USING (recording) WHERE excluded IS NULL"
        " GROUP BY subject, side) GROUP BY 1",
    )
    found = query(undisturbed, "SELECT subject, atypical_pct FROM subject_metrics ORDER BY 1")
    assert len(found) == N_SUBJECTS
    assert dict(found) == pytest.approx(dict(expected))


def test_every_null_metric_has_a_reason(demo_results):
    found = tables(demo_results)
    explained = {
        (row["recording"], row["side"], metric)
        for row in found["not_computed"]
        for metric in row["metrics"].split(",")
        if row["recording"] and row["reason"]
    }
    nulls = {
        (row["recording"], row["side"], name)
        for row in found["leg_metrics"]
        for name, value in row.items()
        if value is None
    }
    assert nulls and nulls == explained


def test_the_demo_says_that_it_is_simulated(demo_results):
    provenance = json.loads((demo_results / "provenance.json").read_text())
    assert provenance["simulated"] is True
    assert provenance["config"]["cycles"]["alpha"] == 0.8
    assert {"gaitmill", "snakemake", "numpy"} <= provenance["versions"].keys()


def test_a_messy_archive(tmp_path):
    archive = tmp_path / "it's a {messy} [archive] $HOME"
    names = [
        "a b.csv",
        "A B.csv",
        "q\"u'o.csv",
        "{x}[1]*.csv",
        "$(touch x).csv",
        "é/ü.tsv",
        "-r.csv",
    ]
    names.append(os.fsdecode(b"caf\xe9.csv"))
    for seed, name in enumerate(names):
        write_recording(tmp_path / f"next{name[-4:]}", seed)
        (archive / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / f"next{name[-4:]}").rename(archive / name)
    shutil.copy(archive / "a b.csv", archive / "copy.csv")
    (archive / "empty.csv").touch()
    (archive / "dangling.csv").symlink_to("nowhere.csv")
    (archive / "README.md").write_text("# Our walks\n")
    (archive / "._a b.csv").write_bytes(b"\0\5\26\7")
    (archive / "é" / "loop").symlink_to(archive)
    os.mkfifo(archive / "pipe.csv")
    before = contents(archive)
    out = archive / "out {0} [a]*'=1"

    said = run(archive, out, expect=3, launched=True).stdout
    first = tables(out)
    run(archive, out, expect=3)

    status = {row["recording"]: row["status"] for row in first["recordings"]}
    good = [*names[:-1], "caf\\xe9.csv", "copy.csv"]
    assert status == dict.fromkeys(good, "ok") | {"empty.csv": "failed", "dangling.csv": "failed"}
    assert "empty.csv: " in said
    passed_over = {row["path"] for row in first["passed_over"]}
    assert passed_over == {"README.md", "._a b.csv", "é/loop/", "pipe.csv"}
    twins = "SELECT recording FROM warnings WHERE code = 'duplicate_content' ORDER BY 1"
    assert query(out, twins) == [("a b.csv",), ("copy.csv",)]
    assert query(out, "SELECT count(*) FROM subject_metrics") == [(len(good) - 1,)]
    assert tables(out) == first
    shutil.rmtree(out)
    assert contents(archive) == before


def test_one_recording_from_a_config_file(archive, tmp_path):
    shutil.copy(archive / "person0" / "walk0.csv", tmp_path)
    shutil.copy(archive / "person0" / "walk1.csv", tmp_path)
    (tmp_path / "study.yaml").write_text("archive: walk0.csv\ncycles: {method: agostini}\n")
    run(tmp_path / "study.yaml", tmp_path / "out", cwd="/")
    assert query(tmp_path / "out", "SELECT recording, subject, session FROM recordings") == [
        ("walk0.csv", "walk0", "1")
    ]


@pytest.mark.parametrize("files", [{}, {"README.txt": "Nothing here yet.\n"}, {"walk.csv": ""}])
def test_nothing_readable_exits_with_2(tmp_path, files):
    (tmp_path / "archive").mkdir()
    for name, text in files.items():
        (tmp_path / "archive" / name).write_text(text)
    said = run(tmp_path / "archive", tmp_path / "out", expect=2).stderr
    assert "no recording" in said or "nothing in the archive could be read" in said
    assert all(name in said for name in files)


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ("cycles.alpah=0.7", "Did you mean `alpha`?"),
        ("cycles.alpha=1.5", "below 1"),
        ("norms.group=contrl", "control, patient"),
        ("norms.file=absent.yaml", "absent.yaml"),
        ("cohort.group_by=agee", "age"),
        ("cohort.filter=[group = contrl]", "'control'"),
        ("norms.file=~nobody9/x", "nobody9"),
    ],
)
def test_a_bad_config_starts_nothing(archive, tmp_path, setting, words):
    assert words in run(archive, tmp_path / "out", "--set", setting, expect=2).stderr
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    "call", [("--profile", "nosuch"), ("--", "--nosuch"), ("--", "--config"), ("second",)]
)
def test_a_bad_call_exits_with_2(archive, tmp_path, call):
    assert call[-1] in run(archive, tmp_path / "out", *call, expect=2).stderr


def test_no_listed_recording_is_lost_or_misnamed_in_silence(tmp_path):
    archive = tmp_path / "archive"
    for seed, name in enumerate(["a.csv", "b.csv", "P1_pre.tsv"]):
        write_recording(archive / name, seed)
    (archive / "b.csv").rename(archive / "b.xyz")
    (archive / "c.txt").write_text("The export failed.\n")
    (archive / "recordings.csv").write_text("path,subject\na.csv,A\nb.xyz,B\nc.txt,C\n")
    (tmp_path / "layouts.yaml").write_text(
        "name: one\nfiles: {name: '{session}_{subject}.tsv'}\nrate_hz: 100\nleft: {contact: x}\n"
        "---\nname: two\nextends: plain\nfiles: {name: '{subject}_{session}.tsv'}\n"
    )
    layouts = f"input.layouts=[{tmp_path / 'layouts.yaml'}]"
    run(archive, tmp_path / "out", "--set", layouts, "--set", "input.exclude=[r*.csv]", expect=3)
    found = {row["recording"]: row for row in tables(tmp_path / "out")["recordings"]}
    assert found["a.csv"]["subject"] == "A"
    assert "sheet lists it" in found["c.txt"]["reason"]
    assert "its name also fits the layout one" in found["P1_pre.tsv"]["reason"]
    lost = "SELECT message LIKE '%b.xyz%' FROM warnings WHERE code = 'listed_but_passed_over'"
    assert query(tmp_path / "out", lost) == [(True,)]


def test_the_demo_replaces_no_real_results(own_results):
    assert "real recordings" in gaitmill("demo", "--out", own_results, expect=2).stderr


def test_a_folder_that_is_not_ours_is_left_alone(archive, tmp_path):
    (tmp_path / "thesis.docx").write_text("years of work")
    assert "thesis.docx" in run(archive, tmp_path, expect=2).stderr
    assert [path.name for path in tmp_path.iterdir()] == ["thesis.docx"]


def test_a_newer_format_is_refused(archive, own_results):
    (own_results / "gaitmill-results.json").write_text('{"format_version": 99}')
    assert "Upgrade" in run(archive, own_results, expect=2).stderr
    assert "Upgrade" in gaitmill("sql", own_results, "SELECT 1", expect=2).stderr


def test_sql_on_moved_results(own_results):
    shutil.rmtree(own_results / ".gaitmill")
    sql = "SELECT '=1+1' AS text, -1.5 AS number, count(*) AS n FROM recordings"
    rows = list(csv.reader(io.StringIO(gaitmill("sql", own_results, sql, "--csv").stdout)))
    assert rows == [["text", "number", "n"], ["'=1+1", "-1.5", "20"]]
    assert "[bold]x" in gaitmill("sql", own_results, "SELECT '[bold]x'").stdout
    assert "read-only" in gaitmill("sql", own_results, "DROP TABLE cycles", expect=2).stderr
    assert "20 recordings of 10 subjects" in gaitmill("status", own_results).stdout


def test_two_cold_runs_are_equal(undisturbed, own_archive, tmp_path):
    out = tmp_path / "elsewhere"
    terminal, theirs = pty.openpty()
    command = [*COMMAND, "run", "archive", "--out", "elsewhere", "--cores", "1"]
    environment = os.environ | {"TERM": "xterm"}
    process = subprocess.Popen(command, cwd=tmp_path, stdout=theirs, stderr=theirs, env=environment)
    os.close(theirs)
    shown = b""
    with suppress(OSError):
        while block := os.read(terminal, 4096):
            shown += block
    assert process.wait() == 0
    assert b" left" in shown and b"Building DAG" not in shown
    assert contents(out / "tables") == contents(undisturbed / "tables")
    assert contents(out / "report") == contents(undisturbed / "report")
