"""The one place where a user's bytes become text, through gzip and within the limits."""

import codecs
import gzip
import zlib
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain
from pathlib import Path
from typing import BinaryIO

import chardet

from gaitmill.errors import BinaryContentError, RecordingError
from gaitmill.formats.guards import RESTORE, damaged
from gaitmill.formats.limits import Limits
from gaitmill.phrases import ours

BLOCK_BYTES = 1 << 22
_GZIP = b"\x1f\x8b"
_MOST_GZIP_RATIO = 1032
_HEAD_BYTES = 1 << 15  # of a table, whose words stand above its numbers
_WITH_BYTE_ORDER_MARK = ("utf-8-sig", "utf-16", "utf-32")
# Not Korean or Big5: chardet takes a header's `µs` or `²]` for one of their characters.
_DETECTED = (
    *("ascii", "utf-8", "utf-16-le", "utf-16-be", *_WITH_BYTE_ORDER_MARK),
    *("cp932", "gb18030", *(f"cp{number}" for number in range(1250, 1258))),
)


def not_text() -> BinaryContentError:
    return BinaryContentError("It holds binary data in place of text. {fix}", fix=ours(RESTORE))


def encoding_of(sample: bytes, stated: str | None = None) -> str:
    """`stated` is `input.encoding`. A file with a byte-order mark states its own."""
    found = chardet.detect(
        sample.rstrip(b"\x1a"),  # DOS's mark for the end of a file
        include_encodings=_DETECTED,
        max_bytes=len(sample) + 1,
        compat_names=False,
    )["encoding"]
    if found is None:
        raise not_text()
    if stated and found not in _WITH_BYTE_ORDER_MARK:
        return stated
    return "utf-8" if found == "ascii" else found  # The text may go on beyond the sample.


def decode(data: bytes, stated: str | None = None) -> str:
    return _whole(_decoded([data], encoding_of(data, stated), stated))


def read_text(path: Path, limits: Limits) -> str:
    """All of a recording's text, unless its start shows that it holds too many samples."""
    size = text_size(path, limits)
    blocks = text_blocks(path, limits)
    first = next(blocks, "")
    if size > BLOCK_BYTES:
        rows = first[-_HEAD_BYTES:]
        n_cells = rows.count("\t") or rows.count(";") or rows.count(",")
        n_cells = n_cells + rows.count("\n") if n_cells else len(rows.split())
        limits.check_shape(0, int(n_cells / len(rows) * len(first) * size / BLOCK_BYTES))
    return _whole(chain([first], blocks))


def text_size(path: Path, limits: Limits) -> int:
    """A file's bytes. Gzipped ones are counted, keeping nothing, if they could be past a limit."""
    size = path.stat().st_size
    with path.open("rb") as file:
        if (start := file.read(_HEAD_BYTES))[:2] != _GZIP:
            return size
        most_bytes = size * _MOST_GZIP_RATIO
        if most_bytes <= limits.decompressed_gb * 1e9 and (
            min(most_bytes, size * _likely_ratio(start)) <= limits.million_samples * 1e6
        ):
            return size
        file.seek(0)
        return sum(map(len, _unzipped(file, limits)))  # Gzip states its size only modulo 4 GB.


def _likely_ratio(start: bytes) -> float:
    """Of a gzipped file, by its start; the highest possible if that is too short to show it."""
    inflater = zlib.decompressobj(wbits=31)
    with suppress(zlib.error):
        n_bytes = len(inflater.decompress(start))
        if not inflater.unused_data:
            return n_bytes / len(start)
    return _MOST_GZIP_RATIO


def text_blocks(path: Path, limits: Limits) -> Iterator[str]:
    blocks = read_blocks(path, limits)
    first = next(blocks, b"")
    encoding = encoding_of(first[:_HEAD_BYTES], limits.encoding)
    return _decoded(chain([first], blocks), encoding, limits.encoding)


def _whole(blocks: Iterable[str]) -> str:
    if "\0" in (text := "".join(blocks)):
        raise not_text()
    return text


def _decoded(blocks: Iterable[bytes], encoding: str, stated: str | None) -> Iterator[str]:
    decoder = codecs.getincrementaldecoder(encoding)("strict" if stated else "replace")
    try:
        yield from map(decoder.decode, blocks)
    except UnicodeError:
        raise RecordingError(
            "Its text is not valid {encoding}. Correct `input.encoding`, or leave it out.",
            encoding=ours(encoding),
        ) from None


def read_blocks(path: Path, limits: Limits) -> Iterator[bytes]:
    """A file's bytes, decompressed if it is gzipped, whatever its name."""
    size = path.stat().st_size
    limits.check_file(size)
    with path.open("rb") as file:
        if file.peek(2)[:2] != _GZIP:
            # Asking for more than there is would cost a large allocation for each small file.
            while block := file.read(min(size + 1, BLOCK_BYTES)):
                yield block
            return
        yield from _unzipped(file, limits)


def _unzipped(file: BinaryIO, limits: Limits) -> Iterator[bytes]:
    total = 0
    try:
        with gzip.open(file) as unzipped:
            while block := unzipped.read(BLOCK_BYTES):
                total += len(block)
                limits.check_decompressed(total)
                yield block
    except (EOFError, zlib.error, gzip.BadGzipFile):
        raise damaged("Its gzip data is cut off or damaged") from None
