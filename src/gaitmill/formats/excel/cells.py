"""A workbook's cell as text."""

import datetime
import re
from collections.abc import Iterable, Sequence

from gaitmill.errors import RecordingError

_ODS_DURATION = re.compile(r"PT(\d+)H(\d+)M([\d.]+)S")  # as a time from 24:00 on arrives


class NumberCell(str):
    """What the workbook holds as a number, so that its point is a decimal point for certain."""


class UncomputedCell(str):
    """Stands for a formula whose value the workbook does not hold."""


def uncomputed_columns(rows: Iterable[Sequence[str]]) -> set[int]:
    odd = (row for row in rows if UncomputedCell in map(type, row))
    return {at for row in odd for at, cell in enumerate(row) if isinstance(cell, UncomputedCell)}


def uncomputed(names: Sequence[str]) -> RecordingError:
    return RecordingError(
        "The formulas in {n:?column|columns} {names} have no saved values, as when a script wrote"
        " the workbook. Open it in Excel or LibreOffice, recalculate it (Ctrl+Shift+F9 in"
        " LibreOffice) and save it.",
        n=len(names),
        names=[f"`{name}`" for name in names],
    )


def cell_text(cell: object) -> str:
    if isinstance(cell, float):
        return NumberCell(repr(cell).removesuffix(".0"))
    if isinstance(cell, datetime.timedelta):
        minutes, seconds = divmod(cell.total_seconds(), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:09.6f}"
    text = str(cell).strip()
    found = text.startswith("PT") and _ODS_DURATION.fullmatch(text)
    return ":".join(found.groups()) if found else text
