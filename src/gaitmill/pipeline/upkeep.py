"""Keeps the work folder sound and bounded."""

from collections.abc import Collection

from gaitmill.errors import DamagedError
from gaitmill.store import codec
from gaitmill.store.files import hash_file, remove
from gaitmill.store.work import Work


def repair(work: Work) -> None:
    """Remove what is damaged, so that the next plan makes it again."""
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
                remove(work.folder / "receipts" / f"{job}.json")
    for path in work.folder.glob("receipts/extract-*.json"):
        if not work.read(f"seen/{path.stem}"):
            path.unlink()


def collect_garbage(work: Work, jobs: Collection[str]) -> None:
    """After a whole run: keep what `jobs` use, and as many recent cache entries again.

    The spare entries make it free to undo the last change of a setting, or to bring files back.
    """
    for kind in ("receipts", "seen"):
        for path in work.folder.glob(f"{kind}/*"):
            if path.stem not in jobs:
                remove(path)
    receipts = filter(None, map(work.receipt, jobs))
    products = {address for receipt in receipts for address in receipt.products.values()}
    for path in work.folder.glob("store/*"):
        if path.name not in products:
            remove(path)
    keys = {key for seen in work.notes("seen").values() for key in seen.get("keys", ())}
    spare = [path for path in work.folder.glob("cache/*/*") if path.name not in keys]
    if len(spare) > len(keys):
        spare.sort(key=lambda path: path.stat().st_mtime_ns, reverse=True)
        for path in spare[len(keys) :]:
            remove(path)
