"""WFDB records, as on PhysioNet: a header, and the signal files or segments that it names."""

import math
import posixpath
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import numpy as np

from gaitmill.errors import NotARecordingError, RecordingError
from gaitmill.formats import guards
from gaitmill.formats.limits import Limits
from gaitmill.formats.raw import Channel, RawFile
from gaitmill.formats.wfdb.header import ABSENT, Header, SignalLine, beside, read_header
from gaitmill.signals import Finding, Floats, Ints

_DEFAULT_RATE_HZ = 250.0
# By format, from signal(5). The lowest value of each marks a missing sample, but for format 8,
# which holds differences. Formats above 500 are FLAC.
_BITS = {8: 8, 16: 16, 24: 24, 32: 32, 61: 16, 80: 8, 160: 16, 212: 12, 310: 10, 311: 10}
_BITS |= {508: 8, 516: 16, 524: 24}

_COMPRESSED_FORMATS_ABOVE = 500  # WFDB's formats 508, 516 and 524 are FLAC
_BIG_ENDIAN_FORMAT = 61  # the library fails on it, so it is read as 16, and swapped here
_DIFFERENCES_FORMAT = 8  # WFDB's first differences, which have no value for a missing sample


def companions(header: Path) -> list[str]:
    """The record's other files, relative to the header's folder, as far as they can be told."""
    files: list[Path] = []
    with suppress(OSError, RecordingError):
        record = read_header(header)
        files += [beside(header, line.file) for line in _stored(record)]
        for name in dict.fromkeys(name for name, _ in record.segments if name != ABSENT):
            with suppress(OSError, RecordingError):
                files.append(segment := beside(header, f"{name}.hea"))
                if segment.is_file():
                    files += [beside(segment, line.file) for line in _stored(read_header(segment))]
    others = (file for file in dict.fromkeys(files) if file != header)
    return [file.relative_to(header.parent).as_posix() for file in others]


def record_files(root: Path, header: str) -> list[str]:
    """The same, with all paths relative to `root`."""
    return [posixpath.join(posixpath.dirname(header), x) for x in companions(root / header)]


def read(path: Path, limits: Limits) -> RawFile:
    with guards.library_errors():
        header = read_header(path, limits.encoding)
        if header.segments:
            channels = _joined(path, header, limits)
        else:
            channels = _channels(path, _measured(path, header, limits))
    if not channels:
        raise NotARecordingError("It is a WFDB record with no signals.")
    named = any(not channel.name.isdigit() for channel in channels)
    doubted = None if header.rate_hz else (_DEFAULT_RATE_HZ, Finding("wfdb_default_rate"))
    return RawFile("wfdb", tuple(channels), named=named, doubted_rate=doubted)


def _stored(header: Header) -> list[SignalLine]:
    return [line for line in header.signals if line.file != ABSENT and line.format != 0]


def _measured(path: Path, header: Header, limits: Limits) -> Header:
    """The header with its length, once every signal file is known to hold that much."""
    lines = _stored(header)
    limits.check_shape(len(lines), (header.frames or 0) * sum(line.per_frame for line in lines))
    by_file: dict[str, list[SignalLine]] = {}
    for at, line in enumerate(lines):
        if line.format not in _BITS:
            raise RecordingError(
                "WFDB has no signal format {n}. Correct the header.", n=line.format
            )
        group = by_file.setdefault(line.file, [])
        if group and (lines[at - 1].file != line.file or group[0].format != line.format):
            raise RecordingError(
                "The signals of one file must be on consecutive lines of the header, in one format."
                " Correct the header."
            )
        group.append(line)
    frames = header.frames
    for name, group in by_file.items():
        frames = _frames_in(beside(path, name), group, frames, limits)
    skew = max((line.skew for line in lines), default=0)
    limits.check_shape(len(lines), ((frames or 0) + skew) * sum(line.per_frame for line in lines))
    guards.check_gaps(skew * sum(line.per_frame for line in lines))
    return replace(header, frames=frames)


def _frames_in(file: Path, group: Sequence[SignalLine], frames: int | None, limits: Limits) -> int:
    if not file.is_file():
        raise RecordingError("Its signal file is missing. Put it beside the header.")
    size, first = file.stat().st_size, group[0]
    limits.check_file(size)
    bits = Fraction(32, 3) if first.format in (310, 311) else Fraction(_BITS[first.format])
    frame_bytes = bits / 8 * sum(line.per_frame for line in group)
    if first.format > _COMPRESSED_FORMATS_ABOVE:
        if frames is None:
            raise RecordingError("Its signal file is compressed. Add its length to the header.")
        limits.check_decompressed(math.ceil(frames * frame_bytes))
        return frames
    frames = frames or max((size - first.offset) // frame_bytes, 1)
    if size < (needed := first.offset + math.ceil(frames * frame_bytes)):
        raise guards.damaged(
            "Its signal file is cut off {n:,} bytes before its end", n=needed - size
        )
    return frames


def _channels(path: Path, header: Header) -> list[Channel]:
    import wfdb

    lines = _stored(header)
    if not lines:
        return []
    # The library sees a header of our own making, so that nothing in the user's can steer it.
    plain = {name: f"s{at}.dat" for at, name in enumerate({line.file for line in lines})}
    text = f"record {len(lines)} 1 {header.frames}\n" + "".join(
        f"{plain[line.file]} {16 if line.format == _BIG_ENDIAN_FORMAT else line.format}"
        f"x{line.per_frame}:{line.skew}+{line.offset} 1 0 0 {line.first}\n"
        for line in lines
    )
    with guards.under_plain_names({new: beside(path, old) for old, new in plain.items()}) as folder:
        (folder / "record.hea").write_text(text)
        record = wfdb.rdrecord(
            str(folder / "record"), physical=False, smooth_frames=False, return_res=32
        )
    channels = []
    for at, (line, stored) in enumerate(zip(lines, record.e_d_signal, strict=True), 1):
        digital = _bytes_swapped(stored, line) if line.format == _BIG_ENDIAN_FORMAT else stored
        name, fault, values = line.name or str(at), None, digital.astype(np.float64)
        # Writers that keep no checksum put 0.
        if (
            line.checksum
            and not line.skew
            and (digital.sum(dtype=np.int64) - line.checksum) % 2**16
        ):
            fault = Finding("checksum_mismatch", {"name": name})
            values[:] = np.nan
        if line.format != _DIFFERENCES_FORMAT:
            values[digital == -(2 ** (_BITS[line.format] - 1))] = np.nan
        values -= line.baseline
        values /= line.gain or 1
        rate_hz = (header.rate_hz or _DEFAULT_RATE_HZ) * line.per_frame
        unit = line.unit if line.gain else "adu"
        channels.append(Channel(name, values, rate_hz, unit, fault=fault))
    return channels


def _bytes_swapped(stored: Ints, line: SignalLine) -> Ints:
    swapped = stored.astype(np.int16).byteswap().astype(np.int64)
    # Where a skew reaches past the file's end, the library has put the code for a missing sample.
    end = slice(max(len(stored) - line.skew * line.per_frame, 0), None)
    swapped[end] = np.where(stored[end] == np.iinfo(np.int16).min, stored[end], swapped[end])
    return swapped


def _joined(path: Path, header: Header, limits: Limits) -> list[Channel]:
    """A multi-segment record's channels, with NaN where a segment lacks one."""
    segments, start = [], 0
    for name, frames in header.segments:
        if name != ABSENT and frames:  # a segment of no frames only lists the signals
            segments.append((start, *_segment(path, header, name, frames, limits)))
        start += frames
    if header.frames not in (None, start):
        raise RecordingError("Its segments do not add up to its length. Correct the header.")

    per_frame: dict[tuple[str | None, int], int] = {}
    for _, _, segment in segments:
        per_frame |= zip(_keys(segment), (line.per_frame for line in _stored(segment)), strict=True)
    n_samples = start * sum(per_frame.values())
    limits.check_shape(len(per_frame), n_samples)
    n_stored = sum((s.frames or 0) * line.per_frame for _, _, s in segments for line in _stored(s))
    guards.check_gaps(n_samples - n_stored)

    joined: dict[tuple[str | None, int], Channel] = {}
    for first_frame, file, segment in segments:
        for key, part in zip(_keys(segment), _channels(file, segment), strict=True):
            if key not in joined:
                empty: Floats = np.full(start * per_frame[key], np.nan)
                joined[key] = replace(part, values=empty)
            whole = joined[key] = replace(joined[key], fault=joined[key].fault or part.fault)
            if (part.rate_hz, part.unit) != (whole.rate_hz, whole.unit):
                raise guards.damaged("`{name}` changes its rate or unit midway", name=part.name)
            at = first_frame * per_frame[key]
            whole.values[at : at + len(part.values)] = part.values
    return list(joined.values())


def _segment(
    path: Path, record: Header, name: str, frames: int, limits: Limits
) -> tuple[Path, Header]:
    file = beside(path, f"{name}.hea")
    if not file.is_file():
        raise guards.damaged("The header of one of its segments is missing")
    segment = read_header(file, limits.encoding)
    same_rate = (segment.rate_hz or _DEFAULT_RATE_HZ) == (record.rate_hz or _DEFAULT_RATE_HZ)
    if segment.segments or segment.frames not in (None, frames) or not same_rate:
        raise guards.damaged("One of its segments does not fit the record's header")
    return file, _measured(file, replace(segment, frames=frames), limits)


def _keys(segment: Header) -> list[tuple[str | None, int]]:
    """What tells a signal from one segment to the next: its name, and its rank among namesakes."""
    names = [line.name for line in _stored(segment)]
    return [(name, names[:at].count(name)) for at, name in enumerate(names)]
