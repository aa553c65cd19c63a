"""A sheet's file as lines of cells, before any of them is taken for the header."""

import csv
import io
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from gaitmill.errors import RecordingError, UsageError
from gaitmill.formats.limits import Limits
from gaitmill.formats.text.cells import (
    DELIMITERS,
    SPACES,
    is_workbook,
    sheet_delimiter,
    split_cells,
)
from gaitmill.formats.text.decoding import decode, encoding_of, read_blocks, text_size

# A sheet is held in memory as text, so one of a recording's size is a mistaken file name.
_LIMITS = Limits(file_gb=1, decompressed_gb=1, channels=16_384, million_samples=50)
_CODE_FENCE = "```"  # round a table that was copied from a README


@dataclass(frozen=True)
class Line:
    number: int  # from 1
    cells: list[str]

    @property
    def extent(self) -> int:
        """The number of cells, without the empty ones at the end."""
        return next((at for at in range(len(self.cells), 0, -1) if self.cells[at - 1]), 0)


@dataclass(frozen=True)
class Grid:
    lines: list[Line]  # none is empty
    delimiter: str | None  # None for a workbook
    code_page: str | None = None  # where it is a guess


def read_grids(path: Path, encoding: str | None) -> Iterator[Grid]:
    """The ways to read a file, the likeliest first: its worksheets, or its possible delimiters."""
    found = False
    try:
        for grid in _worksheets(path) if is_workbook(path) else _delimited(path, encoding):
            if grid.lines:
                found = True
                yield grid
    except OSError as error:
        raise UsageError(f"{path}: cannot be read: {error.strerror}. Check the path") from None
    except RecordingError as error:
        raise UsageError(f"{path}: {error}") from None
    if not found:
        raise UsageError(f"{path}: it is empty. Its first line should name the columns")


def _worksheets(path: Path) -> Iterator[Grid]:
    from gaitmill.formats.excel.workbook import worksheets

    for rows in worksheets(path, _LIMITS):
        yield Grid([Line(at, row) for at, row in enumerate(rows, 1) if any(row)], None)


def _delimited(path: Path, stated: str | None) -> Iterator[Grid]:
    text_size(path, _LIMITS)
    data = b"".join(read_blocks(path, _LIMITS))
    encoding = encoding_of(data, stated)
    code_page = None if stated or encoding.startswith("utf") else encoding
    text = decode(data, stated).rstrip("\x1a")
    likeliest = sheet_delimiter(text)
    if text[:4].lower() == "sep=":
        text = text[5:]
    if likeliest not in text:  # one column, or several that blanks set apart
        widths = {len(line.split()) for line in text.splitlines()} - {0}
        likeliest = SPACES if len(widths) == 1 and '"' not in text else ","
    for delimiter in dict.fromkeys((likeliest, *DELIMITERS)):
        rows = split_cells(text, delimiter)
        if delimiter == likeliest and '"' in text:
            _check_quotes(path, text, delimiter, rows)
        yield Grid(list(_numbered(rows)), delimiter, code_page)


def _numbered(rows: Iterable[list[str]]) -> Iterator[Line]:
    number = 1
    for row in rows:
        if (content := "".join(row)) and not content.startswith(_CODE_FENCE):
            yield Line(number, row)
        number += 1 + content.count("\n")


def _check_quotes(path: Path, text: str, delimiter: str, rows: Iterable[list[str]]) -> None:
    """A stray quotation mark would swallow the rows after it without a word."""
    lines = io.StringIO(text, newline=None)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    last_sound = 0
    try:
        for _ in reader:
            last_sound = reader.line_num
    except csv.Error as error:
        if "end of data" in str(error) or any("\n" in cell for row in rows for cell in row):
            raise UsageError(
                f"{path}, line {last_sound + 1}: a quotation mark is not closed at the end of its"
                " cell. Close it or remove it"
            ) from None
