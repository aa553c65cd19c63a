"""The lines above a table's data: titles, names and units."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from gaitmill.errors import RecordingError
from gaitmill.formats.rates import stated_rates
from gaitmill.formats.text.cell_values import Kind, kind_of
from gaitmill.formats.text.cells import DELIMITERS, SPACES, Row, split_cells
from gaitmill.formats.text.device_headers import (
    listed_names,
    numbered_lines,
    rates_in_names,
    without_side_table,
)
from gaitmill.formats.text.header_rows import (
    column_rates,
    described_signal,
    labelled_blocks,
    names_over_quantities,
    numbers_cells,
)
from gaitmill.formats.units import is_unit, split_unit
from gaitmill.phrases import ours

_TITLE = re.compile(r"[^:(\[]+:(\s|$)")  # such as "Patient: ..."
_BETWEEN_NAMES = (r"\s*\t\s*|\s{2,}", r"\s+(?![(\[])", r":\s+")
_NOTES = re.compile("note|comment|event|mark|annot|label|trigger", re.IGNORECASE)


@dataclass(frozen=True)
class Header:
    names: tuple[str, ...] | None
    units: tuple[str | None, ...]
    rates_hz: tuple[float, ...] = ()
    column_rates_hz: tuple[float | None, ...] = ()  # where each column states its own
    lines: tuple[str, ...] = ()  # all that stand above the data
    aliases: tuple[str, ...] = ()
    has_side_table: bool = False  # to the right of the named columns, in some of the rows


def read_header(
    lines: Sequence[str], delimiter: str, kinds: Sequence[Kind], sample: Sequence[Row]
) -> Header:
    width = len(kinds)
    n_filled = sum(kind != "missing" for kind in kinds)
    rows = [_cells(line, delimiter, width) for line in lines if re.search(r"[\w°%]", line)]
    beside_table = without_side_table(rows)
    rows, own_rates = column_rates([row for row in beside_table or rows if any(row)])
    rows, own_rates = (rows, own_rates) if own_rates else rates_in_names(rows)
    if beside_table:
        kinds = kinds[: len(rows[-1])]
        n_filled = sum(kind != "missing" for kind in kinds)

    def is_wide(row: Row) -> bool:
        words = [cell for cell in row if cell and kind_of(cell) not in ("number", "clock")]
        is_sentence = delimiter == SPACES and len(row) not in (width - 1, width)
        is_title = row and _TITLE.match(row[0]) and not any(":" in cell for cell in row[1:])
        is_names = len(words) * 2 > n_filled or numbers_cells(row, n_filled)
        return is_names and not (is_sentence or is_title)

    # Notes, or rows too damaged to be taken for data, may stand between header and data.
    last = next((i for i in reversed(range(len(rows))) if is_wide(rows[i])), None)
    rates_hz = () if own_rates else stated_rates(lines)
    numbered = numbered_lines(lines, n_filled)
    if last is None or (numbered and ":" in rows[last][0]):
        names, units, told_hz = numbered or (listed_names(lines, n_filled) or [], [], ())
        padded = tuple((names + [""] * width)[:width]) if names else None
        known = tuple(map(_unit, (units + [""] * width)[:width]))
        return Header(padded, known, told_hz or rates_hz, lines=tuple(lines))
    names, units = rows[last], list[str]()
    above = rows[last - 1] if last else []
    aliases = list[str]()
    if described := described_signal(rows[: last + 1]):
        aliases, (names, units, rates_hz) = names, described
    elif blocks := labelled_blocks(rows[: last + 1]):
        names = blocks
    elif own_rates:  # each sensor's name stands over its first column, above its settings
        sensors = (row for row in reversed(rows[:last]) if row[0] and ":" not in row[0])
        names = _joined(next(sensors, []), names)
    elif numbers_cells(names, n_filled):
        units = rows[last + 1] if last + 1 < len(rows) and _are_units(rows[last + 1]) else []
    elif named := names_over_quantities(above, names):
        names, units = named, names
    elif is_wide(above) and (
        _are_units(names) or (_repeats(names) and not _repeats(above) and all(above[1:width]))
    ):
        names, units = above, names
        if last > 1 and _repeats(names) and _names_groups(rows[last - 2], names):
            names = _joined(rows[last - 2], names)
    elif _repeats(names) and _names_groups(above, names):
        names = _joined(above, names)
    elif last + 1 < len(rows) and _are_units(rows[last + 1]):
        units = rows[last + 1]

    if len(names) == width - 1 and kinds[-1] != "missing" and _has_row_numbers(sample):
        names = ["", *names]
    n_cells = max(i + 1 for i, kind in enumerate(kinds) if kind != "missing")
    if len(names) < n_cells:
        raise _wrong_width(len(names), n_cells, by_commas=delimiter == ",")
    width = max(width, *(i + 1 for i, name in enumerate(names) if name))
    names, units = (names + [""] * width)[:width], (units + [""] * width)[:width]
    about = rates_hz, own_rates, tuple(lines), tuple(aliases), bool(beside_table)
    return Header(tuple(names), tuple(map(_unit, units)), *about)


def _unit(cell: str) -> str | None:
    """From `N`, `[N]` or `Force[N]`."""
    return (split_unit(cell)[1] or cell.strip("[]()")) or None


def _cells(line: str, delimiter: str, width: int) -> Row:
    line = re.sub(r"^(#+|//|%) *(?=[^\W\d])", "", line)
    row = next(iter(split_cells(line, delimiter)), [])
    if delimiter == SPACES and len(row) != width:
        # Names may hold single spaces, or be delimited unlike the data.
        for between in (*_BETWEEN_NAMES, *map(re.escape, DELIMITERS)):
            if len(other := re.split(between, line.strip())) == width:
                return [cell.strip(' ":') for cell in other]
    return row


def _are_units(row: Row) -> bool:
    filled = [cell for cell in row if cell]
    return sum(is_unit(cell) or cell[0] in "[(" for cell in filled) * 2 >= max(len(filled), 1)


def _repeats(row: Row) -> bool:
    filled = [cell for cell in row if cell]
    return len(set(filled)) * 3 <= len(filled) * 2


def _names_groups(above: Row, below: Row) -> bool:
    """Whether a row tells the repeated names below it apart. A title ends before they repeat."""
    if sum(map(bool, above)) < 2 or above[0] in ("#", "%", "//"):
        return False
    first_repeat = next(at for at, name in enumerate(below) if name and name in below[:at])
    joined = [name for name in _joined(above, below) if name]
    return any(above[first_repeat:]) or len(set(joined)) == len(joined)


def _joined(above: Row, below: Row) -> Row:
    """Two rows of names as one. An upper name spans the empty cells after it, as merged ones do."""
    names, group = [], ""
    for upper, lower in zip(above + [""] * len(below), below, strict=False):
        group = upper or group
        names.append(f"{group} {lower}".strip() if lower not in ("", upper) else upper)
    return names


def _has_row_numbers(sample: Sequence[Row]) -> bool:
    return [row[0] for row in sample[:3]] == ["1", "2", "3"]


def check_optional_names(header: Header, width: int) -> None:
    """Names beyond any row's end are for notes, or else show that a name holds the delimiter."""
    names = header.names or ()
    if not all(_NOTES.search(name) for name in names[width:]):
        raise _wrong_width(len(names), width)


def _wrong_width(n_names: int, n_cells: int, *, by_commas: bool = False) -> RecordingError:
    more = ours(". If commas also mark its decimals, save it with semicolons" if by_commas else "")
    return RecordingError(
        "Its header has {n_names} names, but its rows have {n_cells} cells, so the columns cannot"
        " be told apart. Give each column one name{more}.",
        n_names=n_names,
        n_cells=n_cells,
        more=more,
    )
