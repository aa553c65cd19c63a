"""Recordings that may be copies: their files have the same sizes, and a sample is the same."""

from collections import defaultdict
from collections.abc import Hashable
from pathlib import Path
from typing import Any

import xxhash

from gaitmill.archive.inventory import Inventory

_SAMPLE_BYTES = 4096  # at a file's start, middle and end


def lookalike_sets(inventory: Inventory, samples: dict[str, Any]) -> list[list[str]]:
    """`samples` remembers each file's, so that it is opened once. It is brought up to date."""
    marks = {name: list(mark) for name, mark in inventory.listing.files.items() if mark}
    for stale in [name for name, (mark, _) in samples.items() if marks.get(name) != mark]:
        del samples[stale]
    by_size = defaultdict(list)
    for source in inventory.sources:
        if files := [name for name in source.files if name in marks]:
            sizes = tuple(marks[name][0] for name in files)
            largest = files[sizes.index(max(sizes))]
            by_size[sizes, source.trial].append((source.recording, largest))

    def sample(name: str) -> str | None:
        if name not in samples:
            try:
                samples[name] = marks[name], _digest(inventory.root / name, marks[name][0])
            except OSError:
                return None
        return samples[name][1]

    sets: dict[Hashable, list[str]] = defaultdict(list)
    for key, same in by_size.items():
        for recording, file in same if len(same) > 1 else ():
            sets[key, sample(file)].append(recording)
    return [same for same in sets.values() if len(same) > 1]


def _digest(path: Path, size: int) -> str:
    digest, last = xxhash.xxh3_64(), max(0, size - _SAMPLE_BYTES)
    with path.open("rb") as file:
        for start in (0, last // 2, last):
            file.seek(start)
            digest.update(file.read(_SAMPLE_BYTES))
    return digest.hexdigest()
