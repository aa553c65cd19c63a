"""Bytes to text, whatever the encoding, and through gzip within the limit."""

import codecs
import gzip
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from gaitmill.errors import RecordingError
from gaitmill.formats.limits import Limits
from gaitmill.formats.text.code_pages import WESTERN, code_pages

BLOCK_BYTES = 1 << 22
_MOST_GZIP_RATIO = 1032
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LEAST_ZERO_HIGH = 0.7  # of UTF-16's high bytes are zero in a table, which is mostly ASCII
_MOST_ZERO_LOW = 0.05  # and hardly any of its low bytes


class BinaryContentError(RecordingError):
    """Bytes that are not text."""

    def __init__(self) -> None:
        super().__init__(
            "it holds binary data where text should be, so it is damaged or has the wrong"
            " suffix. Copy or export it again"
        )


def read_blocks(path: Path, limits: Limits) -> Iterator[bytes]:
    """A file's bytes, decompressed if it is gzipped, whatever its name."""
    size = path.stat().st_size
    limits.check_file(size)
    with path.open("rb") as file:
        if file.peek(2)[:2] != b"\x1f\x8b":
            # Asking for more than there is would cost a large allocation for each small file.
            while block := file.read(min(size + 1, BLOCK_BYTES)):
                yield block
            return
        if size * _MOST_GZIP_RATIO > limits.decompressed_gb * 1e9:
            # Gzip states its size only modulo 4 GB, so count before anything is kept.
            for _ in _unzipped(file, limits):
                pass
            file.seek(0)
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
        raise RecordingError(
            "its gzip data is cut off or damaged. Copy or compress it again"
        ) from None


def text_blocks(path: Path, limits: Limits) -> Iterator[bytes]:
    """A text file in blocks in which ASCII stands for itself: UTF-16 and UTF-32 become UTF-8."""
    blocks = read_blocks(path, limits)
    first = next(blocks, b"")
    encoding = _wide_encoding(first)
    if encoding is None:
        yield first.removeprefix(codecs.BOM_UTF8)
        yield from blocks
        return
    decoder = codecs.getincrementaldecoder(encoding)(errors="replace")
    yield decoder.decode(first).encode()
    for block in blocks:
        yield decoder.decode(block).encode()


def read_text(path: Path, limits: Limits = Limits()) -> str:  # noqa: B008
    return decode(b"".join(read_blocks(path, limits)))


def decode(data: bytes) -> str:
    """Text from UTF-8, UTF-16, UTF-32 or a Windows code page, without a byte-order mark."""
    return decode_guessing(data)[0]


def decode_guessing(data: bytes) -> tuple[str, str | None]:
    """The text, and the code page where that is a guess."""
    if encoding := _wide_encoding(data):
        return data.decode(encoding, errors="replace"), None
    if b"\0" in data:
        raise BinaryContentError
    data = data.removeprefix(codecs.BOM_UTF8)
    try:
        # Incremental, so that a file's head may end inside a character.
        return codecs.getincrementaldecoder("utf-8")().decode(data), None
    except UnicodeDecodeError:
        text = data.decode(errors="replace")
    # A code page's accents seldom form valid UTF-8, so a few invalid bytes are strays.
    n_invalid = text.count("\ufffd")
    n_valid = len(text) - len(text.encode("ascii", errors="ignore")) - n_invalid
    if n_valid > n_invalid:
        return text, None
    page, *rivals = code_pages(data[:BLOCK_BYTES])
    return data.decode(page, errors="replace"), page if rivals or page != WESTERN else None


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:512:2], data[1:512:2]
    for encoding, low, high in (("utf-16-le", even, odd), ("utf-16-be", odd, even)):
        if high.count(0) > _LEAST_ZERO_HIGH * len(high) and low.count(0) < _MOST_ZERO_LOW * len(
            low
        ):
            return encoding
    return None
