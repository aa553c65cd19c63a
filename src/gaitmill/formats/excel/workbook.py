"""Excel and OpenDocument workbooks to rows of cells."""

import datetime
import zipfile
from collections.abc import Iterator
from pathlib import Path

from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

from gaitmill.errors import RecordingError
from gaitmill.formats.limits import Limits


def worksheets(path: Path, limits: Limits) -> Iterator[list[list[str]]]:
    """Each visible sheet's cells as trimmed text, from cell A1 on."""
    limits.check_file(path.stat().st_size)
    try:
        if zipfile.is_zipfile(path):
            with zipfile.ZipFile(path) as archive:
                limits.check_decompressed(sum(entry.file_size for entry in archive.infolist()))
        with path.open("rb") as file:
            workbook = CalamineWorkbook.from_filelike(file)
        for index, about in enumerate(workbook.sheets_metadata):
            if about.visible != SheetVisibleEnum.Visible:
                continue
            sheet = workbook.get_sheet_by_index(index)
            limits.check_shape(sheet.width, sheet.width * sheet.height)
            rows = [[_text(cell) for cell in row] for row in sheet.to_python(skip_empty_area=False)]
            # A cell merged downwards holds for each of its rows.
            for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
                for row in rows[top + 1 : bottom + 1]:
                    row[left : left + 1] = rows[top][left : left + 1]
            yield rows
    except (CalamineError, zipfile.BadZipFile):
        raise RecordingError(
            "it cannot be opened as a workbook: it is cut off, damaged or protected by a password."
            " Copy it again, or save it again without a password"
        ) from None


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return repr(cell).removesuffix(".0")
    if isinstance(cell, datetime.timedelta):
        minutes, seconds = divmod(cell.total_seconds(), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:09.6f}"
    return str(cell).strip()
