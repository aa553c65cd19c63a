"""A user's rules before and beside gaitmill's."""

import os
import textwrap
import tomllib
from importlib import metadata

import pytest
from packaging.requirements import Requirement
from packaging.version import Version

from support.archives import in_workers, write_recording
from support.runs import CHECKOUT, contents, query, run, snakemake, tables

INCLUDE = "include: gaitmill.snakefile()"
MODULE = """
module gait:
    snakefile: gaitmill.snakefile()
    config: config
use rule * from gait as gait_*
"""
DATABASE = "results/cohort.duckdb"


def write_study(folder, rules, how=INCLUDE, recordings="recordings", **config):
    write_recording(folder / recordings / "walk.csv", 0)
    config = {"archive": "recordings"} | config
    lines = ["import gaitmill", f"config.update({config!r})", how, textwrap.dedent(rules)]
    (folder / "Snakefile").write_text("\n".join(lines))


def test_a_rule_makes_the_archive(tmp_path):
    unpack = """
    rule unpack:
        output: directory("recordings")
        shell: "cp -r packed {output}"
    """
    write_study(tmp_path, unpack, recordings="packed")
    assert "rule unpack" in snakemake(tmp_path, DATABASE, "-n")
    assert not (tmp_path / "results").exists()
    snakemake(tmp_path, DATABASE)
    assert query(tmp_path / "results", "SELECT recording FROM recordings") == [("walk.csv",)]

    write_recording(tmp_path / "recordings" / "later.csv", 1)
    snakemake(tmp_path, DATABASE)
    assert query(tmp_path / "results", "SELECT count(*) FROM recordings") == [(2,)]


@pytest.mark.parametrize(
    ("how", "sheet", "config"),
    [
        pytest.param(
            INCLUDE,
            "subjects.csv",
            {"input": {"subjects_sheet": "subjects.csv"}},
            marks=pytest.mark.thorough,
        ),
        (MODULE, "recordings/subjects.csv", {}),
    ],
    ids=["named", "in the archive"],
)
def test_a_rule_makes_a_sheet(tmp_path, how, sheet, config):
    rules = f"""
    rule sheet:
        input: "clinic.csv"
        output: "{sheet}"
        shell: "cp {{input}} {{output}}"

    rule own:
        input: "results/tables/recordings"
        output: directory("own/tables/recordings")
        shell: "mkdir {{output}}; cp {{input}}/* {{output}}"
    """
    write_study(tmp_path, rules, how, **config)
    for group in ("old", "new"):
        (tmp_path / "clinic.csv").write_text(f"subject,group\nwalk,{group}\n")
        snakemake(tmp_path, "own/tables/recordings")
        (tmp_path / "own/tables/recordings/.snakemake_timestamp").unlink()
        assert [row["study_group"] for row in tables(tmp_path / "own")["recordings"]] == [group]
    assert "Nothing to be done" in snakemake(tmp_path, DATABASE)

    # Results from before the sheet had a rule
    (tmp_path / "results" / ".inputs-made").unlink()
    write_recording(tmp_path / "recordings" / "later.csv", 1)
    snakemake(tmp_path, DATABASE)
    assert query(tmp_path / "results", "SELECT count(*) FROM recordings") == [(2,)]


def test_results_above_the_working_folder_leave_its_namesakes_alone(tmp_path):
    folder = tmp_path / "a" / "b"
    count = """
    rule count:
        output: update("count.txt")
        shell: "echo 1 >> {output}"
    """
    write_study(folder, count, results="../../results")
    mine = folder / "results" / "tables" / "cycles" / "mine.txt"
    mine.parent.mkdir(parents=True)
    mine.write_text("mine")
    (folder / "count.txt").write_text("0\n")
    snakemake(folder, "count.txt", "--forceall")  # This makes Snakemake's folder of backups.
    snakemake(folder, f"../../{DATABASE}")
    assert contents(folder / "results") == {"tables/cycles/mine.txt": b"mine"}
    assert query(tmp_path / "results", "SELECT count(*) FROM recordings") == [(1,)]


@pytest.mark.parametrize(
    "how", [pytest.param(INCLUDE, marks=pytest.mark.thorough), MODULE], ids=["include", "module"]
)
def test_a_run_rule_that_needs_no_results(tmp_path, how):
    note = """
    rule note:
        output: "note.txt"
        run: open(output[0], "w").write(f"{workflow.is_main_process}")
    """
    write_study(tmp_path, note, how)
    snakemake(tmp_path, "note.txt")
    assert (tmp_path / "note.txt").read_text() == "False"  # It has its own process, as ever.
    assert not (tmp_path / "results").exists()


def test_one_worker_serves_all_jobs_and_a_failure_deletes_nothing(tmp_path):
    write_study(tmp_path, "")
    starts, results = tmp_path / "starts", tmp_path / "results"
    counting = in_workers(tmp_path, f"open({str(starts)!r}, 'a').write('x')")
    snakemake(tmp_path, "all_results", env=counting, cores=1)
    assert starts.read_text() == "x"

    before = contents(results / "report"), tables(results)
    fail = in_workers(tmp_path, "import gaitmill.pipeline.jobs.report as m; m.run = None")
    snakemake(tmp_path, "all_results", "--forcerun", "report", env=fail, expect=1)
    assert (contents(results / "report"), tables(results)) == before


def test_snakemake_is_not_patched_and_its_minor_version_is_pinned(tmp_path):
    (tmp_path / "sitecustomize.py").write_text(
        "import sys\n"
        "if any('snakemake' in word for word in sys.orig_argv):\n"
        "    from snakemake import cli, jobs\n"
        "    del jobs.Job.is_run\n"
    )
    write_recording(tmp_path / "walk.csv", 0)
    paths = os.pathsep.join(filter(None, (str(tmp_path), os.environ.get("PYTHONPATH"))))
    run(tmp_path / "walk.csv", tmp_path / "out", env=os.environ | {"PYTHONPATH": paths})
    assert query(tmp_path / "out", "SELECT status FROM recordings") == [("ok",)]

    project = tomllib.loads((CHECKOUT / "pyproject.toml").read_text())["project"]
    (needed,) = (r for r in map(Requirement, project["dependencies"]) if r.name == "snakemake")
    tested = Version(metadata.version("snakemake"))
    assert tested in needed.specifier
    assert f"{tested.major}.{tested.minor + 1}" not in needed.specifier


def test_with_default_storage_the_results_are_local(tmp_path):
    rules = """
    rule own:
        default_target: True
        input: local("results/cohort.duckdb")
        output: "n.csv"
        shell: "echo > {output}"
    """
    write_study(tmp_path, rules)
    storage = "--default-storage-provider", "fs", "--default-storage-prefix", "store"
    said = snakemake(tmp_path, "-n", *storage)
    assert "rule cohort" in said and "store/n.csv" in said and "store/results" not in said
