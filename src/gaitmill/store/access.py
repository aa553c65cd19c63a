"""Keeps what gaitmill writes closed to those who cannot read what it was made from."""

import os
import stat
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

_OF_GROUP, _OF_OTHERS = stat.S_IRWXG, stat.S_IRWXO
_ENTER, _READ = stat.S_IXOTH, stat.S_IROTH
_ACL = "system.posix_acl_access"


@dataclass(frozen=True)
class Readers:
    """Who besides the owner can read something."""

    everyone: bool = False
    group: int | None = None

    def __and__(self, other: "Readers") -> "Readers":
        if self.everyone or other.everyone:
            return other if self.everyone else self
        return self if self == other else Readers()

    def barred(self, group: int) -> int:
        """The permissions that a file of this group must not have."""
        return 0 if self.everyone else _OF_OTHERS | (0 if group == self.group else _OF_GROUP)


_EVERYONE = Readers(everyone=True)


def readers_of(files: Iterable[str | Path], destination: Path | None) -> Readers:
    """Those who can read all the files. A folder that also holds `destination` guards both."""
    seen = set(map(str, destination.resolve().parents)) if destination else set()

    def along(path: str, needed: int) -> Readers:
        """Each folder above is looked at once. Paths are text, as pathlib is much slower."""
        seen.add(path)
        status = os.lstat(path)
        if not stat.S_ISLNK(status.st_mode):
            own = _readers(path, status, needed)
        else:
            target = os.path.realpath(path, strict=True)
            own = along(target, needed) if needed == _READ or target not in seen else _EVERYONE
        above = path.rpartition("/")[0] or "/"
        return own if above in seen else own & along(above, _ENTER)

    found = _EVERYONE
    for file in map(os.path.abspath, map(str, files)):
        with suppress(OSError):
            if os.access(file, os.R_OK):  # What cannot be read reaches no output.
                found &= along(file, _READ)
        if found == Readers():
            break
    return found


def _readers(path: str, status: os.stat_result, needed: int) -> Readers:
    if status.st_mode & needed:
        return _EVERYONE
    if not status.st_mode & needed << 3:
        return Readers()
    # With an access control list, the group's bits do not say what the group may do.
    with suppress(OSError, AttributeError):
        if _ACL in os.listxattr(path):
            return Readers()
    return Readers(group=status.st_gid)


def keep_as_closed(files: Iterable[str | Path], destination: Path | None) -> None:
    """From here on, this process makes files only for those who can read all of these.

    With no `destination`, they may be made anywhere.
    """
    narrow_umask(readers_of(files, destination).barred(group_of_new(destination)))


def narrow_umask(barred: int) -> None:
    os.umask(os.umask(_OF_GROUP | _OF_OTHERS) | barred)


def close_as(folder: Path) -> None:
    """Make no file that is more open than this folder, which an earlier process has closed."""
    with suppress(OSError):
        mode = folder.stat().st_mode
        narrow_umask(sum(bits for bits in (_OF_GROUP, _OF_OTHERS) if not mode & bits))


def apply_umask(paths: Iterable[Path]) -> None:
    """For files whose maker has set their permissions itself."""
    os.umask(mask := os.umask(_OF_GROUP | _OF_OTHERS))
    for path in paths:
        with suppress(OSError):
            path.chmod(stat.S_IMODE(path.stat().st_mode) & ~mask)


def give_to_group(path: Path, group: int) -> None:
    """A folder hands it on to what is made there. Only a member of the group can do this."""
    with suppress(OSError):
        os.chown(path, -1, group)
        if path.is_dir():
            path.chmod(path.stat().st_mode | stat.S_ISGID)


def close(path: Path, readers: Readers) -> bool:
    """Take away the permissions of all but `readers`. False if that is not possible."""
    if _is_too_open(path, readers):
        with suppress(OSError):  # Some shares have no permissions, and some files another owner.
            status = path.stat()
            path.chmod(stat.S_IMODE(status.st_mode) & ~readers.barred(status.st_gid))
    return not _is_too_open(path, readers)


def close_whole(top: Path, readers: Readers) -> bool:
    """With all below it, which goes to the readers' group if the folder above is that group's."""
    if not top.exists() or not _is_too_open(top, readers):
        return True
    group = readers.group if readers.group == group_of_new(top.parent) else None
    for path in chain(top.rglob("*"), [top]):
        if not path.is_symlink():
            if group is not None:
                give_to_group(path, group)
            close(path, readers)
    return not _is_too_open(top, readers)


def _is_too_open(path: Path, readers: Readers) -> bool:
    status = path.stat()
    return bool(status.st_mode & readers.barred(status.st_gid))


def group_of_new(path: Path | None) -> int:
    """The group that a new file there gets."""
    above = (path, *path.resolve().parents) if path else ()
    status = next((each.stat() for each in above if each.is_dir()), None)
    return status.st_gid if status and status.st_mode & stat.S_ISGID else os.getegid()
