"""Shares and accounts as hospitals have them, imitated from their documentation."""

import errno
import fcntl
import os
import shutil
import subprocess
import sys

import duckdb
import pytest

from gaitmill.cli import app
from gaitmill.errors import UsageError
from gaitmill.store.lock import claimed, holder_of
from gaitmill.store.results import Results
from support.archives import before_reading
from support.runs import gaitmill, query, run, unavailable

# Every lock fails, also DuckDB's own, as on Lustre without `flock`.
_NO_LOCKS = r"""
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>
static int on_share(int fd) {
    char link[64], path[4096] = "";
    snprintf(link, sizeof link, "/proc/self/fd/%d", fd);
    return readlink(link, path, sizeof path - 1) > 0 && strstr(path, "/lockless/");
}
#define WRAP(name, symbol) int name(int, int, void *) __asm__(symbol); \
    int name(int fd, int command, void *argument) { \
        if ((command == F_SETLK || command == F_SETLKW) && on_share(fd)) \
            return errno = ENOLCK, -1; \
        return ((int (*)(int, int, void *))dlsym(RTLD_NEXT, symbol))(fd, command, argument); }
WRAP(plain, "fcntl")
WRAP(large, "fcntl64")
int refuse(int fd, int operation) __asm__("flock");
int refuse(int fd, int operation) { return errno = ENOLCK, -1; }
"""


@pytest.fixture
def walk(archive):
    return archive / "person0" / "walk0.csv"


@pytest.mark.skipif(sys.platform != "linux", reason="it needs LD_PRELOAD")
def test_a_run_ends_well_with_no_locks_and_no_home(walk, tmp_path):
    if not shutil.which("cc"):
        unavailable("no C compiler")
    library = tmp_path / "no_locks.so"
    compiler = ["cc", "-shared", "-fPIC", "-x", "c", "-o", library, "-", "-ldl"]
    subprocess.run(compiler, input=_NO_LOCKS, text=True, check=True)
    (tmp_path / "home").touch()  # Nothing can be made below a file, even by root.
    env = os.environ | {"LD_PRELOAD": str(library), "HOME": str(tmp_path / "home")}
    env.pop("XDG_CACHE_HOME", None)
    out = tmp_path / "lockless" / "results"

    assert "cannot be locked" in run(walk, out, env=env).stderr

    counted = gaitmill("sql", out, "SELECT count(*) FROM recordings", "--csv", env=env)
    assert counted.stdout.split()[-1] == "1"
    directly = f"import duckdb; duckdb.connect({str(out / 'cohort.duckdb')!r}, read_only=True)"
    refused = subprocess.run([sys.executable, "-c", directly], env=env, capture_output=True)
    assert b"lock" in refused.stderr


def test_a_mandatory_lock_is_another_run(tmp_path, monkeypatch):
    def denied(*_):
        raise PermissionError(errno.EACCES, "Permission denied")

    monkeypatch.setattr(fcntl, "flock", denied)
    monkeypatch.setattr(os, "pread", denied)
    with pytest.raises(UsageError, match="is in use by another run"), claimed(Results(tmp_path)):
        pass
    assert holder_of(tmp_path) == "another run"


def test_a_denied_file_is_named_with_the_fix(monkeypatch, capsys):
    def denied():
        raise PermissionError(errno.EACCES, "Permission denied", "results/provenance.json")

    monkeypatch.setattr(app, "app", denied)
    with pytest.raises(SystemExit, match="2"):
        app.main()
    assert "results/provenance.json: Permission denied. Ask its owner" in capsys.readouterr().err


def test_a_read_that_runs_out_of_memory_is_retried_and_then_costs_one_recording(archive, tmp_path):
    tries = tmp_path / "tries"
    env = before_reading(
        tmp_path,
        f"""
        if name == "walk0.csv":
            open({str(tries)!r}, "a").write("x")
            raise MemoryError
        """,
    )
    out = tmp_path / "results"
    run(archive / "person0", out, "--", "--retries", "2", env=env, expect=3)
    assert tries.read_text() == "xxx"
    ((reason,),) = query(out, "SELECT reason FROM recordings WHERE status = 'failed'")
    assert "lack of memory" in reason


def test_the_database_opens_in_duckdb_1(undisturbed):
    with duckdb.connect(undisturbed / "cohort.duckdb", read_only=True) as db:
        ((tags,),) = db.execute(
            "SELECT tags FROM duckdb_databases() WHERE path NOT NULL"
        ).fetchall()
    assert tags["storage_version"] == "v1.0.0+"
