"""Replaces the tables, the database and the report together, and leaves a user's files among them.

No file system renames several things in one step. So all is built in a staging folder first, and
one rename of that folder settles that it is to be published. Should the process die in the few
renames that follow, whoever locks the results next does the rest.
"""

import json
import os
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import xxhash

from gaitmill.store.files import hash_file, remove
from gaitmill.store.results import (
    DATABASE,
    DICTIONARY,
    LOCK,
    PUBLISHED,
    REPORT,
    STAMP,
    TABLES,
    Results,
)

PENDING = ".publishing"
_OLD, _OURS = ".old", ".ours.json"  # in the pending folder
_EMPTY_MARKS = (".snakemake_timestamp", ".inputs-made")  # Snakemake's
# What any release has written into those two folders. All else there is the user's.
_WRITTEN = re.compile(
    r"tables/[^/]+/(discover|cohort|empty|(segment|score)-\d+)\.parquet"
    r"|report/(index\.html|assets/(plotly\.min\.js|report\.(js|css)|cohort\.js))"
    r"|report/data/(\d+|changes)/[^/]+\.js"
)


def fingerprint(folder: Path, name: str) -> str:
    """Of a published file, or of ours below a folder. By their bytes, which a disk can damage."""
    try:
        if not (folder / name).is_dir():
            return hash_file(folder / name)
        paths = sorted(filter(_WRITTEN.fullmatch, _files_below(folder, name)))
        hashes = [(path, hash_file(folder / path)) for path in paths]
    except OSError:
        return "unreadable"
    return xxhash.xxh3_128_hexdigest(ascii(hashes).encode())


def publish(staged: Path, folder: Path) -> None:
    """Put all that `staged` holds into `folder`."""
    (staged / _OURS).write_text(json.dumps(list(_replaced_files(staged, folder))))
    (staged / _OLD).mkdir(exist_ok=True)
    pending = staged.rename(folder / PENDING)
    renames: list[tuple[Path, Path]] = []
    try:
        _swap(pending, renames)
    except OSError:  # as on a Windows share, where someone has the database open
        for source, target in reversed(renames):
            target.rename(source)
        pending.rename(staged)
        raise
    _clear(pending)


def finish_publishing(folder: Path) -> None:
    """What a killed run left half done. The caller holds the lock."""
    if (pending := folder / PENDING).exists():
        if (pending / _OURS).exists():
            _swap(pending, [])
            _clear(pending)
        remove(pending)


def users_files(folder: Path) -> Iterator[Path]:
    """Those in a results folder that no run has published, such as exports."""
    ours = {*PUBLISHED, STAMP, LOCK, PENDING, Results(folder).staging.name} - {TABLES, REPORT}
    tables = _tables_in(folder)
    for entry in (entry for entry in folder.iterdir() if entry.name not in ours):
        for name in _files_below(folder, entry.name) if entry.is_dir() else [entry.name]:
            if not _is_ours(name, tables) and not name.endswith(_EMPTY_MARKS):
                yield folder / name


def write_ahead_log(folder: Path) -> Path:
    """Left by someone who wrote to the database, or to the one before. DuckDB would replay it."""
    return folder / f"{DATABASE}.wal"


def _replaced_files(staged: Path, folder: Path) -> Iterator[str]:
    tables = _tables_in(folder) | _tables_in(staged)
    for name in (path.name for path in staged.iterdir()):
        if (staged / name).is_file():
            yield name
        for path in _files_below(folder, name):
            if _is_ours(path, tables) or (staged / path).exists():
                yield path


def _is_ours(path: str, tables: set[str]) -> bool:
    """A user's copy of a table's folder has our names in it, so a table must be known as ours."""
    if path.startswith(f"{TABLES}/") and path.split("/")[1] not in tables:
        return False
    return bool(_WRITTEN.fullmatch(path)) or path.endswith(_EMPTY_MARKS)


def _tables_in(folder: Path) -> set[str]:
    """By its data dictionary, since an earlier release had other tables."""
    try:
        return set(re.findall(r"^## (\w+)$", (folder / DICTIONARY).read_text("latin-1"), re.M))
    except OSError:
        return set()


def _swap(pending: Path, renames: list[tuple[Path, Path]]) -> None:
    """The database goes last and in one step, so that it is never missing and needs no undoing."""
    folder = pending.parent
    for name in sorted({path.name for path in pending.iterdir()} - {DATABASE, _OLD, _OURS}):
        for source, target in ((folder, pending / _OLD), (pending, folder)):
            if os.path.lexists(source / name):
                renames.append((source / name, (source / name).rename(target / name)))
    if (pending / DATABASE).exists():
        remove(write_ahead_log(folder))
        (pending / DATABASE).replace(folder / DATABASE)


def _clear(pending: Path) -> None:
    """Delete what was replaced, and give the user's files back."""
    old = pending / _OLD
    for name in json.loads((pending / _OURS).read_text()):
        (old / name).unlink(missing_ok=True)
    for below, _, _ in os.walk(old, topdown=False):
        with suppress(OSError):
            Path(below).rmdir()
    if old.exists():
        _merge(old, pending.parent)
    (pending / _OURS).unlink()
    remove(pending)


def _merge(source: Path, target: Path) -> None:
    for path in list(source.iterdir()):
        if not os.path.lexists(target / path.name):
            path.rename(target / path.name)
        elif path.is_dir() and not path.is_symlink():
            _merge(path, target / path.name)


def _files_below(folder: Path, name: str) -> Iterator[str]:
    """Relative to `folder`."""
    for below, _, files in os.walk(folder / name):
        prefix = Path(below).relative_to(folder).as_posix()
        yield from (f"{prefix}/{file}" for file in files)
