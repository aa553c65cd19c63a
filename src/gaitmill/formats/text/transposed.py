"""A table with a row for each channel, as one with a column for each."""

import re
from collections.abc import Iterable
from itertools import islice, zip_longest

from gaitmill.errors import RecordingError
from gaitmill.formats.guards import damaged
from gaitmill.formats.text.cell_values import kind_of
from gaitmill.formats.text.cells import SPACES, split_cells
from gaitmill.formats.text.header_rows import is_time

_FEWEST_SAMPLES = 202  # a shorter row may be a cycle from 0 to 100 %
_CELLS_JUDGED = 20
_MOST_CHARACTERS = 20_000_000  # turning more takes a gigabyte
_TITLE_LINES = 50
_SIGNAL = re.compile(r"^(t$|left|right)|[ ._][xyz]$", re.IGNORECASE)
_LINE = re.compile(r"[^\r\n]*(?:\r\n?|\n|\Z)")


def upright(start: str, later: Iterable[str], most_channels: int) -> tuple[str, Iterable[str]]:
    """A table's blocks of text, turned if the rows start with names and go on with samples."""
    lines = [line.strip() for line in _first_lines(start)]
    first = next((at for at, line in enumerate(lines) if len(line) > 2 * _FEWEST_SAMPLES), None)
    if first is None:
        return start, later
    delimiter = next((each for each in "\t;|," if each in lines[first][:100]), SPACES)
    n_samples = lines[first].count(delimiter)
    if n_samples < _FEWEST_SAMPLES:
        return start, later
    rows = [_opening(line, delimiter) for line in lines[first:] if line.strip(delimiter)]
    if any(kind_of(cell) == "text" for row in rows for cell in row[2:]):
        return start, later
    labels = [row[0] for row in rows if kind_of(row[0]) in ("text", "missing")]
    if len(labels) < len(rows) or not any(map(_names_signal, labels)):
        if n_samples >= most_channels and start.count("\n") < _TITLE_LINES:
            raise _transposed()
        return start, later
    for block in later:
        if len(start := start + block) > _MOST_CHARACTERS:
            raise _transposed()
    lines = start.splitlines()
    channels = [row for row in split_cells("\n".join(lines[first:]), delimiter) if any(row)]
    if not start.endswith(("\n", "\r")) and len(channels[-1]) < len(channels[0]):
        raise damaged("It is cut off in its last row")
    between = "\t" if delimiter in (",", SPACES) else delimiter
    samples = map(between.join, zip_longest(*channels, fillvalue=""))
    return "\n".join([*lines[:first], *samples, ""]), ()


def _first_lines(start: str) -> list[str]:
    return [each[0] for each in islice(_LINE.finditer(start), _TITLE_LINES)]


def _opening(line: str, delimiter: str) -> list[str]:
    cells = line.split(None if delimiter == SPACES else delimiter, _CELLS_JUDGED)
    return split_cells(delimiter.join(cells[:_CELLS_JUDGED]), delimiter)[0][:-1] or [""]


def _names_signal(label: str) -> bool:
    return is_time(label) or _SIGNAL.search(label) is not None


def _transposed() -> RecordingError:
    return RecordingError(
        "It seems to be transposed, with a row for each channel. Save it with one column a channel."
        " If its columns are channels after all, raise `input.limits.channels`."
    )
