"""A small C3D writer, from the specification, that can also write what real files get wrong."""

import struct
from pathlib import Path

import numpy as np

PROCESSORS = {"intel": 84, "dec": 85, "mips": 86}


def write_c3d(
    path,
    points=None,
    rate_hz=100.0,
    *,
    analog=None,
    analog_per_frame=1,
    analog_scale=1.0,
    events=(),
    header_events=(),
    first_frame=1,
    processor="intel",
    integer_scale=None,
    long_count="trial",
    parameters=None,
    encoding="utf-8",
):
    """Writes the file and returns its path.

    `points` maps labels to (n, 3) arrays in mm or degrees, NaN for a gap; labels that end in
    `Angles` are listed as angles. `analog` maps labels to (n * analog_per_frame,) arrays.
    `events` are (context, label, seconds on the capture clock[, subject]). `long_count` says
    where a count over 65,535 goes: "trial", "long_frames", "float" or None. `parameters` adds or
    replaces entries such as "POINT:UNITS", with arrays in C order (the file's first dimension
    last); None removes one.
    """
    points, analog = points or {}, analog or {}
    n = len(next(iter(points.values() or analog.values()))) // (1 if points else analog_per_frame)
    last_frame = first_frame + n - 1
    scale = integer_scale or -0.1
    code = _Code(processor, encoding)
    entries = {
        "POINT:USED": len(points),
        "POINT:FRAMES": float(n) if long_count == "float" else min(n, 65535),
        "POINT:SCALE": scale,
        "POINT:RATE": float(rate_hz),
        "POINT:DATA_START": 0,
        "POINT:UNITS": "mm",
        "POINT:ANGLES": [label for label in points if label.endswith("Angles")],
        "ANALOG:USED": len(analog),
        "ANALOG:RATE": float(rate_hz * analog_per_frame),
        "ANALOG:GEN_SCALE": 1.0,
        "ANALOG:LABELS": list(analog),
        "ANALOG:SCALE": np.full(len(analog), float(analog_scale)),
        "ANALOG:OFFSET": np.zeros(len(analog), int),
    }
    for part, start in enumerate(range(0, max(len(points), 1), 255), 1):
        entries[f"POINT:LABELS{part if part > 1 else ''}"] = list(points)[start : start + 255]
    if long_count == "trial":
        entries["TRIAL:ACTUAL_START_FIELD"] = np.array(divmod(first_frame, 65536)[::-1])
        entries["TRIAL:ACTUAL_END_FIELD"] = np.array(divmod(last_frame, 65536)[::-1])
    elif long_count == "long_frames":
        entries["POINT:LONG_FRAMES"] = float(n)
    if events:
        entries |= {
            "EVENT:USED": len(events),
            "EVENT:CONTEXTS": [event[0] for event in events],
            "EVENT:LABELS": [event[1] for event in events],
            "EVENT:TIMES": np.array([divmod(float(event[2]), 60) for event in events]),
            "EVENT:SUBJECTS": ["".join(event[3:]) for event in events],
        }
    entries = {k: v for k, v in (entries | (parameters or {})).items() if v is not None}
    n_blocks = len(_padded(b"1234" + code.parameters(entries))) // 512
    entries["POINT:DATA_START"] = 2 + n_blocks
    section = bytes([1, 80, n_blocks, PROCESSORS[processor]]) + code.parameters(entries)

    per_frame = analog_per_frame if analog else 0
    frame_range = [min(first_frame, 65535), min(last_frame, 65535)]
    header = bytes([2, 80]) + code.words([len(points), len(analog) * per_frame, *frame_range, 0])
    header += code.floats(scale) + code.words([2 + n_blocks, per_frame]) + code.floats(rate_hz)
    header = header.ljust(298, b"\0") + code.words([12345, len(header_events), 0])
    header += code.floats([time_s for _, time_s in header_events])
    header = header.ljust(396, b"\0") + b"".join(x.encode().ljust(4) for x, _ in header_events)

    xyz = np.array(list(points.values()), float).reshape(len(points), n, 3).swapaxes(0, 1)
    residual = -np.isnan(xyz).any(axis=2, keepdims=True).astype(float)
    words = np.concatenate([np.nan_to_num(xyz, nan=1.0) / (integer_scale or 1), residual], axis=2)
    samples = np.array(list(analog.values()), float).T / analog_scale
    frames = np.hstack([words.reshape(n, -1), samples.reshape(n, len(analog) * per_frame)])
    data = code.words(np.rint(frames)) if integer_scale else code.floats(frames)
    Path(path).write_bytes(_padded(header) + _padded(section) + _padded(data))
    return Path(path)


def _padded(data):
    return data + bytes(-len(data) % 512)


class _Code:
    def __init__(self, processor, encoding):
        self.order = ">" if processor == "mips" else "<"
        self.dec = processor == "dec"
        self.encoding = encoding

    def words(self, values):
        return np.asarray(values).astype(np.int64).astype(f"{self.order}u2").tobytes()

    def floats(self, values):
        if not self.dec:
            return np.asarray(values, f"{self.order}f4").tobytes()
        # VAX F: a sign, an exponent in excess 128, and 23 bits of a fraction from 0.5 to 1.
        values = np.ravel(np.asarray(values, np.float32))
        fraction, exponent = np.frexp(np.abs(values))
        bits = (fraction * 2.0**24).astype(np.int64) & 0x7FFFFF
        bits |= (exponent.astype(np.int64) + 128) << 23 | (values < 0).astype(np.int64) << 31
        bits[values == 0] = 0
        return self.words(np.column_stack([bits >> 16, bits & 0xFFFF]))

    def parameters(self, entries):
        groups = list(dict.fromkeys(key.split(":")[0] for key in entries))
        data = b"".join(self._record(name, -number, b"") for number, name in enumerate(groups, 1))
        for key, value in entries.items():
            group, name = key.split(":")
            data += self._record(name, groups.index(group) + 1, self._value(value))
        return data + bytes(2)

    def _record(self, name, group, body):
        offset = self.words([len(body) + 3])
        return struct.pack("bb", len(name), group) + name.encode() + offset + body + b"\0"

    def _value(self, value):
        if isinstance(value, str):
            text = value.encode(self.encoding)
            return bytes([255, 1, len(text)]) + text
        if isinstance(value, list) and all(isinstance(each, str) for each in value):
            texts = [each.encode(self.encoding) for each in value]
            width = max(map(len, texts), default=0)
            return bytes([255, 2, width, len(texts)]) + b"".join(x.ljust(width) for x in texts)
        array = np.asarray(value)
        width, encode = (4, self.floats) if array.dtype.kind == "f" else (2, self.words)
        return bytes([width, array.ndim, *array.shape[::-1]]) + encode(array)


def plate_channels(vertical_n, centre_mm, corners_mm, origin_mm, *, shear=0.1):
    """Type 2 channels of a plate under a load.

    `centre_mm` is in the lab, whose z is up; `origin_mm` leads from the sensors to the surface.
    """
    half_sides = np.array([[1, -1, -1, 1], [1, 1, -1, -1]]) @ corners_mm
    x, y = half_sides / np.linalg.norm(half_sides, axis=1, keepdims=True)
    to_plate = np.array([x, y, np.cross(x, y)])
    force = np.outer(vertical_n, [shear, -shear / 2, 1]) @ to_plate.T
    lever = (centre_mm - np.mean(corners_mm, axis=0)) @ to_plate.T + origin_mm
    return np.hstack([force, np.cross(lever, force)]).T


def plate_parameters(corners_mm, origins_mm, **more):
    """Of type 2 plates, whose channels come first and in order."""
    n = len(corners_mm)
    return {
        f"FORCE_PLATFORM:{key}": value
        for key, value in {
            "USED": n,
            "TYPE": np.full(n, 2),
            "CHANNEL": np.arange(1, 6 * n + 1).reshape(n, 6),
            "CORNERS": np.array(corners_mm, float),
            "ORIGIN": np.array(origins_mm, float),
            **more,
        }.items()
    }
