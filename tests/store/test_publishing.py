import os
import shutil
from itertools import count

import pytest

from gaitmill.store.publishing import fingerprint, finish_publishing, publish
from support.mishaps import killed_at, nth, rename_refused
from support.runs import contents

BOTH = ("cohort.duckdb", "provenance.json", "report/index.html", "tables/cycles/score-0000.parquet")
OLD = dict.fromkeys((*BOTH, "tables/retired/cohort.parquet", "report/data/0001/0.js"), b"old")
OLD["tables.md"] = b"## cycles\n## retired\n"
NEW = dict.fromkeys((*BOTH, "tables.md", "report/data/0000/0.js"), b"new")
USERS = dict.fromkeys(
    (
        "notes.txt",
        "report/.htaccess",
        "report/assets/logo.js",
        "report/figures/1.png",
        "tables/cycles/mine.parquet",
        "tables/cycles-backup/score-0000.parquet",
        "tables/retired/README",
    ),
    b"mine",
)


def write(folder, files):
    for name, data in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(data)
    return folder


def afresh(folder):
    shutil.rmtree(folder, ignore_errors=True)
    return write(write(folder, OLD | USERS) / ".staging", NEW)


def test_a_kill_between_any_two_renames_is_made_good(tmp_path):
    for n in count():
        staged = afresh(tmp_path)
        with killed_at(nth(n)) as deaths:
            publish(staged, tmp_path)
        assert (tmp_path / "cohort.duckdb").exists()
        finish_publishing(tmp_path)
        shutil.rmtree(staged, ignore_errors=True)
        assert contents(tmp_path) == (NEW if n else OLD) | USERS, n
        if not deaths:
            break
    assert n > 12


@pytest.mark.parametrize("n", range(10))
def test_a_rename_that_fails_replaces_nothing(tmp_path, n):
    staged = afresh(tmp_path)
    with rename_refused(nth(n)), pytest.raises(OSError, match="No space"):
        publish(staged, tmp_path)
    shutil.rmtree(staged)
    assert contents(tmp_path) == OLD | USERS


def test_a_fingerprint_sees_damage_that_keeps_size_and_time_and_not_a_users_files(tmp_path):
    before = fingerprint(write(tmp_path, OLD), "tables/cycles")
    assert fingerprint(write(tmp_path, USERS), "tables/cycles") == before
    status = (path := tmp_path / BOTH[-1]).stat()
    path.write_bytes(b"odd")
    os.utime(path, ns=(status.st_atime_ns, status.st_mtime_ns))
    assert fingerprint(tmp_path, "tables/cycles") != before
