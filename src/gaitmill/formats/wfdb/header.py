"""A WFDB header, as header(5) of the WFDB Applications Guide defines it.

The wfdb library skips what it cannot parse, and fills in defaults without saying so: `1E3` is a
gain of 1 to it, and a rate that it cannot read is 250 Hz. Comments may name the patient, so no
message quotes the header.
"""

import math
import re
from dataclasses import dataclass
from pathlib import Path, PureWindowsPath

from gaitmill.errors import RecordingError
from gaitmill.formats.guards import damaged
from gaitmill.formats.text.decoding import decode
from gaitmill.phrases import ours

ABSENT = "~"  # in place of a signal file's or a segment's name

_MAX_BYTES = 16_000_000
_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_WHOLE = r"[-+]?\d{1,18}"
_RECORD = re.compile(
    rf"[^\s/]+(?:/(?P<segments>\d{{1,9}}))?\s+(?P<signals>\d{{1,9}})"
    rf"(?:\s+(?P<rate>{_NUMBER})(?:/\S*)?(?:\s+(?P<frames>\d{{1,18}})(?:\s.*)?)?)?"
)
_SIGNAL = re.compile(
    r"(?P<file>\S+)\s+(?P<format>\d{1,3})(?:x(?P<per_frame>\d{1,9}))?(?::(?P<skew>\d{1,9}))?"
    r"(?:\+(?P<offset>\d{1,18}))?"
    rf"(?:\s+(?P<gain>{_NUMBER})(?:\((?P<baseline>{_WHOLE})\))?(?:/(?P<unit>\S*))?"
    rf"(?:\s+\d+(?:\s+(?P<zero>{_WHOLE})(?:\s+(?P<first>{_WHOLE})(?:\s+(?P<checksum>{_WHOLE})"
    r"(?:\s+-?\d+(?:\s+(?P<name>.*))?)?)?)?)?)?)?"
)
_SEGMENT = re.compile(r"(?P<name>\S+)\s+(?P<frames>\d{1,18})")

_LOWEST_RATE_HZ = 1e-6  # a rate outside these comes from a damaged header
_HIGHEST_RATE_HZ = 1e9
_LEAST_GAIN = 1e-100  # outside these, the scaled samples' squares would overflow or vanish
_MOST_GAIN = 1e100


@dataclass(frozen=True)
class SignalLine:
    file: str
    format: int
    per_frame: int
    skew: int
    offset: int
    gain: float | None  # None if uncalibrated
    baseline: int
    unit: str | None
    first: int
    checksum: int | None
    name: str | None


@dataclass(frozen=True)
class Header:
    rate_hz: float | None
    frames: int | None
    signals: tuple[SignalLine, ...] = ()
    segments: tuple[tuple[str, int], ...] = ()  # each one's name and frames


def read_header(path: Path, encoding: str | None = None) -> Header:
    with path.open("rb") as file:
        content = file.read(_MAX_BYTES + 1)
    lines = [
        (number, line)
        for number, raw in enumerate(re.split("\r\n|\r|\n", decode(content, encoding)), 1)
        if (line := raw.strip(" \t\x1a")) and not line.startswith("#")
    ]
    if not lines or len(content) > _MAX_BYTES:
        raise damaged("It is not a WFDB header: it has no record line")
    record = _parsed(_RECORD, *lines[0], "name, number of signals, rate and length")
    rate_hz = float(record["rate"]) if record["rate"] else None
    if rate_hz is not None and not _LOWEST_RATE_HZ <= rate_hz <= _HIGHEST_RATE_HZ:
        raise RecordingError("Its header gives a rate of {hz:g} Hz. Correct it.", hz=rate_hz)
    frames = int(record["frames"] or 0) or None
    part = "segments" if record["segments"] else "signals"
    if int(record[part]) != len(lines) - 1:
        raise damaged("Its header does not describe as many {part} as it declares", part=ours(part))
    if part == "signals":
        return Header(rate_hz, frames, signals=tuple(_signal(*line) for line in lines[1:]))
    segments = (_parsed(_SEGMENT, *line, "segment's name and length") for line in lines[1:])
    return Header(rate_hz, frames, segments=tuple((s["name"], int(s["frames"])) for s in segments))


def beside(header: Path, name: str) -> Path:
    """The file that a header names. It must lie in the header's folder or below."""
    windows = PureWindowsPath(name)
    if windows.anchor or ".." in windows.parts or ":" in name or "\0" in name or not windows.parts:
        raise RecordingError(
            "Its header names a file outside its own folder, which is not followed. Put the"
            " record's files side by side, and give their bare names in the header."
        )
    file = header.parent.joinpath(*windows.parts)
    if file.exists() or not file.parent.is_dir():
        return file
    # Written on Windows, where letter case does not count.
    alike = [other for other in file.parent.iterdir() if other.name.lower() == file.name.lower()]
    return alike[0] if len(alike) == 1 else file


def _parsed(pattern: re.Pattern[str], number: int, line: str, fields: str) -> re.Match[str]:
    if match := pattern.fullmatch(line):
        return match
    raise RecordingError(
        "Line {n} of its header should give the {fields}, but cannot be read. Correct that line.",
        n=number,
        fields=ours(fields),
    )


def _signal(number: int, line: str) -> SignalLine:
    field = _parsed(_SIGNAL, number, line, "file, format, gain and so on")
    gain, zero = float(field["gain"] or 0), int(field["zero"] or 0)
    if gain and not _LEAST_GAIN < math.fabs(gain) < _MOST_GAIN:
        raise RecordingError(
            "Line {n} of its header has a gain of {gain:g}. Correct it.", n=number, gain=gain
        )
    return SignalLine(
        file=field["file"],
        format=int(field["format"]),
        per_frame=int(field["per_frame"] or 1) or 1,
        skew=int(field["skew"] or 0),
        offset=int(field["offset"] or 0),
        gain=gain or None,
        baseline=int(field["baseline"] or zero),
        unit=field["unit"] or None,
        first=int(field["first"] or zero),
        checksum=int(field["checksum"]) if field["checksum"] else None,
        name=field["name"],
    )
