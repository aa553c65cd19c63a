"""Choosing a file's reader, and turning whatever a library raises into a reason."""

from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path

from gaitmill.errors import GaitmillError, NotARecordingError, RecordingError
from gaitmill.formats.limits import Limits
from gaitmill.formats.raw import OpenFile
from gaitmill.formats.suffixes import FORMAT_OF_SUFFIX
from gaitmill.formats.text.cells import is_workbook
from gaitmill.formats.text.decoding import BinaryContentError, text_blocks

# Imported on demand: several take longer to import than a recording takes to analyse.
_READERS = {
    "wfdb": "wfdb.record",
    "edf": "edf",
    "matlab": "matlab.file",
    "ros": "ros_bag",
    "c3d": "c3d.file",
    "opensim": "opensim.file",
    "nexus": "nexus.file",
}
_NEXUS_LINES = 12  # a Nexus export shows itself within these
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
            f"its content could not be read ({type(error).__name__}), so it is probably cut off or"
            " damaged. Copy or export it again"
        ) from error


def open_file(path: Path, suffix: str, limits: Limits) -> OpenFile:
    size = path.stat().st_size
    limits.check_file(size)
    if size == 0:
        raise RecordingError("it is empty. Copy or export it again")
    kind = FORMAT_OF_SUFFIX.get(suffix, "text")
    if kind == "parquet":
        from gaitmill.formats.parquet import open_parquet

        return open_parquet(path, limits)
    if kind == "excel" and is_workbook(path):
        from gaitmill.formats.excel.file import open_workbook

        return open_workbook(path, limits)
    if kind in _READERS:
        return _read_whole(kind, path, limits)
    try:
        return _open_text(path, size, limits)
    except BinaryContentError:
        if is_workbook(path):
            return open_file(path, ".xlsx", limits)
        if suffix in _ALWAYS_TEXT or kind == "excel":
            raise
        raise NotARecordingError("binary data with no header that describes it") from None


def _open_text(path: Path, size: int, limits: Limits) -> OpenFile:
    from gaitmill.formats.nexus.file import is_nexus
    from gaitmill.formats.text.delimited import HEAD_BYTES, open_table

    blocks = text_blocks(path, limits)
    first = next(blocks)
    top = first[:HEAD_BYTES].lstrip(b",;\t\r\n ").split(b"\n", _NEXUS_LINES)[:_NEXUS_LINES]
    if is_nexus(b"\n".join(top)):
        return _read_whole("nexus", path, limits)
    return open_table(first, blocks, size, limits)


def _read_whole(kind: str, path: Path, limits: Limits) -> OpenFile:
    raw = import_module(f"gaitmill.formats.{_READERS[kind]}").read(path, limits)
    return OpenFile(raw, lambda _: raw)
