"""One run at a time in a results folder. The system frees the lock when its holder dies."""

import errno
import fcntl
import getpass
import os
import platform
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from gaitmill.errors import UsageError
from gaitmill.store.files import remove
from gaitmill.store.publishing import PENDING, finish_publishing
from gaitmill.store.results import LOCK, STAMP, Results

# A killed run's Snakemake shares the lock, and needs a moment to notice and to cancel its jobs.
_WAIT_FOR_ORPHANS_S = 60
NO_LOCKS = (errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP)  # what a file system without them says


@contextmanager
def claimed(results: Results) -> Iterator[int]:
    """Lock the folder. One that is made here is removed again if nothing is put into it."""
    results.check_usable()
    is_new = not results.folder.exists()
    try:
        results.folder.mkdir(parents=True, exist_ok=True)
        with _hold(results.folder) as descriptor:
            finish_publishing(results.folder)
            remove(results.staging)
            try:
                yield descriptor
            finally:
                remove(results.staging)  # It may be what has filled the disk.
                if is_new and not (results.folder / STAMP).exists():
                    remove(results.folder)
    except (PermissionError, NotADirectoryError) as error:
        raise UsageError(
            f"{error.filename or results.folder}: {error.strerror}. Check the permissions there, or"
            " give --out a folder that you can write to"
        ) from None


def finish_killed_run(results: Results) -> None:
    """For a command that reads: a run that died as it published may have replaced only a part."""
    if (results.folder / PENDING).exists():
        with suppress(UsageError, OSError), claimed(results):
            pass


@contextmanager
def _hold(folder: Path) -> Iterator[int]:
    """Yields the lock's descriptor, for child processes to inherit."""
    lock = os.open(folder / LOCK, os.O_RDWR | os.O_CREAT, 0o666)
    try:
        deadline = time.monotonic() + _WAIT_FOR_ORPHANS_S
        while not _take(lock, folder):
            holder = _holder(lock)
            if holder is None or _is_alive(holder) or time.monotonic() > deadline:
                raise UsageError(
                    f"{folder} is in use by {holder or 'another run'}. Wait for it, or stop it"
                )
            time.sleep(0.05)
        os.ftruncate(lock, 0)
        since = time.strftime("%Y-%m-%d %H:%M:%S")
        os.write(
            lock, f"process {os.getpid()} on {platform.node()} ({_user()}, since {since})".encode()
        )
        try:
            yield lock
        finally:
            os.ftruncate(lock, 0)
    finally:
        os.close(lock)


def holder_of(folder: Path) -> str | None:
    """Who is running in the folder now, without touching the lock."""
    with suppress(OSError), (folder / LOCK).open("rb") as file:
        holder = _holder(file.fileno())
        if holder is None or _is_alive(holder):
            return holder or "another run"
    return None


def _holder(lock: int) -> str | None:
    """None where locks are mandatory, as on SMB, so that a locked file cannot even be read."""
    try:
        return os.pread(lock, 1000, 0).decode(errors="replace")
    except (BlockingIOError, PermissionError):
        return None


def _take(lock: int, folder: Path) -> bool:
    try:
        fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):  # SMB says the second.
        return False
    except OSError as error:
        if error.errno not in NO_LOCKS:
            raise
        print(f"gaitmill: {folder} cannot be locked. Start no second run in it", file=sys.stderr)
    return True


def _is_alive(holder: str) -> bool:
    words = holder.split()
    if len(words) < 4 or not words[1].isdigit():
        return False
    if words[3] != platform.node():
        return True
    import psutil

    try:
        return bool(psutil.Process(int(words[1])).status() != psutil.STATUS_ZOMBIE)
    except psutil.NoSuchProcess:
        return False


def _user() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError):  # a container's user may have no name
        return f"user {os.getuid()}"
