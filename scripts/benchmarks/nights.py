"""A year of nightly runs, as the history would hold it."""

import random
from dataclasses import replace
from pathlib import Path

from gaitmill.store.history import read_history, write_history

_EACH_NIGHT = {"added": 0.002, "changed": 0.0005, "lost": 0.0005}  # shares of the archive
_REASON = "It is cut off after 1,024 of 4,096 bytes. Restore it from a backup, or exclude it."


def add_a_year(results: Path) -> None:
    """Each night adds, changes and loses recordings, and one fails."""
    chance, today = random.Random(0), read_history(results)
    history = today
    counts = {kind: max(1, round(s * len(today.recordings))) for kind, s in _EACH_NIGHT.items()}
    for night in range(365):
        recordings = dict(history.recordings)
        for name in chance.sample(sorted(recordings), counts["lost"]):
            del recordings[name]
        names = [f"ward-3/P{night:03}{n:03}/visit-1/walk-01.txt" for n in range(counts["added"])]
        for name in (*chance.sample(sorted(recordings), counts["changed"]), *names):
            recordings[name] = name[:14], chance.randbytes(16).hex()
        history = history.after(history.origin, recordings, {names[0]: _REASON})
    # Only the runs are kept, so that the next night finds the archive unchanged.
    write_history(results, replace(today, runs=history.runs, n_told=len(history.runs)))


def published_bytes(results: Path) -> int:
    """Without the cache."""
    files = (path for path in results.rglob("*") if ".gaitmill" not in path.parts)
    return sum(path.stat().st_size for path in files if path.is_file())
