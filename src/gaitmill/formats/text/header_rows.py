"""Rows of a header that are neither plain names nor plain units."""

import re
from collections.abc import Sequence
from itertools import pairwise, zip_longest

from gaitmill.formats.text.cell_values import decimal_mark, kind_of, parse_number
from gaitmill.formats.text.cells import Row
from gaitmill.formats.units import split_unit

_TIME = re.compile(r"(?<![a-z])(time|zeit|tempo|temps|tiempo|tijd)|^x ?\[s\]", re.IGNORECASE)
_RATE_OR_PERIOD = re.compile(r"(\d+(?:[.,]\d+)?(?:e[-+]?\d+)?) ?(hz|s)", re.IGNORECASE)
_IN_BRACKETS = re.compile(r".*\[[^\[\]]+\]")
_FEWEST_NUMBERED = 3
_APDM_QUANTITIES = {"Accelerometer": "Acceleration", "Gyroscope": "Angular Velocity"}


def is_time(name: str) -> bool:
    return _TIME.search(name) is not None


def numbers_cells(row: Row, n_columns: int) -> bool:
    """Whether it is like `time 1 2 3 1 2 3`: a few names, then cells counted from 0 or 1."""
    filled = [cell for cell in row if cell]
    n_names = next((at for at, cell in enumerate(filled) if kind_of(cell) != "text"), len(filled))
    cells = filled[n_names:]
    if not n_names or len(cells) < _FEWEST_NUMBERED or len(filled) < n_columns:
        return False
    if cells[:3] not in (["0", "1", "2"], ["1", "2", "3"]) or not all(map(str.isdecimal, cells)):
        return False
    counts = list(map(int, cells))
    is_counted = all(b in (a + 1, counts[0]) for a, b in pairwise(counts))
    # A title such as `Channel,1,2,3` may stand above or below the names.
    return is_counted and any(map(is_time, filled[:n_names]))


def column_rates(rows: Sequence[Row]) -> tuple[list[Row], tuple[float | None, ...]]:
    """The rows without the last ones that give each column's rate or period, and those rates."""
    kept = list(rows)
    rates: tuple[float | None, ...] = ()
    while len(kept) > 1 and all(_RATE_OR_PERIOD.fullmatch(cell) for cell in kept[-1] if cell):
        found = [_RATE_OR_PERIOD.fullmatch(cell) for cell in kept.pop()]
        if all(each[2].lower() == "hz" for each in found if each):
            rates = tuple(float(each[1].replace(",", ".")) if each else None for each in found)
    return (kept, rates) if rates else (list(rows), ())


def names_over_quantities(above: Row, below: Row) -> Row | None:
    """Names from sensors that stand over `Force[N]` or `[g]`, with none over `Time[s]`."""
    pairs = list(zip(above + [""] * len(below), below, strict=False))
    pairs = pairs[: max((at + 1 for at, (_, lower) in enumerate(pairs) if lower), default=0)]
    sensors = [upper for upper, _ in pairs if upper]
    quantities = [split_unit(lower)[0] for upper, lower in pairs if upper and lower[:1] != "["]
    if (
        all(
            _IN_BRACKETS.fullmatch(lower) and bool(upper) != is_time(lower)
            for upper, lower in pairs
        )
        and 0 < len(set(sensors)) == len(sensors) < len(pairs)
        and len(set(quantities)) <= 1
    ):
        return [upper or lower for upper, lower in pairs]
    return None


def labelled_blocks(rows: Sequence[Row]) -> Row | None:
    """Names from APDM's rows of sensors, quantities and axes, as its one-row export has them."""
    if len(rows) < 3 or not rows[-3][0].startswith("Format=") or rows[-2][0] != "Time":
        return None
    names, label, quantity = ["Time"], "", ""
    for at, (middle, axis) in enumerate(list(zip_longest(*rows[-2:], fillvalue=""))[1:], 1):
        if middle == "Accelerometer":  # a block starts; its label stands three cells on
            label = "".join(rows[-3][at + 3 : at + 4]) or "".join(rows[-3][at : at + 1])
        quantity = _APDM_QUANTITIES.get(middle, middle) or quantity
        names.append("/".join(filter(None, (label, quantity, axis))) if middle or axis else "")
    return names


def described_signal(rows: Sequence[Row]) -> tuple[Row, Row, tuple[float, ...]] | None:
    """Names, units and rate of `time,value` under a record of its signal, as zebris writes it."""
    if len(rows) < 3 or rows[-1][:2] != ["time", "value"]:
        return None
    record = dict(zip(rows[-3], rows[-2], strict=False))
    if not {"name", "time_units", "units"} <= record.keys():
        return None
    frequency = record.get("frequency", "")
    rate_hz = parse_number(frequency, decimal_mark([frequency]) or ".")
    rates_hz = (rate_hz,) if rate_hz and rate_hz > 0 else ()
    return ["time", record["name"]], [record["time_units"], record["units"]], rates_hz
