"""Reads a user's own segmentation: a row for each cycle, or for each class with its count."""

import re
from collections import defaultdict
from pathlib import Path

import numpy as np

from gaitmill.errors import UsageError
from gaitmill.formats.sheets.sheet import Row, Sheet, read_sheet
from gaitmill.methods.cycles.agreement import Labels

LegKey = tuple[str, str]  # recording and side
_SIDES = {"left": "left", "l": "left", "right": "right", "r": "right"}


def read_labels(path: Path) -> dict[LegKey, Labels | dict[str, int]]:
    sheet = read_sheet(path, "recording", "side")
    timed = sheet.find("start_s")
    if not timed and not (sheet.find("class") and sheet.find("n_cycles")):
        raise UsageError(
            f"{path} needs the column `start_s`, with a row for each cycle, or `class` and"
            " `n_cycles`, with a row for each class"
        )
    legs: dict[LegKey, list[Row]] = defaultdict(list)
    for row in sheet.rows:
        recording, side = sheet.text(row, "recording"), sheet.text(row, "side") or ""
        if not recording or side.lower() not in _SIDES:
            raise sheet.error(row, "give the recording, and the side as left or right")
        if not (sheet.find("excluded") and sheet.text(row, "excluded")):
            legs[recording.replace("\\", "/"), _SIDES[side.lower()]].append(row)
    if not legs:
        raise UsageError(f"{path} labels no cycle. Add a row for each")
    return {leg: (_cycles if timed else _counts)(sheet, rows) for leg, rows in legs.items()}


def _cycles(sheet: Sheet, rows: list[Row]) -> Labels:
    rows = sorted(rows, key=lambda row: _amount(sheet, row, "start_s"))
    start_s = np.array([_amount(sheet, row, "start_s") for row in rows])
    to_next_s = np.diff(start_s, append=np.nan)
    if (to_next_s == 0).any():
        raise sheet.error(rows[int((to_next_s == 0).argmax()) + 1], "this cycle is listed twice")
    if sheet.find("duration_s"):
        duration_s = np.array([sheet.number(row, "duration_s") for row in rows], dtype=np.float64)
    else:
        # The next label ends a cycle, unless some cycles between the two were left unlabelled.
        usual_s = np.median(to_next_s[:-1]) if len(rows) > 1 else 0
        duration_s = np.where(to_next_s < 1.5 * usual_s, to_next_s, np.nan)
    return Labels(start_s, duration_s, tuple(_class(sheet, row) for row in rows))


def _counts(sheet: Sheet, rows: list[Row]) -> dict[str, int]:
    counts = {}
    for row in rows:
        name, count = _class(sheet, row), _amount(sheet, row, "n_cycles")
        if name is None or name in counts or count % 1:
            raise sheet.error(row, "give each class of a leg once, with a whole number of cycles")
        counts[name] = int(count)
    return counts


def _amount(sheet: Sheet, row: Row, column: str) -> float:
    value = sheet.number(row, column)
    if value is None or value < 0:
        raise sheet.error(row, f"`{column}` must be a number, 0 or more")
    return value


def _class(sheet: Sheet, row: Row) -> str | None:
    name = sheet.text(row, "class") if sheet.find("class") else None
    if name and not re.fullmatch("[HFPS]+", name.upper()):
        raise sheet.error(row, f"the class {name!r} must be letters from H, F, P and S")
    return name.upper() if name else None
