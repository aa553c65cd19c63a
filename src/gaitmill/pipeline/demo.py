"""The demo's archive."""

from pathlib import Path

from gaitmill.errors import UsageError
from gaitmill.store.files import remove
from gaitmill.store.results import STAMP, Results


def demo_archive(results: Results) -> Path:
    """Simulate it into the results folder, unless it is there. The caller holds the lock."""
    if results.database.exists() and not results.provenance().get("simulated"):
        raise UsageError(
            f"{results.folder} holds results of real recordings, which the demo would replace. Name"
            " your archive, or give the demo another folder"
        )
    archive = results.folder / "simulated-archive"
    if not archive.exists():
        from gaitmill.simulate.cohort import write_demo

        if not (results.folder / STAMP).exists():
            results.write_stamp()
        draft = results.staging / "archive"
        remove(draft)
        draft.mkdir(parents=True)
        write_demo(draft)
        draft.rename(archive)
    return archive
