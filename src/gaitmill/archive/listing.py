"""Lists an archive's files, opening none."""

import os
import re
import stat
from collections import deque
from collections.abc import Container, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from pathlib import Path
from unicodedata import normalize

from gaitmill.layouts.sources import PassedOver
from gaitmill.phrases import Phrase
from gaitmill.store.results import LOCK, PRIVATE_STAMP, STAMP

# Size and time of modification; the time of change, for an edit that kept both; and the inode, for
# a swap of folders, which keeps all three.
Mark = tuple[int, int, int, int]
# Where file servers and systems keep deleted files, snapshots and their own data, unless hidden.
_SERVERS_OWN = re.compile(
    r"[#@$~](recycle(\.bin)?|(recently-)?snapshots?|snapsht|eadir|sharebin|gmt-[-.\d]+)"
    r"|recycle[dr]|recycle bin|network trash folder|trashbox|dfsrprivate"
    r"|system volume information|lost\+found",
    re.IGNORECASE,
)


def mark_of(status: os.stat_result) -> Mark:
    return status.st_size, status.st_mtime_ns, status.st_ctime_ns, status.st_ino


@dataclass
class Listing:
    """Paths are relative to the archive, with forward slashes."""

    files: dict[str, Mark | None] = field(default_factory=dict)  # None: it could not be looked at
    passed_over: list[PassedOver] = field(default_factory=list)
    closed_folders: dict[str, str] = field(default_factory=dict)  # with the cause
    patterns_used: set[str] = field(default_factory=set)  # those of `exclude` that matched
    # Of a frozen study: the files that proved to be no recordings, and its copies of sets' sheets.
    not_recordings: dict[str, Phrase] = field(default_factory=dict)
    sheets: dict[str, Path] = field(default_factory=dict)


def list_archive(
    root: Path, exclude: Sequence[str] = (), *, keep: Container[str] = (), recursive: bool = True
) -> Listing:
    """`keep` holds paths in lower case to which `exclude` does not apply."""
    listing = Listing()
    visited = set()
    folders = deque([""])
    while folders:
        prefix = folders.popleft()
        try:
            # Not by device and inode, which repeat on Btrfs over NFS and on some SMB shares.
            real = os.path.realpath(root / prefix, strict=True)
            if real in visited:
                reason = Phrase("It is a link to a folder that is already listed.")
                listing.passed_over.append(PassedOver(prefix, reason))
                continue
            visited.add(real)
            with os.scandir(root / prefix) as found:
                entries = sorted(found, key=lambda entry: entry.name)
        except OSError as error:
            listing.closed_folders[prefix] = error.strerror or "unreadable"
            continue
        if any(entry.name in (STAMP, PRIVATE_STAMP, LOCK) for entry in entries):
            continue  # Our own output. Listing it would make a second run differ from the first.
        for entry in entries:
            path = prefix + entry.name
            if _add(listing, entry, path, () if path.lower() in keep else exclude) and recursive:
                # Links come last, so that a folder is known by its real name where it has one.
                (folders.append if entry.is_symlink() else folders.appendleft)(
                    f"{prefix}{entry.name}/"
                )
    listing.files = dict(sorted(listing.files.items()))
    return listing


def _add(listing: Listing, entry: "os.DirEntry[str]", path: str, exclude: Sequence[str]) -> bool:
    """Put the entry where it belongs. True for a folder to enter."""
    if entry.name.startswith((".", "~$")):
        reason = Phrase("It is a hidden file, or a program's temporary file.")
    elif _SERVERS_OWN.fullmatch(entry.name):
        reason = Phrase(
            "It is a recycle bin, a snapshot or another of a file server's own folders."
        )
    elif matching := [rule for rule in exclude if _matches(path, rule)]:
        listing.patterns_used.update(matching)
        reason = Phrase("It is left out by `input.exclude`.")
    else:
        try:
            status = entry.stat()
        except OSError:
            with suppress(OSError):
                if entry.is_dir(follow_symlinks=False):
                    return True  # It cannot be listed either, which is noted there.
            listing.files[path] = None
            return False
        if stat.S_ISDIR(status.st_mode):
            return True
        if stat.S_ISREG(status.st_mode):
            listing.files[path] = mark_of(status)
            return False
        reason = Phrase("It is a pipe, socket or device, not a file.")
    listing.passed_over.append(PassedOver(path, reason))
    return False


def _matches(path: str, rule: str) -> bool:
    """macOS stores an accent apart from its letter, and other systems do not."""
    path, rule = normalize("NFC", path), normalize("NFC", rule)
    return fnmatchcase(path, rule) or f"{path}/" == rule


def as_text(path: str) -> str:
    """A path for the tables, which hold UTF-8 alone: other bytes are written as escapes."""
    return path.encode(errors="surrogateescape").decode(errors="backslashreplace")
