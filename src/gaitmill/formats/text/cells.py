"""Text and workbooks to rows of cells, with nothing interpreted yet."""

import csv
import io
from collections import Counter
from pathlib import Path

from gaitmill.errors import RecordingError

Row = list[str]
WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
DELIMITERS = ("\t", ";", "|", ",")
SPACES = " "  # as a delimiter: any run of blanks


def is_workbook(path: Path) -> bool:
    """By content, as instruments write text under the suffix .xls."""
    with path.open("rb") as file:
        return file.read(4) in (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def split_cells(text: str, delimiter: str) -> list[Row]:
    """Trimmed cells. Quoted ones may hold the delimiter and line breaks."""
    lines = io.StringIO(text, newline=None)
    if delimiter == SPACES:
        return [[cell.strip('"') for cell in line.split()] for line in lines]
    try:
        rows = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
        return [[cell.strip() for cell in row] for row in rows]
    except csv.Error:
        raise RecordingError(
            "It has a quotation mark that is never closed, or a cell of over 100,000 characters."
            " Correct that cell."
        ) from None


def sheet_delimiter(text: str) -> str:
    """The delimiter that splits the most rows into the same number of cells, from two up."""
    head = text[:65536]
    if head[:4].lower() == "sep=" and head[4:5] in DELIMITERS:
        return head[4]

    def agreeing_rows(delimiter: str) -> int:
        widths = Counter(len(row) for row in split_cells(head, delimiter) if len(row) > 1)
        # Tabs are never part of a cell, so ragged rows count for them too.
        return widths.total() if delimiter == "\t" else max(widths.values(), default=0)

    return max(DELIMITERS, key=agreeing_rows)
