"""Choosing a file's reader, and turning whatever a library raises into a reason."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path

from gaitmill.errors import GaitmillError, NotARecordingError, RecordingError
from gaitmill.formats.limits import Limits
from gaitmill.formats.raw import OpenFile
from gaitmill.formats.readers import FORMATS, Format
from gaitmill.formats.suffixes import FORMAT_OF_SUFFIX
from gaitmill.formats.text.cells import is_workbook
from gaitmill.formats.text.decoding import BinaryContentError, text_blocks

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
        # The library's own words may quote the file, and so a patient's name.
        raise RecordingError(
            f"its content could not be read ({type(error).__name__}): it is cut off or damaged, or"
            " a variant that gaitmill cannot read. Copy it again, or export it in another format"
        ) from error


def open_file(path: Path, suffix: str, limits: Limits) -> OpenFile:
    size = path.stat().st_size
    limits.check_file(size)
    if size == 0:
        raise RecordingError("it is empty. Copy or export it again")
    by_suffix = FORMAT_OF_SUFFIX.get(suffix, FORMAT_OF_SUFFIX[".txt"])
    kind = by_suffix.name
    if kind == "parquet":
        from gaitmill.formats.parquet import open_parquet

        return open_parquet(path, limits)
    if kind == "excel" and is_workbook(path):
        from gaitmill.formats.excel.file import open_workbook

        return open_workbook(path, limits)
    if kind not in ("text", "excel") and not by_suffix.signature:
        return _open_as(by_suffix, path, limits)
    try:
        return _open_text(path, size, limits)
    except BinaryContentError:
        if is_workbook(path):
            return open_file(path, ".xlsx", limits)
        if suffix in _ALWAYS_TEXT or kind == "excel":
            raise
        raise NotARecordingError("binary data with no header that describes it") from None


def _open_text(path: Path, size: int, limits: Limits) -> OpenFile:
    from gaitmill.formats.text.delimited import open_table

    blocks = text_blocks(path, limits)
    first = next(blocks)
    if found := format_of_text(first):
        return _open_as(found, path, limits)
    return open_table(first, blocks, size, limits)


def open_marker_table_as_text(path: Path, suffix: str, limits: Limits) -> OpenFile | None:
    """A motion-capture system's export as a plain table of columns; None of any other file."""
    from gaitmill.formats.text.delimited import open_table

    by_suffix = FORMAT_OF_SUFFIX.get(suffix, FORMAT_OF_SUFFIX[".txt"])
    size = path.stat().st_size
    if not size or not (by_suffix.name == "text" or by_suffix.signature):
        return None
    limits.check_file(size)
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
