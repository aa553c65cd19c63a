"""A table with a row for each frame and three columns for each marker, whoever wrote it."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from gaitmill.formats.guards import damaged
from gaitmill.formats.limits import Limits
from gaitmill.formats.mocap import (
    ANGLE_LABEL,
    KINETIC_LABEL,
    METRES,
    StoredEvent,
    gait_events,
    length_unit_by_size,
    parse_numbers,
    zeros_as_gaps,
)
from gaitmill.formats.raw import Channel, RawFile
from gaitmill.formats.subjects import one_subject
from gaitmill.formats.text.cells import split_cells
from gaitmill.formats.text.decoding import read_text
from gaitmill.signals import Finding, Floats, ForcePlate, Ints

_RATES_HZ = (10.0, 1e4)  # of cameras
_RATE_TOLERANCE = 0.01  # two statements of one rate may differ by rounding
_TIME_ROUNDING_S = 0.01  # the coarsest that exports print
_MOST_FRAMES_PER_ROW = 100  # rows may be missing, but a number this far out is a damaged one
_UNIT_NAMES = {"mil": "mm", "cen": "cm", "dec": "dm", "met": "m", "inc": "in"}


class Lines:
    """A file's lines. A spreadsheet may have changed the delimiter and padded them."""

    def __init__(self, path: Path, limits: Limits, header: str) -> None:
        """`header` is how the line of the columns' names, or another with several cells, starts."""
        text = read_text(path, limits)
        self._limits = limits
        self._ends_whole = text.endswith(("\n", "\r"))
        self.lines = text.splitlines()
        self.header = self.find(header)
        if self.header < 0:
            raise damaged("It is cut off within its header")
        self.delimiter = max("\t;,", key=self.lines[self.header].count)

    def find(self, pattern: str, start: int = 0) -> int:
        regex = re.compile(rf'[ "]*(?:{pattern})', re.IGNORECASE)
        return next((at for at in range(start, len(self.lines)) if regex.match(self.lines[at])), -1)

    def cells(self, at: int) -> list[str]:
        rows = split_cells(self.lines[at], self.delimiter) if 0 <= at < len(self.lines) else []
        return list(rows[0]) if rows else []

    def numbers(self, start: int, columns: Sequence[int], stop: int | None = None) -> Floats:
        """The rows from that line on; NaN in the columns that are not asked for."""
        lines = [line for line in self.lines[start:stop] if line.strip(" \t;,")]
        if len(lines) < 2:
            raise damaged("It holds fewer than two frames")
        width = max(columns, default=0) + 1
        self._limits.check_shape(len(columns) // 3, width * len(lines))
        delimiter = self.delimiter if self.delimiter in lines[0] else None
        last, before = (len(line.split(delimiter)) for line in (lines[-1], lines[-2]))
        if stop is None and not self._ends_whole and last < min(before, width):
            raise damaged("It is cut off in its last row")
        table = np.full((len(lines), width), np.nan)
        try:
            found = np.loadtxt(lines, delimiter=delimiter, usecols=columns, comments=None, ndmin=2)
        except ValueError:  # gaps, decimal commas or short rows
            split = (line.split(delimiter) for line in lines)
            rows = [
                [row[at].strip(' "') if at < len(row) else "" for at in columns] for row in split
            ]
            found = parse_numbers(rows, len(columns))
        table[:, columns] = np.where(np.isfinite(found), found, np.nan)
        return table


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

    @property
    def used(self) -> list[int]:
        points = (first + axis for _, first in self.points for axis in range(3))
        clocks = (at for at in (self.frame, self.time) if at is not None)
        return sorted({*points, *clocks, *self.angles.values(), *self.others})


class Table:
    """The rows on an even clock, with NaN for a frame that is left out."""

    def __init__(self, rows: Floats, columns: Columns) -> None:
        self.columns = columns
        self.findings: list[Finding] = []
        self.doubted_rate: tuple[float, Finding] | None = None
        frames, times_s = (
            None if at is None else rows[:, at] for at in (columns.frame, columns.time)
        )
        samples = _sample_numbers(frames, times_s, len(rows))
        self.rate_hz = self._rate_hz(samples, times_s)
        self.first_frame = float(np.nan_to_num(frames[0])) if frames is not None else 1.0
        self.zero_s = float(np.nan_to_num(times_s[0])) if times_s is not None else 0.0
        self.values = np.full((samples[-1] + 1, rows.shape[1]), np.nan)
        self.values[samples] = rows

    def _rate_hz(self, samples: Ints, times_s: Floats | None) -> float | None:
        stated = self.columns.rate_hz
        stated = stated if stated and _RATES_HZ[0] <= stated <= _RATES_HZ[1] else None
        span_s = float(times_s[-1] - times_s[0]) if times_s is not None else 0.0
        if not span_s > 0 or not _RATES_HZ[0] <= samples[-1] / span_s <= _RATES_HZ[1]:
            return stated
        by_time = float(samples[-1] / span_s)
        if not stated:
            return by_time
        if abs(samples[-1] / stated - span_s) <= _RATE_TOLERANCE * span_s + _TIME_ROUNDING_S:
            return stated
        rates = {"stated_hz": stated, "used_hz": by_time}
        self.doubted_rate = by_time, Finding("rate_mismatch", rates, case="header")
        return by_time

    def check_count(self, declared: float | None) -> None:
        if declared and len(self.values) < declared - 1:
            counts = {"declared": int(declared), "found": len(self.values)}
            self.findings.append(Finding("rows_missing", counts))

    def raw_file(
        self, name: str, events: Sequence[StoredEvent] = (), plates: Sequence[ForcePlate] = ()
    ) -> RawFile:
        """`events` count from the first row."""
        points = {
            (label, at): zeros_as_gaps(
                self.values[:, at : at + 3].copy(), angle=bool(ANGLE_LABEL.search(label))
            )
            for label, at in self.columns.points
            if not KINETIC_LABEL.search(label)
        }
        unit = self.columns.unit.strip().lower()
        unit = _UNIT_NAMES.get(unit[:3], unit)
        if unit not in METRES:
            markers = [each for (label, _), each in points.items() if not ANGLE_LABEL.search(label)]
            unit = length_unit_by_size(markers, self.findings)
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


def _sample_numbers(frames: Floats | None, times_s: Floats | None, n_rows: int) -> Ints:
    """From 0. By the frame numbers; else by the times, where they are exact enough."""
    if frames is not None and np.ptp(np.nan_to_num(frames)):
        steps = np.rint(np.diff(frames))
        if not (steps >= 1).all() or steps.sum() > _MOST_FRAMES_PER_ROW * n_rows:
            raise damaged("Its frame numbers are missing or out of order")
        whole = steps.astype(np.int64)
        return np.concatenate([[0], np.cumsum(whole // np.gcd.reduce(whole))])
    if times_s is not None and (steps := np.diff(times_s)).min() > 0:
        usual = np.median(steps)
        # A step is a gap only if rounding and jitter cannot explain it.
        steps = np.where(steps > 2 * usual + _TIME_ROUNDING_S / 10, np.rint(steps / usual), 1)
        if steps.sum() <= _MOST_FRAMES_PER_ROW * n_rows:
            return np.concatenate([[0], np.cumsum(steps.astype(np.int64))])
    return np.arange(n_rows)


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
