"""Archives made from the public recordings. No two files have the same bytes, as the cache would
read those once."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from benchmarks.archives import write_sheet

_C3D_SPARE_BYTES = slice(32, 40)  # in the header's words 13 to 147, which nothing reads


def _cut(content: bytes, copy: int, header_lines: int) -> bytes:
    """Each copy starts one row later."""
    lines = content.split(b"\n", header_lines + copy + 1)
    return b"\n".join([*lines[:header_lines], lines[-1]])


def _stamped(content: bytes, copy: int) -> bytes:
    stamped = bytearray(content)
    stamped[_C3D_SPARE_BYTES] = (copy + 1).to_bytes(8, "little")
    return bytes(stamped)


@dataclass(frozen=True)
class Kind:
    originals: tuple[str, ...]  # patterns in the folder of public data
    name: str  # of a copy, which its layout must know
    vary: Callable[[bytes, int], bytes]


KINDS = {
    "gaitpdb": Kind(
        ("gaitpdb/Ga*_??.txt",), "GaCo{:05d}_01.txt", lambda content, copy: _cut(content, copy, 0)
    ),
    "plug-in-gait": Kind(("c3d-plug-in-gait/*.c3d", "children/*.c3d"), "walk{:05d}.c3d", _stamped),
    "hugadb": Kind(
        ("hugadb/HuGaDB_*.txt",),
        "HuGaDB_v2_various_{:05d}_00.txt",
        lambda content, copy: _cut(content, copy, 4),
    ),
}


@lru_cache
def originals(data: Path, kind: str) -> list[Path]:
    return sorted(path for pattern in KINDS[kind].originals for path in data.glob(pattern))


def write_copy(data: Path, kind: str, number: int, folder: Path) -> Path:
    sources = originals(data, kind)
    copy, at = divmod(number, len(sources))
    path = folder / KINDS[kind].name.format(number)
    if not path.exists():
        draft = path.with_name(f"draft-{path.name}")
        draft.write_bytes(KINDS[kind].vary(sources[at].read_bytes(), copy))
        draft.rename(path)
    return path


def make_archive(scratch: Path, data: Path, kind: str, size: int) -> Path:
    """One subject for each recording, in two groups. Archives of one kind share their files."""
    pool, folder = scratch / f"{kind}-files", scratch / f"{kind}-{size}"
    for each in (pool, folder):
        each.mkdir(parents=True, exist_ok=True)
    paths = [write_copy(data, kind, number, pool) for number in range(size)]
    for path in paths:
        if not (folder / path.name).exists():
            (folder / path.name).hardlink_to(path)
    write_sheet(folder, [path.name for path in paths])
    return folder
