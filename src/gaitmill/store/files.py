"""Writing so that a reader sees the old whole or the new whole."""

import ctypes
import errno
import hashlib
import os
import shutil
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from uuid import uuid4

import xxhash

DISK_FULL = "the disk that holds the results is full. Free some space, and run the same command"
NO_MEMORY = "lack of memory"
_AT_FDCWD, _RENAME_EXCHANGE = -100, 2


def write_atomically(path: Path, data: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{uuid4().hex}.tmp")
    try:
        draft.write_bytes(data)
        draft.replace(path)
    except BaseException:
        draft.unlink(missing_ok=True)
        raise


def replace_folder(new: Path, old: Path) -> None:
    """Put `new` in the place of `old`: in one step where the system can, else in two renames."""
    if not old.exists():
        new.rename(old)
    elif _exchange(new, old):
        remove(new)
    else:
        aside = old.rename(new.with_name(f"{new.name}.old"))
        new.rename(old)
        remove(aside)


def _exchange(first: Path, second: Path) -> bool:
    renameat2 = getattr(ctypes.CDLL(None), "renameat2", None)
    paths = _AT_FDCWD, os.fsencode(first), _AT_FDCWD, os.fsencode(second)
    return renameat2 is not None and renameat2(*paths, _RENAME_EXCHANGE) == 0


def remove(path: Path) -> None:
    if path.is_dir() and not path.is_symlink():
        shutil.rmtree(path, ignore_errors=True)
    else:
        path.unlink(missing_ok=True)


def hash_file(path: Path) -> str:
    with path.open("rb", buffering=0) as file:
        return hashlib.file_digest(file, xxhash.xxh3_128).hexdigest()


def joint_hash(hashes: Sequence[str]) -> str:
    """A recording's, from those of its files."""
    return hashes[0] if len(hashes) == 1 else xxhash.xxh3_128_hexdigest(ascii((*hashes,)).encode())


def fingerprint(path: Path) -> str:
    """Changes when any file below the folder is added, removed or written to.

    For a file it is of the content, as Snakemake sets the time of an output.
    """
    if path.is_file():
        return hash_file(path)
    found = []
    for folder, folders, files in os.walk(path, followlinks=True):
        # Hidden files are a file browser's, or Snakemake's.
        folders[:] = [name for name in folders if not name.startswith(".")]
        for name in (f"{folder}/{name}" for name in files if not name.startswith(".")):
            with suppress(FileNotFoundError):
                status = os.stat(name)  # noqa: PTH116 (pathlib is several times slower)
                found.append((name[len(str(path)) :], status.st_size, status.st_mtime_ns))
    return xxhash.xxh3_128_hexdigest(ascii(sorted(found)).encode())


def is_disk_full(message: str) -> bool:
    """By its words, as DuckDB's and Arrow's errors carry no errno."""
    return any(os.strerror(code) in message for code in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG))
