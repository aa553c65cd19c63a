"""Headers that name their columns, or give their rates, elsewhere than in one row of names."""

import re
from collections.abc import Sequence

from gaitmill.formats.text.cells import Row

_NUMBERED = re.compile(
    r"\W*(?P<what>channel|chan|ch|kanal|canal|column|col|spalte)\.? ?#?(?P<number>\d+) *[:=]\s*"
    r"(?:'(?P<quoted>[^']*)'|\"(?P<double>[^\"]*)\"|(?P<bare>[^,;\t]*))",
    re.IGNORECASE,
)
_DIGITALS = re.compile(r"\W*Digitals? ", re.IGNORECASE)  # Biometrics' last column has no number
_UNIT = re.compile(r"\bunits? *[:=] *([^,;\s]+)", re.IGNORECASE)
_RESAMPLED = re.compile(r"\bto (\d+(?:\.\d+)?) samples per second", re.IGNORECASE)
_LIST = re.compile(r"\b(?:columns?|channels|fields)\"? *[:=] *\[?([^\]]+)", re.IGNORECASE)
_IN_NAME = re.compile(r" *\((\d+(?:[.,]\d+)?) ?Hz\)", re.IGNORECASE)
_TRIGNO_FRAME_S = 0.0135  # each holds a whole number of every channel's samples


def numbered_lines(
    lines: Sequence[str], n_columns: int
) -> tuple[Row, Row, tuple[float, ...]] | None:
    """Names, units and rates from a title line for each column, such as `Channel 2: 'Heel', …`."""
    found = [each for line in lines if (each := _NUMBERED.match(line))]
    names = [(each["quoted"] or each["double"] or each["bare"] or "").strip() for each in found]
    names += ["Digitals" for line in lines if _DIGITALS.match(line)]
    numbers = [int(each["number"]) for each in found]
    if not found or len(names) != n_columns or numbers != sorted(set(numbers)):
        return None
    units = [unit[1].rstrip(".") if (unit := _UNIT.search(x.string)) else "" for x in found]
    rates = (float(rate) for line in lines for rate in _RESAMPLED.findall(line))
    return names, units, tuple(dict.fromkeys(rates))


def listed_names(lines: Sequence[str], n_columns: int) -> Row | None:
    """From a title line such as `Columns: time, heel, toe`."""
    for found in (each for line in lines for each in _LIST.finditer(line)):
        names = [each.strip(" \"'") for each in re.split(r"[,;\t]", found[1].strip(",; \t"))]
        if len(names) == n_columns > 1 and all(re.search(r"[^\W\d]", each) for each in names):
            return names
    return None


def rates_in_names(rows: Sequence[Row]) -> tuple[list[Row], tuple[float | None, ...]]:
    """Trigno Discover 1.4 writes `ACC X (148Hz)`. The rows with plain names, and exact rates."""
    found = [_IN_NAME.search(cell) for cell in rows[-1]] if rows else []
    if not any(found) or not any("Trigno" in cell for cell in rows[0]):
        return list(rows), ()
    stated = (each and float(each[1].replace(",", ".")) for each in found)
    rates = tuple(_unrounded(each) if each else None for each in stated)
    return [*rows[:-1], [_IN_NAME.sub("", cell) for cell in rows[-1]]], rates


def _unrounded(rate_hz: float) -> float:
    exact_hz = round(rate_hz * _TRIGNO_FRAME_S) / _TRIGNO_FRAME_S
    return exact_hz if abs(exact_hz - rate_hz) < 1 else rate_hz


def without_side_table(rows: Sequence[Row]) -> list[Row] | None:
    """Trigno Discover 2 lists its event markers beside the signals. None if it has none."""
    starts = (
        at for row in rows for at in range(1, len(row)) if row[at : at + 2] == ["Type", "Name"]
    )
    if not (rows and any("Trigno" in cell for cell in rows[0])):
        return None
    start = next(starts, None)
    return None if start is None else [row[:start] for row in rows]
