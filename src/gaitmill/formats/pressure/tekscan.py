"""A Tekscan movie saved as ASCII (.asf or .csv): a header, then a grid for each frame."""

import re
from pathlib import Path

import numpy as np

from gaitmill.errors import NotARecordingError, RecordingError
from gaitmill.formats.guards import damaged
from gaitmill.formats.limits import Limits
from gaitmill.formats.pressure.grids import Grid, channel_name, delimiter_of
from gaitmill.formats.raw import Channel, RawFile
from gaitmill.formats.text.decoding import read_text
from gaitmill.phrases import ours
from gaitmill.signals import Finding, Side

_FRAME = re.compile(r'^"?Frame +(\d+).*\n', re.MULTILINE)
# The software ends each movie's name with its foot, as in P01L.fsx.
_SIDE = re.compile(r"(?<![A-Z])([LR])\d*\.(?i:fsx)\b")
_INSOLES = re.compile(r"F-?SCAN|^300\d", re.IGNORECASE)
_MOST_FRAMES_PER_GRID = 100  # frames may be missing, but a number this far out is a damaged one
_MOST_INSOLE_CELLS = 2000  # an F-Scan's grid has 60 × 21; a walkway has several times that


def read(path: Path, limits: Limits) -> RawFile:
    head, _, body = read_text(path, limits).replace("\r", "").partition("ASCII_DATA")
    header = {
        key: value.strip(' ,;\t"')
        for key, value in re.findall(r'^"?([A-Z_]+)[ ,;\t]+(.*)', head, re.MULTILINE)
    }
    if not header.get("DATA_TYPE", "").upper().startswith("MOVIE"):
        raise NotARecordingError(
            "It is a Tekscan export that is no movie, such as a graph or one frame. To analyse"
            " the walk, save the whole movie as ASCII."
        )
    n_rows, n_columns = int(_number(header, "ROWS")), int(_number(header, "COLS"))
    rate_hz = 1 / _number(header, "SECONDS_PER_FRAME")
    _, *parts = _FRAME.split(body)
    numbers, frames = np.array(parts[::2], dtype=np.int64), parts[1::2]
    if not frames:
        raise damaged("It holds no frames")
    limits.check_shape(1, len(frames) * n_rows * n_columns)

    grid = Grid(n_rows, n_columns, delimiter_of(frames[0].lstrip().partition("\n")[0]))
    for at, frame in enumerate(frames):
        lines = [line for line in frame.split("\n") if line.strip(',;\t "@')]
        if len(lines) != n_rows or (at == len(frames) - 1 and "@@" not in frame and _is_cut(lines)):
            if at == len(frames) - 1:
                numbers = numbers[:-1]
                break
            raise damaged("Frame {at} does not have {n} rows", at=numbers[at], n=n_rows)
        grid.add(lines)
    rows = grid.rows()
    if not _INSOLES.search(header.get("SENSOR_TYPE", "")):
        grid.check_is_insole()
        if n_rows * n_columns > _MOST_INSOLE_CELLS:
            raise NotARecordingError("It is a Tekscan walkway. Only insoles are read.")

    if (np.diff(numbers) <= 0).any():
        raise RecordingError("Its frame numbers do not rise. Save each movie as a file of its own.")
    n_frames = int(numbers[-1] - numbers[0]) + 1
    if n_frames > _MOST_FRAMES_PER_GRID * len(numbers):
        far = numbers[np.diff(numbers).argmax() + 1]
        raise damaged("Its frame number {far} lies far beyond the one before it", far=far)
    limits.check_shape(1, n_frames * rows.shape[1])
    values = np.full((n_frames, rows.shape[1]), np.nan)
    values[numbers - numbers[0]] = rows
    # Counted from frame 1, so that two feet that were cut differently stay in step.
    start_s = max(int(numbers[0]) - 1, 0) / rate_hz
    names = dict.fromkeys((channel_name(_side(header)), channel_name(None)))
    unit = header.get("UNITS")
    channels = (Channel(name, values, rate_hz, unit, start_s, kind="rows") for name in names)
    last = int(header["END_FRAME"]) if header.get("END_FRAME", "").isdecimal() else 0
    findings = []
    if last > numbers[-1]:
        counts = {"declared": last - int(numbers[0]) + 1, "found": n_frames}
        findings.append(Finding("rows_missing", counts))
    return RawFile("tekscan", tuple(channels), findings=tuple(findings))


def _is_cut(lines: list[str]) -> bool:
    first, last = (len(re.findall(r"[^,;\t]+", line)) for line in (lines[0], lines[-1]))
    return last < first


def _number(header: dict[str, str], key: str) -> float:
    found = re.match(r"\d*[.,]?\d+(e-?\d+)?", header.get(key, ""), re.IGNORECASE)
    if not found or not (number := float(found[0].replace(",", "."))):
        raise damaged("Its header gives no {key}", key=ours(key))
    return number


def _side(header: dict[str, str]) -> Side | None:
    found = _SIDE.search(header.get("FILENAME", ""))
    return None if found is None else "left" if found[1] == "L" else "right"
