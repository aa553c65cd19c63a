"""Keeps a results folder no more open to other users than its archive."""

import stat
import sys
from collections.abc import Iterator
from pathlib import Path

from gaitmill.archive.inventory import Inventory
from gaitmill.store import access
from gaitmill.store.access import Readers
from gaitmill.store.results import FROZEN, LOCK, PRIVATE_STAMP, PUBLISHED, STAMP, Results


def files_used(inventory: Inventory) -> Iterator[str | Path]:
    sheets = inventory.recordings_sheet, inventory.subjects_sheet, inventory.edits_sheet
    yield from filter(None, sheets)
    for source in inventory.sources:
        yield from (f"{inventory.root}/{name}" for name in source.files)


def close_as_archive(results: Results, inventory: Inventory) -> None:
    """What the folder holds already, and all that this process and its children will write."""
    folder = results.folder
    readers = access.readers_of(files_used(inventory), folder)
    if (results.private / PRIVATE_STAMP).exists():  # Its owner may open it to a group only.
        access.close(results.private, readers & Readers(group=results.private.stat().st_gid))
    if readers.everyone:
        return
    if readers.group is not None and not results.shared:
        status = folder.stat()
        is_open = status.st_mode & stat.S_IROTH or not results.database.exists()
        if is_open or status.st_gid == readers.group:  # Else someone has chosen another group.
            access.give_to_group(folder, readers.group)
    access.narrow_umask(readers.barred(access.group_of_new(folder)))
    ours = [folder / name for name in (*PUBLISHED, STAMP, LOCK, FROZEN)]
    ours += [*map(results.work, (False, True)), *map(results.earlier, (False, True))]
    are_closed = [access.close_whole(path, readers) for path in ours]
    if not (all(are_closed) if results.shared else access.close(folder, readers)):
        print(
            f"gaitmill: {folder} is open to users who cannot read the archive, and its permissions"
            " cannot be changed. Ask its owner to close it, or use another folder",
            file=sys.stderr,
        )
