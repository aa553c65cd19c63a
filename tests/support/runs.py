"""Running the command, and looking at what it wrote."""

import io
import os
import re
import subprocess
import sys
from contextlib import chdir, contextmanager, redirect_stderr, redirect_stdout
from pathlib import Path
from unittest.mock import patch

import duckdb
import pyarrow.parquet as pq
import pytest

from gaitmill.cli.app import main
from gaitmill.errors import GaitmillError
from gaitmill.pipeline.jobs import job
from gaitmill.pipeline.workflow import pool
from gaitmill.store.work import Work

CHECKOUT = Path(__file__).resolve().parents[2]
COMMAND = (sys.executable, "-m", "gaitmill")


def unavailable(reason):
    """Skip a test that lacks something outside Python. CI has all of it, so there it fails."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


def gaitmill(*arguments, expect=0, launched=False, cwd=None, **options):
    """The command, in this process: that saves the seconds that Python and Snakemake take to start.

    It is a process of its own, with Snakemake and workers, where it is `launched`, has arguments
    for Snakemake, or has `options` for `subprocess.run`.
    """
    words = list(map(str, arguments))
    if launched or options or {"--", "--profile"}.intersection(words):
        if words[0] == "run" and not {"--cores", "--profile"}.intersection(words):
            words[1:1] = "--cores", "1"  # Each further worker takes a second to start.
        done = subprocess.run(
            [*COMMAND, *words], capture_output=True, text=True, timeout=600, cwd=cwd, **options
        )
    else:
        done = _in_this_process(words, cwd or Path.cwd())
    allowed = expect if isinstance(expect, tuple) else (expect,)
    assert done.returncode in allowed, done.stdout + done.stderr
    assert "Traceback" not in done.stdout + done.stderr
    return done


@contextmanager
def umask(mask):
    """A command narrows it for good."""
    before = os.umask(mask)
    try:
        yield
    finally:
        os.umask(before)


def _in_this_process(words, folder):
    with (
        chdir(folder),
        umask(0o022),
        patch.object(sys, "argv", ["gaitmill", *words]),
        patch("gaitmill.cli.run.SnakemakeProcess", _JobsInOrder),
        patch.object(pool, "Worker", _WorkerHere),
        redirect_stdout(io.StringIO()) as out,
        redirect_stderr(io.StringIO()) as err,
        pytest.raises(SystemExit) as ended,
    ):
        main()
    return subprocess.CompletedProcess(words, ended.value.code, out.getvalue(), err.getvalue())


class _WorkerHere:
    def call(self, _function, *arguments):
        job.run(*arguments)


class _JobsInOrder:
    """In the place of Snakemake's process, it runs the plan's stale jobs until one fails."""

    def __init__(self, _how, _lock):
        self.process, self.returncode = self, 0

    def __enter__(self):
        return self

    def __exit__(self, *_):
        pass

    def call(self, folder, _log, _n_shards):
        work = Work(folder)
        workers = pool.WorkerPool(work)
        try:
            for name, planned in work.read("jobs").items():
                if planned["why_stale"]:
                    workers.run(name, str(folder / "logs" / f"{name}.log"), threads=1, attempt=1)
        except GaitmillError:
            self.returncode = 1


def run(source, out, *arguments, **options):
    return gaitmill("run", source, "--out", out, *arguments, **options)


def snakemake(folder, *arguments, expect=0, cores=1, **options):
    command = [sys.executable, "-m", "snakemake", *map(str, (*arguments, "--cores", cores))]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, **options)
    assert done.returncode == expect, done.stdout + done.stderr
    return done.stdout + done.stderr


def query(results, sql):
    with duckdb.connect(results / "cohort.duckdb", read_only=True) as db:
        return db.execute(sql).fetchall()


def tables(results):
    """Every Parquet table, row for row."""
    return {
        folder.name: [row for f in sorted(folder.iterdir()) for row in pq.read_table(f).to_pylist()]
        for folder in sorted((results / "tables").iterdir())
    }


def contents(folder):
    """Every file's bytes."""
    return {str(p.relative_to(folder)): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


def report_of(results):
    """The report's files, without the section on what changed, which a cold run lacks."""
    files = contents(results / "report")
    page = re.sub(rb'(?s)<section id="changes".*?</section>\n?', b"", files["index.html"])
    return files | {"index.html": page}


def _log_lines(results):
    logs = sorted((results / ".gaitmill" / "logs").glob("*.log"))
    return [(log.stem, line) for log in logs for line in log.read_text().splitlines()]


def files_read(results):
    """The recordings that the last run of Snakemake parsed."""
    return sorted(line[5:] for _, line in _log_lines(results) if line.startswith("read "))


def jobs_run(results):
    """The jobs that did work in the last run of Snakemake."""
    return sorted(
        {
            job
            for job, line in _log_lines(results)
            if line.startswith(f"{job}: ") and "nothing to do" not in line
        }
    )


def steps_run(results):
    return {job.partition("-")[0] for job in jobs_run(results)}


if __name__ == "__main__":
    ended = _in_this_process(sys.argv[1:], Path.cwd())
    print(ended.stdout, ended.stderr)
    sys.exit(ended.returncode)
