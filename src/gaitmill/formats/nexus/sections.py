"""The sections of a Vicon Nexus text export, as tables on the capture clock."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gaitmill.errors import RecordingError
from gaitmill.formats.guards import damaged
from gaitmill.formats.limits import Limits
from gaitmill.formats.mocap import StoredEvent, parse_numbers
from gaitmill.formats.text.cells import Row, split_cells
from gaitmill.signals import Floats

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


def read_sections(text: str, limits: Limits) -> tuple[list[Section], list[StoredEvent]]:
    """Sections of frames, and events on the capture clock. Other sections are passed over."""
    header = re.search(r'(?im)^"?Frame"?([,;\t])', text)
    if header is None:
        raise damaged("It is a Nexus export with no frames, or is cut off")
    delimiter = header[1]
    # A spreadsheet pads every row to the widest section.
    rows = split_cells("\n".join(x.rstrip(delimiter) for x in text.splitlines()), delimiter)
    if not text.endswith(("\n", "\r")) and len(rows) > 1 and len(rows[-1]) < len(rows[-2]):
        raise damaged("It is cut off in its last row")
    sections, events = [], []
    n_channels = n_samples = 0
    for line, block in _blocks(rows):
        if block[0][0].lower() == "events":
            events += _events(block)
        elif len(block) > 3 and block[3][0].lower() == "frame":
            n_channels += len(block[3])
            n_samples += len(block[3]) * len(block)
            limits.check_shape(n_channels, n_samples)
            try:
                sections.append(_section(block, limits))
            except RecordingError as error:
                raise RecordingError(
                    "The section at line {n} cannot be read. {why}", n=line, why=error
                ) from None
        elif line + len(block) > len(rows) and not text.endswith(("\n", "\r")):
            raise damaged("It is cut off in its last section")
    sections = [section for section in sections if section.items]
    if not sections:
        raise damaged("None of its sections holds any data")
    if sections[-1].last_frame < sections[0].last_frame - 1:
        raise damaged("It is cut off: its last section ends before its first does")
    return sections, events


def _blocks(rows: Sequence[Row]) -> list[tuple[int, list[Row]]]:
    """Each section's first line number and its rows. A title is a lone cell of words."""
    blocks: list[tuple[int, list[Row]]] = []
    for number, row in enumerate(rows, 1):
        if row and row[0][:1].isalpha() and not any(row[1:]):
            blocks.append((number, [row]))
        elif blocks and any(row):
            blocks[-1][1].append(row)
    return blocks


def _events(block: Sequence[Row]) -> list[StoredEvent]:
    rows = [row[:4] for row in block if len(row) >= 4 and row[0].lower() != "subject"]
    times_s = parse_numbers([row[3:] for row in rows], 1)[:, 0]
    return [StoredEvent(row[0], row[1], row[2], t) for row, t in zip(rows, times_s, strict=True)]


def _section(block: Sequence[Row], limits: Limits) -> Section:
    (title, *_), rate, names, components, *rows = block
    rate_hz = float(parse_numbers([rate[:1]], 1)[0, 0])
    if not 1 <= rate_hz <= _HIGHEST_RATE_HZ:
        raise damaged("There is no rate under the title")
    width = len(components)
    units = rows.pop(0) if rows and not rows[0][0] else []
    if not rows or width < 3:
        return Section(title, rate_hz, 0, 0, 0, ())
    if max(map(len, rows)) > width:
        raise RecordingError(
            "The rows are longer than the header, as when decimal commas stand between commas."
            " Export it with tabs, or use the C3D file."
        )
    table = parse_numbers(rows, width)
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
    if np.all(
        (frame >= 0) & (frame < _MOST_FRAMES) & (sub_frame >= 0) & (sub_frame < _MOST_SUB_FRAMES)
    ):
        sample = (frame - 1) * (sub_frame.max() + 1) + sub_frame
        span = sample[-1] - sample[0]
        if np.all(np.diff(sample) >= 1) and span < _MOST_FRAMES_PER_ROW * len(sample):
            return sample
    raise damaged("The frame numbers are missing or out of order")
