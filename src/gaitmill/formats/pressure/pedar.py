"""Novel pedar's ASCII export: a row for each frame, with both insoles' cells."""

import re
from itertools import pairwise, takewhile
from pathlib import Path

import numpy as np

from gaitmill.errors import NotARecordingError
from gaitmill.formats.guards import damaged
from gaitmill.formats.limits import Limits
from gaitmill.formats.raw import Channel, RawFile
from gaitmill.formats.text.decoding import read_text
from gaitmill.signals import SIDES, Finding, Floats

_NAMES = re.compile(r"^[ \t]*time ?\[secs?\](.*)\n", re.MULTILINE | re.IGNORECASE)
_MASK = re.compile(r"^(left|right) insole: *\d", re.MULTILINE | re.IGNORECASE)
_DURATION = re.compile(r"(total time|time per frame) ?\[secs?\]: *(\d+[.,]?\d*)", re.IGNORECASE)
_LAST_FRAMES = 1.5  # the total time runs to the end of the last frame
_SUMMARY = ("MVP", "MPP")  # rows of the mean and the peak picture
# A whole insole's cells are numbered from the heel, in rows across the foot.
_CELLS_IN_ROW = (5, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 6, 4)


def read(path: Path, limits: Limits) -> RawFile:
    text = read_text(path, limits).replace("\r", "")
    names = _NAMES.search(text)
    numbers = [int(word) for word in re.findall(r"\d+", names[1])] if names else []
    if names is None or not numbers:
        raise NotARecordingError("It is a Novel export with no numbered cells.")
    starts = [0, *(at for at in range(1, len(numbers)) if numbers[at] <= numbers[at - 1])]
    sides = list(dict.fromkeys(side.lower() for side in _MASK.findall(text[: names.start()])))
    if len(starts) == len(SIDES):
        sides = list(SIDES)
    elif len(starts) > len(SIDES) or (not sides and len(numbers) != sum(_CELLS_IN_ROW)):
        raise NotARecordingError("It is a Novel export of a mat or a pad. Only insoles are read.")
    prefixes = [f"{side}_" for side in sides] if len(sides) == len(starts) else [""]

    lines = [line for line in text[names.end() :].split("\n") if line.strip()]
    lines = [line for line in lines if not line.lstrip().startswith(_SUMMARY)]
    lines = list(takewhile(lambda line: line.lstrip()[0].isdigit(), lines))
    limits.check_shape(len(numbers), len(lines) * len(numbers))
    table = _table(lines, 1 + len(numbers))
    time_s = table[:, 0] - table[0, 0]
    channels = []
    for prefix, (start, end) in zip(prefixes, pairwise([*starts, len(numbers)]), strict=True):
        cells = table[:, 1 + start : 1 + end]
        if end - start == sum(_CELLS_IN_ROW):
            rows = np.add.reduceat(cells, np.cumsum((0, *_CELLS_IN_ROW[:-1])), axis=1)
            channels.append(Channel(f"{prefix}rows", rows[:, ::-1], time_s=time_s, kind="rows"))
        else:
            channels.append(Channel(f"{prefix}cells", cells, time_s=time_s, kind="cells"))
    return RawFile("pedar", tuple(channels), findings=_missing(text[: names.start()], time_s))


def _missing(titles: str, time_s: Floats) -> tuple[Finding, ...]:
    stated = {key.lower(): float(x.replace(",", ".")) for key, x in _DURATION.findall(titles)}
    total_s, frame_s = stated.get("total time"), stated.get("time per frame")
    if not (total_s and frame_s) or time_s[-1] > total_s - _LAST_FRAMES * frame_s:
        return ()
    return (Finding("rows_missing", {"declared": round(total_s / frame_s), "found": len(time_s)}),)


def _table(lines: list[str], n_columns: int) -> Floats:
    if lines and len(lines[-1].split()) < n_columns:
        lines = lines[:-1]
    if not lines:
        raise damaged("It holds no frame of pressures")
    try:
        points = (line.replace(",", ".") for line in lines)
        return np.loadtxt(points, usecols=range(n_columns), ndmin=2)
    except ValueError:
        raise damaged("A row does not hold a time and {n} pressures", n=n_columns - 1) from None
