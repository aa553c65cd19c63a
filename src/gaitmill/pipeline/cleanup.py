"""Keeps the work folder sound and bounded."""

import os
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path

from gaitmill.errors import DamagedError
from gaitmill.store.access import apply_umask
from gaitmill.store.files import hash_file, remove
from gaitmill.store.results import PUBLISHED, REPORT, TABLES
from gaitmill.store.work import Work


def repair(work: Work) -> None:
    """Remove what is damaged, so that the next plan makes it again."""
    from gaitmill.store import codec  # NumPy, which Snakemake's process does without

    for path in work.folder.glob("store/*"):
        if hash_file(path) != path.name:
            path.unlink()
    for job, seen in work.notes("seen").items():
        for key in seen.get("keys", ()):
            path = work.cache_path(key)
            try:
                codec.loads(path.read_bytes())
            except (DamagedError, OSError):
                remove(path)
                remove(work.manifest_path(job))
    for path in work.folder.glob("manifests/extract-*.json"):
        if not work.read(f"seen/{path.stem}"):
            path.unlink()


def remove_timestamps(results: Path) -> None:
    """Move Snakemake's time of each output folder from a file in it to the folder itself.

    A table's folder is to hold Parquet files alone, for programs that read all that is in it.
    """
    for pattern in (f"{TABLES}/*", REPORT):
        for path in results.glob(f"{pattern}/.snakemake_timestamp"):
            with suppress(OSError):
                status = path.stat()
                path.unlink()
                os.utime(path.parent, ns=(status.st_atime_ns, status.st_mtime_ns))


def redate_the_future(results: Path, work: Work) -> None:
    """After the clock was set back. Snakemake fails a job whose output is older than an input."""
    clock = work.folder / "scratch"
    os.utime(clock)  # A file server has a clock of its own.
    outputs = [*work.folder.glob("manifests/*.done"), *results.glob(f"{TABLES}/*")]
    outputs += [path for name in PUBLISHED if (path := results / name).exists()]
    times = {path: path.lstat().st_mtime_ns for path in outputs}
    now = clock.stat().st_mtime_ns
    for path in sorted(times, key=times.__getitem__):
        if times[path] > now:
            os.utime(path)


def collect_garbage(work: Work, jobs: Collection[str]) -> None:
    """After a whole run: keep what `jobs` use, and as many recent cache entries again.

    The spare entries make it free to undo the last change of a setting, or to bring files back.
    """
    apply_umask(work.folder.glob(".snakemake/metadata/*"))
    for kind in ("manifests", "seen"):
        for path in work.folder.glob(f"{kind}/*"):
            if path.stem not in jobs:
                remove(path)
    manifests = filter(None, map(work.manifest, jobs))
    products = {address for manifest in manifests for address in manifest.products.values()}
    for path in work.folder.glob("store/*"):
        if path.name not in products:
            remove(path)
    keys = {key for seen in work.notes("seen").values() for key in seen.get("keys", ())}
    spare = [path for path in work.folder.glob("cache/*/*") if path.name not in keys]
    if len(spare) > len(keys):
        spare.sort(key=lambda path: path.stat().st_mtime_ns, reverse=True)
        for path in spare[len(keys) :]:
            remove(path)
