"""A table with a row for each frame and three columns for each marker, whoever wrote it."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from gaitmill.errors import RecordingError
from gaitmill.formats.clocks.garbled import unwritten
from gaitmill.formats.guards import damaged
from gaitmill.formats.limits import Limits
from gaitmill.formats.marker_tables.frames import frame_clock
from gaitmill.formats.mocap import (
    ANGLE_LABEL,
    KINETIC_LABEL,
    LARGEST_NUMBER,
    StoredEvent,
    gait_events,
    length_unit,
    zeros_as_gaps,
)
from gaitmill.formats.raw import Channel, RawFile
from gaitmill.formats.subjects import one_subject
from gaitmill.formats.text.body import read_body
from gaitmill.formats.text.cell_values import kind_of
from gaitmill.formats.text.cells import SPACES, split_cells
from gaitmill.formats.text.decoding import read_text
from gaitmill.formats.text.sniffing import known_shape
from gaitmill.signals import Finding, Floats, ForcePlate

_UNIT_NAMES = {"mil": "mm", "cen": "cm", "dec": "dm", "met": "m", "inc": "in"}
_UNIT_NAMES |= {"fee": "ft", "foo": "ft"}


class Lines:
    """A file's lines. A spreadsheet may have changed the delimiter and padded them."""

    def __init__(
        self, path: Path, limits: Limits, header: str, lacking: RecordingError | None = None
    ) -> None:
        """`header` is how the line of the columns' names, or another with several cells, starts."""
        text = read_text(path, limits)
        self.findings: list[Finding] = []  # about the rows that were read
        self._limits = limits
        self.ends_whole = text.endswith(("\n", "\r"))
        self.lines = text.splitlines()
        self.header = self.find(header)
        if self.header < 0:
            raise lacking or damaged("It is cut off within its header")
        self.delimiter = max("\t;,", key=self.lines[self.header].count)

    def find(self, pattern: str, start: int = 0) -> int:
        regex = re.compile(rf'[ "]*(?:{pattern})', re.IGNORECASE)
        return next((at for at in range(start, len(self.lines)) if regex.match(self.lines[at])), -1)

    def filled(self, start: int = 0) -> list[int]:
        return [at for at in range(start, len(self.lines)) if self.lines[at].strip(' \t;,"')]

    def cells(self, at: int) -> list[str]:
        rows = split_cells(self.lines[at], self.delimiter) if 0 <= at < len(self.lines) else []
        return list(rows[0]) if rows else []

    def numbers(self, start: int, columns: Sequence[int], stop: int | None = None) -> Floats:
        """The rows from that line on; NaN in the columns that are not asked for."""
        lines = self.lines[:stop] + [""] * (self.ends_whole or stop is not None)
        filled = (line for line in lines[start:] if line.strip(" \t;,"))
        if not (first := next(filled, "")):
            raise damaged("It holds no frames")
        self._limits.check_shape(len(columns) // 3, len(columns) * (len(lines) - start))
        delimiter = self.delimiter if self.delimiter in first else SPACES
        shape = known_shape(lines, start, delimiter, set(columns))
        text = "\n".join(lines[start:]).encode()
        values, findings = read_body(shape, iter([text]), set(columns), len(lines), self._limits)
        self.findings += findings
        table = np.full(
            (max(columns, default=0) + 1, max(map(len, values.values()), default=0)), np.nan
        )
        for at, column in values.items():
            table[at] = column
        return table.T

    def all_numbers(self, start: int, width: int, stop: int | None = None) -> Floats:
        """Where the header names every column, so that a further number shows shifted cells."""
        for at, line in enumerate(self.lines[start:stop], start):
            is_long = line.rstrip(self.delimiter).count(self.delimiter) >= width
            if is_long and "number" in map(kind_of, self.cells(at)[width:]):
                raise RecordingError(
                    "Line {line:,} has more cells than the header, as when decimal commas stand"
                    " between commas. Correct it, or export the file with tabs.",
                    line=at + 1,
                )
        rows = self.numbers(start, range(width), stop)
        return np.where(np.abs(rows) < LARGEST_NUMBER, rows, np.nan)

    def table(self, start: int, columns: "Columns", stop: int | None = None) -> "Table":
        rows = self.numbers(start, columns.used, stop)
        return Table(rows, columns, self.findings)


@dataclass(frozen=True)
class Columns:
    """What a header says. Columns count from 0."""

    points: Sequence[tuple[str, int]]  # each label, with the first of its three columns
    unit: str = ""
    rate_hz: float | None = None
    frame: int | None = None
    time: int | None = None  # in seconds
    angles: Mapping[str, int] = field(default_factory=dict)  # of one column, in degrees
    others: Sequence[int] = ()  # more columns that the reader needs
    timed_on_arrival: bool = False  # so that the frame numbers alone place the rows

    @property
    def used(self) -> list[int]:
        points = (first + axis for _, first in self.points for axis in range(3))
        clocks = (at for at in (self.frame, self.time) if at is not None)
        return sorted({*points, *clocks, *self.angles.values(), *self.others})


class Table:
    """The rows on an even clock, with NaN for a frame that is left out."""

    def __init__(self, rows: Floats, columns: Columns, findings: Sequence[Finding] = ()) -> None:
        rows = np.where(np.abs(rows) < LARGEST_NUMBER, rows, np.nan)
        rows[unwritten(rows.T)] = np.nan
        for label, at in columns.points:  # before any resampling could blend the zeros in
            is_angle = bool(ANGLE_LABEL.search(label))
            rows[:, at : at + 3] = zeros_as_gaps(rows[:, at : at + 3], angle=is_angle)
        if angles := list(columns.angles.values()):  # A model writes 0 for all where it failed.
            rows[:, angles] = zeros_as_gaps(rows[:, angles], angle=True)
        frames, times_s = (
            None if at is None else rows[:, at] for at in (columns.frame, columns.time)
        )
        clock, self.doubted_rate = frame_clock(
            rows, frames, times_s, columns.rate_hz, timed_on_arrival=columns.timed_on_arrival
        )
        self.columns = columns
        self.findings = [*findings, *clock.findings]
        self.rate_hz = clock.rate_hz if clock.rate_hz > 0 else None
        self.zero_s = clock.start_s
        self.values = clock.place(rows, smooth=True)

    def check_count(self, declared: float | None) -> None:
        if declared and len(self.values) == 1 < declared:  # which would pass for a static trial
            raise damaged("It is cut off after its first frame")
        if declared and len(self.values) < declared - 1:
            counts = {"declared": int(declared), "found": len(self.values)}
            self.findings.append(Finding("rows_missing", counts))

    def raw_file(
        self, name: str, events: Sequence[StoredEvent] = (), plates: Sequence[ForcePlate] = ()
    ) -> RawFile:
        """`events` count from the first row."""
        points = {
            (label, at): self.values[:, at : at + 3].copy()
            for label, at in self.columns.points
            if not KINETIC_LABEL.search(label)
        }
        unit = self.columns.unit.strip().lower()
        unit = _UNIT_NAMES.get(unit[:3], unit)
        markers = [each for (label, _), each in points.items() if not ANGLE_LABEL.search(label)]
        unit = length_unit(unit, markers, self.findings)
        channels = [
            Channel(label, values, self.rate_hz, "deg", kind="angle")
            if ANGLE_LABEL.search(label)
            else Channel(label, values, self.rate_hz, unit, kind="marker")
            for (label, _), values in points.items()
        ]
        channels += [
            Channel(label, self.values[:, at].copy(), self.rate_hz, "deg", kind="angle")
            for label, at in self.columns.angles.items()
        ]
        channels, others = one_subject(channels, events, self.findings)
        duration_s = len(self.values) / self.rate_hz if self.rate_hz else 0.0
        found = gait_events(events, others, duration_s) if duration_s else ()
        raw = RawFile(name, tuple(channels), found, tuple(plates), tuple(self.findings))
        return replace(raw, doubted_rate=self.doubted_rate)


def triplets(names: Sequence[str], before_axis: str) -> list[tuple[str, int]]:
    """The points of columns named such as `LHEE X`, `LHEE Y` and `LHEE Z`."""
    found = [re.fullmatch(rf"(.+?){before_axis}([xyz])", name, re.IGNORECASE) for name in names]
    parts = [(each[1], each[2].lower()) if each else ("", "") for each in found]
    return [
        (label, at)
        for at, (label, _) in enumerate(parts)
        if parts[at : at + 3] == [(label, axis) for axis in "xyz"]
    ]


def column_of(names: Sequence[str], pattern: str) -> int | None:
    return next((at for at, x in enumerate(names) if re.fullmatch(pattern, x, re.IGNORECASE)), None)


def number(text: str | None) -> float | None:
    """The number that a header's value starts with."""
    found = re.match(r"\s*(\d+(?:[.,]\d+)?)", text or "")
    return float(found[1].replace(",", ".")) if found else None
