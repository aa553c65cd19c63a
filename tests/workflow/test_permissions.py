"""Results are no more open to other users than the archive."""

import os
import stat

import pytest

from gaitmill.archive.inventory import take_inventory
from gaitmill.archive.params import InputParams
from gaitmill.pipeline.permissions import close_as_archive
from gaitmill.store.results import Results
from support.archives import write_recording
from support.runs import gaitmill, run, umask, unavailable


def modes(*tops):
    paths = [path for top in tops for path in (top, *top.rglob("*"))]
    return {stat.S_IMODE(path.stat().st_mode) & 0o777 for path in paths}


@pytest.fixture
def lab(tmp_path):
    with umask(0o022):
        write_recording(tmp_path / "home/archive/ward/a.csv", 1, duration_s=5)
        (tmp_path / "home/archive/subjects.csv").write_text("subject,age\nward/a,61\n")
        (tmp_path / "home/archive/letter.pdf").touch()
        (tmp_path / "results/tables").mkdir(parents=True)
        (tmp_path / "results/cohort.duckdb").touch()
        yield tmp_path


def closed(lab, *, shared=False):
    """The folder, an earlier run's file, and a new one."""
    inventory = take_inventory(lab / "home/archive", InputParams())
    close_as_archive(Results(lab / "results", shared), inventory)
    (lab / "results/tables/new").touch()
    return [(lab / "results" / name).stat() for name in ("", "cohort.duckdb", "tables/new")]


@pytest.mark.parametrize(
    ("path", "mode", "expected"),
    [
        ("home", 0o700, [0o700, 0o600, 0o600]),
        ("home", 0o711, [0o755, 0o644, 0o644]),
        ("home/archive", 0o750, [0o750, 0o640, 0o640]),
        ("home/archive/ward", 0o700, [0o700, 0o600, 0o600]),
        ("home/archive/ward/a.csv", 0o640, [0o750, 0o640, 0o640]),
        ("home/archive/subjects.csv", 0o600, [0o700, 0o600, 0o600]),
        ("home/archive/letter.pdf", 0o600, [0o755, 0o644, 0o644]),  # It is not read.
        ("", 0o700, [0o755, 0o644, 0o644]),  # It guards the results too.
        ("results", 0o700, [0o700, 0o644, 0o644]),  # Nothing is opened.
    ],
)
def test_results_are_as_closed_as_all_that_is_read(lab, path, mode, expected):
    (lab / path).chmod(mode)
    assert [status.st_mode & 0o777 for status in closed(lab)] == expected


def test_a_link_is_as_closed_as_its_target(lab):
    (lab / "own").mkdir(mode=0o700)
    (lab / "home/archive/ward").rename(lab / "own/ward")
    (lab / "home/archive/ward").symlink_to(lab / "own/ward")
    assert [status.st_mode & 0o777 for status in closed(lab)] == [0o700, 0o600, 0o600]


@pytest.mark.parametrize("shared", [False, True])
def test_only_the_archives_own_group_may_read(lab, shared):
    others = [group for group in os.getgroups() if group != os.getegid()]
    if not others and os.geteuid():
        unavailable("this user is in one group only")
    group = others[0] if others else 4242
    os.chown(lab / "home/archive", -1, group)
    (lab / "home/archive").chmod(0o750)
    found = [(s.st_mode & 0o777, s.st_gid == group) for s in closed(lab, shared=shared)]
    if shared:  # The folder is the user's, so its group is left alone.
        assert found == [(0o755, False), (0o600, False), (0o600, False)]
    else:
        assert found == [(0o750, True), (0o640, True), (0o640, True)]


def test_all_that_a_private_archive_gives_is_private(lab):
    (lab / "home").chmod(0o700)
    run(lab / "home/archive", lab / "out", "--cores", "1", launched=True)
    gaitmill("export", lab / "out", "--table", "cycles", "--out", lab / "export")
    gaitmill("sql", lab / "out", "COPY cycles TO 'copy.csv'", cwd=lab)
    assert modes(lab / "out", lab / "export", lab / "copy.csv") == {0o700, 0o600}
