"""Excel and OpenDocument workbooks to rows of cells."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import ParseError

import python_calamine
from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, SheetVisibleEnum
from xlsxwriter.utility import xl_col_to_name

from gaitmill.errors import RecordingError
from gaitmill.formats.excel.cells import UncomputedCell, cell_text
from gaitmill.formats.excel.outline import Outline, early_width, ods_outlines, xlsx_outlines
from gaitmill.formats.excel.stray_cells import without_blank_cells
from gaitmill.formats.limits import Limits
from gaitmill.phrases import ours

# The reader sets 32 bytes aside for each cell of the rectangle, filled or not.
_MOST_EMPTY_CELLS = 20_000_000
_LOADS_MERGES_ON_REQUEST = hasattr(python_calamine, "MergedCellsNotLoaded")  # from 0.12 on


def worksheets(path: Path, limits: Limits) -> Iterator[list[list[str]]]:
    """Each visible sheet's cells as trimmed text, from cell A1 on."""
    limits.check_file(path.stat().st_size)
    try:
        cleaned, outlines, is_ods = _looked_over(path, limits)
        with path.open("rb") as file:
            workbook = CalamineWorkbook.from_filelike(cleaned or file)
        options: dict[str, Any] = (
            {"load_merged_cells": not is_ods} if _LOADS_MERGES_ON_REQUEST else {}
        )
        for index, about in enumerate(workbook.sheets_metadata):
            if about.visible != SheetVisibleEnum.Visible:
                continue
            sheet = workbook.get_sheet_by_index(index, **options)
            limits.check_shape(0, sheet.width * sheet.height)
            rows, outline = _rows(sheet), outlines.get(about.name, Outline())
            for row, column in outline.uncomputed:
                _put(rows, row, column, UncomputedCell("0"))
            # A cell merged downwards holds for each of its rows.
            merged = outline.merged if is_ods else sheet.merged_cell_ranges or []
            for (top, left), (bottom, _) in merged:
                for row in range(top + 1, min(bottom + 1, len(rows))):
                    if rows[row] and left < len(rows[top]):
                        _put(rows, row, left, rows[top][left])
            yield rows
    except (CalamineError, zipfile.BadZipFile, zlib.error, ParseError, KeyError):
        raise RecordingError(
            "It cannot be opened as a workbook: it is cut off, damaged or protected by a"
            " password. Restore it from a backup, or save it without the password."
        ) from None


def _looked_over(path: Path, limits: Limits) -> tuple[io.BytesIO | None, dict[str, Outline], bool]:
    """A copy to read in its place, if it needs one; its sheets' outlines; whether it is .ods."""
    if not zipfile.is_zipfile(path):
        return None, {}, False
    with zipfile.ZipFile(path) as archive:
        limits.check_decompressed(sum(entry.file_size for entry in archive.infolist()))
        limits.check_shape(early_width(archive), 0)
        cleaned, names = without_blank_cells(archive), archive.namelist()
        outlines = dict(ods_outlines(archive)) if "content.xml" in names else {}
        if "xl/workbook.xml" in names:
            outlines = dict(xlsx_outlines(zipfile.ZipFile(cleaned) if cleaned else archive))
    for outline in outlines.values():
        n_cells = outline.n_rows * outline.n_columns
        if n_cells - outline.n_filled > max(_MOST_EMPTY_CELLS, outline.n_filled):
            raise RecordingError(
                "A cell lies far from its table: the worksheet reaches to {column}{row}, but only"
                " {n:,} cells are filled. Delete what is in column {column} or row {row}.",
                column=ours(xl_col_to_name(outline.n_columns - 1)),
                row=outline.n_rows,
                n=outline.n_filled,
            )
        limits.check_shape(0, n_cells)
    if cleaned:
        cleaned.seek(0)
    return cleaned, outlines, "content.xml" in names


def _rows(sheet: CalamineSheet) -> list[list[str]]:
    """An empty row has no cells, so that a note far below the table costs little."""
    if sheet.start is None:
        return []
    margin = [""] * sheet.start[1]
    empty: list[str] = []
    return [
        [*margin, *map(cell_text, row)] if row.count("") < len(row) else empty
        for row in sheet.iter_rows()
    ]


def _put(rows: list[list[str]], row: int, column: int, cell: str) -> None:
    rows += [[]] * (row + 1 - len(rows))
    if column >= len(rows[row]):
        rows[row] = rows[row] + [""] * (column + 1 - len(rows[row]))
    rows[row][column] = cell
