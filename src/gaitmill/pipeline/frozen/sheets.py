"""A sheet for a frozen study: without its names, birth dates, addresses and record numbers."""

import csv
import io
from collections.abc import Collection
from pathlib import Path

from gaitmill.archive.personal import LEFT_OUT, personal_columns
from gaitmill.archive.roster import Covariate
from gaitmill.archive.sheet_warnings import KEY_COLUMNS
from gaitmill.formats.sheets.sheet import Sheet, as_cell, read_sheet


def impersonal_copy(
    path: Path,
    key: str | int | None,
    encoding: str | None,
    shown: Collection[str],
    personal: Collection[str],
) -> tuple[str, bytes]:
    """Its name and bytes. `key` is the column that names its rows, or its position from 1.

    `shown` are the columns that the results hold, and `personal` those that they leave out.
    """
    sheet = read_sheet(path, *([key] if isinstance(key, str) else []), encoding=encoding)
    own_key = sheet.columns[key - 1] if isinstance(key, int) else key or "subject"
    keys = {sheet.find(name) for name in (own_key, *KEY_COLUMNS)}
    # A column may be filled only for people who have no recording yet.
    unshown = {*personal, *_personal_in(sheet)}.difference(shown)
    hidden = {name for name in sheet.columns if name.lower() in unshown} - keys
    if sheet.delimiter and not hidden:
        return path.name, path.read_bytes()
    text = io.StringIO()  # A workbook's other worksheets stay behind too.
    writer = csv.writer(text, delimiter=sheet.delimiter if sheet.delimiter in (";", "\t") else ",")
    writer.writerow(map(as_cell, sheet.columns))
    for row in sheet.rows:
        writer.writerow(
            LEFT_OUT if name in hidden and sheet.text(row, name) else as_cell(row[name] or "")
            for name in sheet.columns
        )
    name = path.name if sheet.delimiter else f"{path.stem}.csv"
    return name, text.getvalue().encode(sheet.code_page or "utf-8-sig")


def _personal_in(sheet: Sheet) -> Collection[str]:
    rows = {
        (str(row.line), "", ""): {
            name.lower(): Covariate(text, None)
            for name in sheet.columns
            if (text := sheet.text(row, name))
        }
        for row in sheet.rows
    }
    return personal_columns(rows).keys()
