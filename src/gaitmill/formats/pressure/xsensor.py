"""XSENSOR's CSV export: for each frame its time, and for each insole its name and a grid."""

import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from gaitmill.errors import RecordingError
from gaitmill.formats.guards import damaged
from gaitmill.formats.limits import Limits
from gaitmill.formats.pressure.grids import Grid, channel_name, delimiter_of
from gaitmill.formats.raw import Channel, RawFile
from gaitmill.formats.text.decoding import read_text
from gaitmill.phrases import ours
from gaitmill.signals import Finding, Floats, Side

_KEY = re.compile(r'"?(frame|time|sensor|rows|columns|units):?"?[,;\t]', re.IGNORECASE)
_FRAME = re.compile(r'\n"?(?:FRAME|Frame):?"?[,;\t]')
_ROW = re.compile(r' *"?-?\d')
_TIME = re.compile(r"(?:(\d+):)?(?:(\d+):)?(\d+(?:[.,]\d+)?)")
_SIDE = re.compile(r"(?<![a-z])(?:(LF|left)|RF|right)(?![a-z])", re.IGNORECASE)


def read(path: Path, limits: Limits) -> RawFile:
    text = read_text(path, limits)
    lines = text.splitlines()
    delimiter = delimiter_of(next((line for line in lines if _KEY.match(line)), ""))
    grids: dict[str, Grid] = {}
    times: dict[str, list[str]] = {}
    unit = None
    for fields, rows in _blocks(lines, delimiter):
        sensor, unit = fields.get("sensor", ""), fields.get("units")
        if sensor not in grids:
            grids[sensor] = Grid(_count(fields, "rows"), _count(fields, "columns"), delimiter)
            limits.check_shape(len(grids), len(lines) * grids[sensor].n_columns)
        # A block of another length is a table of statistics, or a frame that was cut off.
        if len(rows) == grids[sensor].n_rows:
            grids[sensor].add(rows)
            times.setdefault(sensor, []).append(fields.get("time", ""))
    if not times:
        raise damaged("It holds no grid of pressures")

    stamps = {sensor: _seconds(texts) for sensor, texts in times.items()}
    origin_s = min(each[0] for each in stamps.values())
    channels = []
    for sensor, stamps_s in stamps.items():
        values, side = grids[sensor].rows(), _side(sensor)
        if side is None:
            grids[sensor].check_is_insole()
        channels.append(
            Channel(channel_name(side), values, unit=unit, time_s=stamps_s - origin_s, kind="rows")
        )
    if len({channel.name for channel in channels}) < len(channels):
        raise RecordingError(
            "Its sensors' names do not tell the left insole from the right. Add LF and RF to the"
            " names in the file."
        )
    # It announces no length, so only a frame that is not whole shows the cut.
    n_begun = len(_FRAME.findall(text))
    n_whole = min(map(len, times.values()))
    counts = {"declared": n_begun, "found": n_whole}
    findings = (Finding("rows_missing", counts),) * (n_whole < n_begun)
    return RawFile("xsensor", tuple(channels), findings=findings)


def _blocks(lines: list[str], delimiter: str) -> Iterator[tuple[dict[str, str], list[str]]]:
    """Each run of rows of numbers, with the fields that hold at that point."""
    fields: dict[str, str] = {}
    rows: list[str] = []
    for line in lines:
        if _ROW.match(line):
            rows.append(line)
        elif line.strip(',;\t "'):
            if rows and "sensor" in fields:
                yield fields, rows
            rows = []
            if key := _KEY.match(line):
                fields[key[1].lower()] = line[key.end() :].strip(f' "{delimiter}')
    # The last line may be cut off in its middle.
    if rows and len(rows[-1].rstrip(delimiter).split(delimiter)) >= _count(fields, "columns"):
        yield fields, rows


def _count(fields: dict[str, str], key: str) -> int:
    if not fields.get(key, "").isdecimal() or not int(fields[key]):
        raise damaged("A frame does not give its number of {key}", key=ours(key))
    return int(fields[key])


def _seconds(texts: list[str]) -> Floats:
    """Times of day, which start again at midnight, at one on a 12-hour clock, or each hour."""
    found = [_TIME.match(text) for text in texts]
    parts = [
        [float(part.replace(",", ".")) for part in each.groups() if part] for each in found if each
    ]
    if len(parts) < len(texts):
        raise damaged("A frame has no time")
    stamps_s = np.array([sum(x * 60**at for at, x in enumerate(each[::-1])) for each in parts])
    hours_lost = np.maximum(np.round(-np.diff(stamps_s, prepend=stamps_s[0]) / 3600), 0)
    return stamps_s + 3600 * np.cumsum(hours_lost)


def _side(sensor: str) -> Side | None:
    found = _SIDE.search(sensor)
    return None if found is None else "left" if found[1] else "right"
