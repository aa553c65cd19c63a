"""The sizes that a MAT-file of v5 to v7 declares, checked before it is read."""

import io
import math
import struct
import zlib
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import BinaryIO

from gaitmill.formats import guards
from gaitmill.formats.limits import Limits

HEADER_BYTES = 128
_MATRIX, _COMPRESSED = 14, 15
_NUMERIC_CLASSES = range(6, 16)
_MOST_UNCHECKED_BYTES = 200_000_000  # so much is read before its arrays are counted
_CHUNK_BYTES = 1 << 20


def n_channels(shape: Sequence[int]) -> int:
    sides = [side for side in shape if side > 1]
    return min(sides) if len(sides) == 2 else 1


def check_sizes(path: Path, order: str, limits: Limits) -> None:
    size, at, variables = path.stat().st_size, HEADER_BYTES, []
    with path.open("rb") as file:
        while at < size:
            file.seek(at)
            kind, n_bytes = struct.unpack(f"{order}II", file.read(8))
            if kind not in (_MATRIX, _COMPRESSED):
                raise guards.damaged("It is damaged at byte {at:,}", at=at)
            start, at = at, at + 8 + n_bytes
            if at > size:
                raise guards.cut_off(size, at)
            if kind == _COMPRESSED:
                tag = zlib.decompressobj().decompress(file.read(min(n_bytes, 4096)), 8)
                n_bytes = struct.unpack(f"{order}II", tag)[1]
            variables.append((start, kind == _COMPRESSED, n_bytes))
        limits.check_decompressed(sum(n for _, is_packed, n in variables if is_packed))
        if sum(n for *_, n in variables) < min(_MOST_UNCHECKED_BYTES, limits.million_samples * 1e6):
            return
        n_samples = 0
        for start, is_packed, n_bytes in variables:
            file.seek(start + 8 * is_packed)
            for shape in _shapes(_Inflated(file) if is_packed else file, n_bytes, order):
                n_samples += math.prod(shape)
                limits.check_shape(n_channels(shape), n_samples)


def _shapes(stream: "BinaryIO | _Inflated", n_left: int, order: str) -> Iterator[Sequence[int]]:
    """Of the numeric arrays in one variable. Structs and cells hold theirs one after another."""
    while n_left > 0:
        kind, n_bytes = struct.unpack(f"{order}II", stream.read(8))
        n_bytes = 0 if kind >> 16 else n_bytes + -n_bytes % 8  # a small element lies in its tag
        n_left, n_skipped = n_left - 8, n_bytes
        if kind == _MATRIX and n_bytes:
            flags = struct.unpack(f"{order}4I", stream.read(16))[2]
            n_left, n_skipped = n_left - 16, 0
            if flags & 0xFF in _NUMERIC_CLASSES:
                n_read = struct.unpack(f"{order}II", stream.read(8))[1]
                yield struct.unpack(f"{order}{n_read // 4}i", stream.read(n_read))
                n_left, n_skipped = n_left - 8 - n_read, n_bytes - 24 - n_read
        if (n_left := n_left - n_skipped) > 0:
            stream.seek(n_skipped, io.SEEK_CUR)


class _Inflated:
    """A compressed variable, to be read forwards."""

    def __init__(self, file: BinaryIO) -> None:
        self._file, self._inflater = file, zlib.decompressobj()

    def read(self, n_bytes: int) -> bytes:
        data = b""
        while len(data) < n_bytes and not self._inflater.eof:
            packed = self._inflater.unconsumed_tail or self._file.read(_CHUNK_BYTES >> 4)
            if not (more := self._inflater.decompress(packed, n_bytes - len(data))) and not packed:
                break
            data += more
        return data

    def seek(self, n_bytes: int, _: int) -> None:
        for at in range(0, n_bytes, _CHUNK_BYTES):
            self.read(min(_CHUNK_BYTES, n_bytes - at))
