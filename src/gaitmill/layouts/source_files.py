"""Opening one of a recording's files as its layouts need it."""

from collections.abc import Sequence
from pathlib import Path

from gaitmill.formats.limits import Limits
from gaitmill.formats.opening import open_file
from gaitmill.formats.raw import OpenFile
from gaitmill.layouts.layout import Layout
from gaitmill.layouts.sources import FileReading, Source


def open_source_file(
    root: Path, source: Source, at: int, layouts: Sequence[Layout], limits: Limits
) -> OpenFile:
    return open_file(root / source.files[at], FileReading.decode(source.reading[at]).suffix, limits)
