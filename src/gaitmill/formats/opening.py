"""Choosing a file's reader, and turning whatever a library raises into a reason."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path

from gaitmill.errors import BinaryContentError, GaitmillError, NotARecordingError
from gaitmill.formats.guards import damaged, unreadable
from gaitmill.formats.limits import Limits
from gaitmill.formats.raw import OpenFile
from gaitmill.formats.readers import FORMATS, Format
from gaitmill.formats.suffixes import FORMAT_OF_SUFFIX
from gaitmill.formats.text.cells import is_workbook
from gaitmill.formats.text.decoding import text_blocks

_SIGNATURE_CHARACTERS = 16384  # a text format shows itself within these
_ALWAYS_TEXT = (".csv", ".tsv", ".txt")


@contextmanager
def explained_failures() -> Iterator[None]:
    """Lets through only our own errors, and the operating system's, which may pass."""
    try:
        yield
    except (GaitmillError, MemoryError, ImportError):
        raise
    except Exception as error:
        if isinstance(error, OSError) and error.errno is not None:
            raise
        raise unreadable(error) from error


def open_file(path: Path, suffix: str, limits: Limits) -> OpenFile:
    size = path.stat().st_size
    limits.check_file(size)
    if size == 0:
        raise damaged("It is empty")
    by_suffix = FORMAT_OF_SUFFIX.get(suffix, FORMAT_OF_SUFFIX[".txt"])
    is_text = not is_workbook(path) if by_suffix.name == "excel" else by_suffix.name == "text"
    if not is_text and not by_suffix.signature:
        return _open_as(by_suffix, path, limits)
    from gaitmill.formats.text.delimited import open_table

    try:
        blocks = text_blocks(path, limits)
        first = next(blocks)
        if found := format_of_text(first):
            return _open_as(found, path, limits)
        return open_table(first, blocks, size, limits)
    except BinaryContentError:
        if is_workbook(path):
            return open_file(path, ".xlsx", limits)
        if suffix in _ALWAYS_TEXT or by_suffix.name == "excel":
            raise
        raise NotARecordingError("It holds binary data with no header that describes it.") from None


def open_marker_table_as_text(path: Path, suffix: str, limits: Limits) -> OpenFile | None:
    """A motion-capture system's export as a plain table of columns; None of any other file."""
    from gaitmill.formats.text.delimited import open_table

    by_suffix = FORMAT_OF_SUFFIX.get(suffix, FORMAT_OF_SUFFIX[".txt"])
    size = path.stat().st_size
    if not size or not (by_suffix.name == "text" or by_suffix.signature):
        return None
    blocks = text_blocks(path, limits)
    first = next(blocks)
    found = format_of_text(first)
    is_marker_table = found and found.module.startswith("marker_tables.")
    return open_table(first, blocks, size, limits) if is_marker_table else None


def format_of_text(start: str) -> Format | None:
    """The format whose signature a text file's start holds."""
    head = start[:_SIGNATURE_CHARACTERS].replace("\r\n", "\n").replace("\r", "\n")
    lowered, flags = head.lower(), re.IGNORECASE | re.MULTILINE
    for each in FORMATS:
        if each.signature and each.keyword in lowered and re.search(each.signature, head, flags):
            return each
    return None


def _open_as(kind: Format, path: Path, limits: Limits) -> OpenFile:
    file = import_module(f"gaitmill.formats.{kind.module}").read(path, limits)
    return file if isinstance(file, OpenFile) else OpenFile(file, lambda _: file)
