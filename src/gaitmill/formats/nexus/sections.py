"""The sections of a Vicon Nexus text export, as tables on the capture clock."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from gaitmill.errors import RecordingError
from gaitmill.formats.guards import damaged
from gaitmill.formats.limits import Limits
from gaitmill.formats.marker_tables.table import Lines
from gaitmill.formats.mocap import StoredEvent
from gaitmill.formats.text.cell_values import decimal_mark, parse_number
from gaitmill.formats.text.cells import Row
from gaitmill.signals import Finding, Floats

FRAME = r'Frame"? *[,;\t]'
_FRAME = re.compile(rf'[ "]*{FRAME} *"?Sub', re.IGNORECASE)
_WORDS = re.compile(r'[ "]*[^\W\d]')
# Rows may be missing from a section, but a frame number this far out is a damaged one.
_MOST_FRAMES_PER_ROW = 100

_HIGHEST_RATE_HZ = 1e6  # beyond any device's
_MOST_FRAMES = 1e12  # numbers beyond these two come from a damaged row
_MOST_SUB_FRAMES = 1e6


@dataclass(frozen=True)
class Item:
    """A marker, a model output or a device's output: the columns under one name."""

    name: str
    components: tuple[str, ...]
    units: tuple[str, ...]
    values: Floats  # (samples, components)


@dataclass(frozen=True)
class Section:
    title: str
    rate_hz: float
    start_s: float  # frame 1 is at 0 s
    end_s: float
    last_frame: int
    items: tuple[Item, ...]


def read_sections(file: Lines, limits: Limits) -> tuple[list[Section], list[StoredEvent]]:
    """Sections of frames, and events on the capture clock. Other sections are passed over."""
    sections: list[Section] = []
    events: list[StoredEvent] = []
    n_channels = n_samples = 0
    for block in _blocks(file):
        head = [_cells(file, at) for at in block[:5]]
        if head[0][0].lower() == "events":
            events += _events(file, block)
        elif len(head) > 3 and head[3][0].lower() == "frame":
            n_channels += len(head[3])
            n_samples += len(head[3]) * len(block)
            limits.check_shape(n_channels, n_samples)
            try:
                sections.append(_section(file, block, head, limits))
            except RecordingError as error:
                raise RecordingError(
                    "The section at line {n} cannot be read. {why}", n=block[0] + 1, why=error
                ) from None
        elif any(_FRAME.match(file.lines[at]) for at in block):
            raise RecordingError(
                "The section at line {n} does not start as Nexus writes it: a title, the rate, the"
                " names, and a row that starts with `Frame`. Remove any other lines there.",
                n=block[0] + 1,
            )
        elif block[-1] == len(file.lines) - 1 and not file.ends_whole and block[1:]:
            raise damaged("It is cut off in its last section")
    sections = [section for section in sections if section.items]
    if not sections:
        raise damaged("None of its sections holds any data")
    if sections[-1].last_frame < sections[0].last_frame - 1:
        raise damaged("It is cut off: its last section ends before its first does")
    return sections, events


def _cells(file: Lines, at: int) -> Row:
    """A spreadsheet pads every row to the widest section."""
    row = file.cells(at)
    return row[: max((n for n, cell in enumerate(row, 1) if cell), default=0)] or [""]


def _blocks(file: Lines) -> list[list[int]]:
    """Each section's lines. A title is a lone cell of words, and a note is one above a frame."""
    blocks: list[list[int]] = []
    for at, below in pairwise([*file.filled(), -1]):
        is_lone = _WORDS.match(file.lines[at]) and len(_cells(file, at)) == 1
        if is_lone and not ((row := _cells(file, below))[0].isdigit() and row[1:]):
            blocks.append([at])
        elif blocks:
            blocks[-1].append(at)
    return blocks


def _events(file: Lines, block: Sequence[int]) -> Iterator[StoredEvent]:
    rows = {at: _cells(file, at) for at in block}
    rows = {at: row for at, row in rows.items() if row[3:] and row[0].lower() != "subject"}
    times_s = {at: parse_number(row[3].replace(",", ".")) for at, row in rows.items()}
    if unread := [at + 1 for at, time_s in times_s.items() if time_s is None]:
        values = {"n": len(unread), "n_rows": len(rows), "line": unread[0], "column": 4}
        file.findings.append(Finding("unreadable_cells", values))
    for at, (subject, context, label, *_) in rows.items():
        if (time_s := times_s[at]) is not None:
            yield StoredEvent(subject, context, label, time_s)


def _section(file: Lines, block: Sequence[int], head: Sequence[Row], limits: Limits) -> Section:
    (title,), (rate, *_), names, components, *below = head
    rate_hz = parse_number(rate, decimal_mark([rate]) or ".") or 0.0
    if not 1 <= rate_hz <= _HIGHEST_RATE_HZ:
        raise damaged("There is no rate under the title")
    width = len(components)
    units = below[0] if below and not below[0][0] else []
    lines = block[4 + bool(units) :]
    if not lines or width < 3:
        return Section(title, rate_hz, 0, 0, 0, ())
    stop = lines[-1] + 1
    table = file.all_numbers(lines[0], width, stop if stop < len(file.lines) else None)
    # A row with no number is a gap. Only devices need their sub-frames.
    table = table[np.isfinite(table[:, : 2 if (table[:, 1] > 0).any() else 1]).all(axis=1)]
    sample = _sample_numbers(table[:, 0], table[:, 1])
    count = int(sample[-1] - sample[0]) + 1
    limits.check_shape(width, width * count)
    values = np.full((count, width), np.nan)
    values[(sample - sample[0]).astype(np.int64)] = table

    units += [""] * (width - len(units))
    firsts = [column for column, name in enumerate(names[:width]) if name and column > 1]
    items = tuple(
        Item(names[a], tuple(components[a:b]), tuple(units[a:b]), values[:, a:b])
        for a, b in zip(firsts, [*firsts[1:], width], strict=False)
    )
    start_s = sample[0] / rate_hz
    return Section(title, rate_hz, start_s, start_s + count / rate_hz, int(table[-1, 0]), items)


def _sample_numbers(frame: Floats, sub_frame: Floats) -> Floats:
    """From 0 at frame 1. Devices have several sub-frames to a camera frame."""
    sub_frame = np.nan_to_num(sub_frame)
    if len(frame) and np.all(
        (frame >= 0) & (frame < _MOST_FRAMES) & (sub_frame >= 0) & (sub_frame < _MOST_SUB_FRAMES)
    ):
        sample = (frame - 1) * (sub_frame.max() + 1) + sub_frame
        span = sample[-1] - sample[0]
        if np.all(np.diff(sample) >= 1) and span < _MOST_FRAMES_PER_ROW * len(sample):
            return sample
    raise damaged("The frame numbers are missing or out of order")
