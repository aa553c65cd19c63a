"""A grid of cells for each frame, kept as the load on each row across the foot."""

import re
from collections.abc import Sequence

import numpy as np

from gaitmill.errors import NotARecordingError
from gaitmill.formats.guards import damaged
from gaitmill.signals import Floats, Side

_LEAST_LENGTH_TO_WIDTH = 1.8  # an insole's is about 2.8
_FRAMES_AT_ONCE = 500


class Grid:
    """Collects frames as text, and parses them a few hundred at a time to bound the memory."""

    def __init__(self, n_rows: int, n_columns: int, delimiter: str) -> None:
        self.n_rows, self.n_columns, self._delimiter = n_rows, n_columns, delimiter
        self._lines: list[str] = []
        self._sums: list[Floats] = []
        self._has_cell = np.zeros((n_rows, n_columns), bool)

    def add(self, lines: Sequence[str]) -> None:
        self._lines += lines
        if len(self._lines) >= _FRAMES_AT_ONCE * self.n_rows:
            self._parse()

    def rows(self) -> Floats:
        """Of shape (frames, rows), along the grid's longer side."""
        self._parse()
        if not self._sums:
            raise damaged("It holds no whole frame of pressures")
        return np.concatenate(self._sums)

    def check_is_insole(self) -> None:
        width, length = sorted(int(self._has_cell.any(axis=axis).sum()) for axis in (0, 1))
        if length < _LEAST_LENGTH_TO_WIDTH * width:
            raise NotARecordingError("It is a pressure mat or pad. Only insoles are read.")

    def _parse(self) -> None:
        if not self._lines:
            return
        text = "\n".join(self._lines).replace("B", "nan")  # Tekscan's mark for no cell
        try:
            if self._delimiter != ",":
                text = text.replace(",", ".")
            elif '"' in text:
                text = re.sub(r'"(-?\d+),(\d+)"', r"\1.\2", text)
            cells = np.loadtxt(
                text.replace('"', "").split("\n"),
                delimiter=self._delimiter,
                usecols=range(self.n_columns),
                ndmin=2,
            ).reshape(-1, self.n_rows, self.n_columns)
        except ValueError:
            raise damaged("A frame is not the grid of numbers that its header declares") from None
        self._has_cell |= ~np.isnan(cells).all(axis=0)
        self._sums.append(np.nansum(cells, axis=2 if self.n_rows >= self.n_columns else 1))
        self._lines = []


def delimiter_of(line: str) -> str:
    return next((each for each in ";\t" if each in line), ",")


def channel_name(side: Side | None) -> str:
    return f"{side}_rows" if side else "rows"
