"""Writing so that a reader sees the old whole or the new whole."""

import errno
import hashlib
import os
import re
import shutil
from collections.abc import Sequence
from pathlib import Path
from uuid import uuid4

import xxhash

DISK_FULL = "the disk that holds the results is full. Free some space, and run the same command"
NO_MEMORY = "lack of memory"
_NO_MEMORY_WORDS = re.compile(
    r"out of memory|bad_alloc|MemoryError|(can't|cannot|unable to|failed to) allocate"
    r"|allocation (of \d+ bytes )?failed|can't start new thread|failed to launch worker thread",
    re.IGNORECASE,
)


def write_atomically(path: Path, data: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{uuid4().hex}.tmp")
    try:
        draft.write_bytes(data)
        draft.replace(path)
    except BaseException:
        draft.unlink(missing_ok=True)
        raise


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


def is_disk_full(message: str) -> bool:
    """By its words, as DuckDB's and Arrow's errors carry no errno."""
    return any(os.strerror(code) in message for code in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG))


def is_out_of_memory(error: BaseException | None) -> bool:
    """Whether it, or an error that led to it, is for lack of memory. Libraries say so in words."""
    return error is not None and (
        isinstance(error, MemoryError)
        or bool(_NO_MEMORY_WORDS.search(str(error)))
        or is_out_of_memory(error.__context__)
    )
