"""A workbook's cell as text."""

import datetime


class NumberCell(str):
    """What the workbook holds as a number, so that its point is a decimal point for certain."""


def cell_text(cell: object) -> str:
    if isinstance(cell, float):
        return NumberCell(repr(cell).removesuffix(".0"))
    if isinstance(cell, datetime.timedelta):
        minutes, seconds = divmod(cell.total_seconds(), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:09.6f}"
    return str(cell).strip()
