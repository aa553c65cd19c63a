"""Excel and OpenDocument workbooks to rows of cells."""

import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, SheetVisibleEnum

from gaitmill.errors import RecordingError
from gaitmill.formats.excel.cells import cell_text
from gaitmill.formats.excel.stray_cells import without_blank_cells
from gaitmill.formats.limits import Limits


def worksheets(path: Path, limits: Limits) -> Iterator[list[list[str]]]:
    """Each visible sheet's cells as trimmed text, from cell A1 on."""
    limits.check_file(path.stat().st_size)
    try:
        cleaned = None
        if zipfile.is_zipfile(path):
            with zipfile.ZipFile(path) as archive:
                limits.check_decompressed(sum(entry.file_size for entry in archive.infolist()))
                cleaned = without_blank_cells(archive)
        with path.open("rb") as file:
            workbook = CalamineWorkbook.from_filelike(cleaned or file)
        for index, about in enumerate(workbook.sheets_metadata):
            if about.visible != SheetVisibleEnum.Visible:
                continue
            sheet = workbook.get_sheet_by_index(index)
            limits.check_shape(sheet.width, sheet.width * sheet.height)
            rows = _rows(sheet)
            # A cell merged downwards holds for each of its rows.
            for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
                for row in filter(None, rows[top + 1 : bottom + 1]):
                    row[left : left + 1] = rows[top][left : left + 1]
            yield rows
    except (CalamineError, zipfile.BadZipFile, zlib.error):
        raise RecordingError(
            "It cannot be opened as a workbook: it is cut off, damaged or protected by a"
            " password. Restore it from a backup, or save it without the password."
        ) from None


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
