"""Tells Snakemake that our jobs replace their outputs whole, in a process of their own.

It has no flag for that. `update()` keeps an output from being deleted before its job, but in 9.27:

- it copies the output before the job, and a copy that a killed run left stops the next run;
- after a failure it writes the copy over the output, which a full disk then cuts short;
- on a cluster the node restores and removes the copy, and the main process, finding none, deletes
  the output.

So our outputs get no copy and never count as incomplete. Nor do our rules get a second Snakemake
process each, which would end the workers with every job. Other rules are treated as ever.
"""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from snakemake.jobs import Job
from snakemake.persistence import PersistenceBase

_ours: set[Path] = set()  # outputs, and folders whose every file is one


def register(paths: Iterable[Path]) -> None:
    if not _ours:
        _patch_snakemake()
    _ours.update(map(_absolute, paths))


def _absolute(path: str | Path) -> Path:
    return Path(os.path.abspath(path))  # noqa: PTH100 (`resolve` would ask the file system)


def _is_ours(path: str | Path) -> bool:
    absolute = _absolute(path)
    return absolute in _ours or absolute.parent in _ours


def _is_our_job(job: Any) -> bool:
    return any(_is_ours(str(path)) for path in job.output)


def _patch_snakemake() -> None:
    persistence: Any = PersistenceBase
    job_class: Any = Job
    backup, restore = persistence.backup_output, persistence.restore_output
    find_incomplete, is_run = persistence.incomplete, job_class.is_run.fget

    def backup_output(self: Any, path: Path) -> None:
        if not _is_ours(path):
            backup(self, path)

    def restore_output(self: Any, path: Path) -> bool:
        return path.exists() if _is_ours(path) else restore(self, path)

    async def incomplete(self: Any, job: Any) -> list[Any]:
        return [] if _is_our_job(job) else await find_incomplete(self, job)

    persistence.backup_output, persistence.restore_output = backup_output, restore_output
    persistence.incomplete = incomplete
    job_class.is_run = property(lambda job: is_run(job) and not _is_our_job(job))
