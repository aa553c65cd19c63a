"""A C3D file's header and parameters."""

import math
import struct
from typing import BinaryIO, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gaitmill.formats.c3d.records import Parameter, read_records
from gaitmill.formats.guards import damaged
from gaitmill.formats.text.decoding import encoding_of
from gaitmill.signals import Floats

BLOCK_BYTES = 512

_MAGIC = 80
_PROCESSORS = (_INTEL, _DEC, _MIPS) = (84, 85, 86)
# Bytes of the header that hold events: their number, times and labels.
_EVENT_COUNT, _EVENT_TIMES, _EVENT_LABELS, _MAX_EVENTS = 300, 304, 396, 18


class Header(NamedTuple):
    parameter_block: int
    point_count: int
    analog_count: int  # samples in a frame, over all channels
    first_frame: int
    last_frame: int
    scale_factor: float  # negative where the frames hold floats
    data_block: int
    analog_per_frame: int
    frame_rate: float


class Parameters:
    """Values by `GROUP:NAME`. A parameter that is absent, or of another type, is empty."""

    def __init__(self, handle: BinaryIO, n_bytes: int, encoding: str | None) -> None:
        self._head = handle.read(BLOCK_BYTES)
        if len(self._head) < 2 or self._head[1] != _MAGIC or self._head[0] < 2:
            raise damaged("It does not start with a C3D header")
        start = (self._head[0] - 1) * BLOCK_BYTES
        handle.seek(start)
        section = handle.read(4)
        if len(section) < 4 or start + (section[2] - 1) * BLOCK_BYTES > n_bytes:
            raise damaged("It is cut off before its first frame")
        self._processor = section[3]
        if self._processor not in _PROCESSORS:
            raise damaged("Its header names an unknown processor type, {n}", n=self._processor)
        self._order = ">" if self._processor == _MIPS else "<"
        words = struct.unpack_from(f"{self._order}12H", self._head)
        floats = self.decode(np.frombuffer(self._head, np.uint8, 24), 4).tolist()
        self.header = Header._make((self._head[0], *words[1:5], floats[3], *words[8:10], floats[5]))
        # Some writers misstate the section's length, and none can state over 255 blocks.
        n_blocks = self.header.data_block - self._head[0]
        n_blocks = n_blocks if n_blocks > 0 else max(section[2], 1)
        self._records = read_records(handle.read(n_blocks * BLOCK_BYTES - 4), self._order)
        # One encoding for all, so that a subject's name reads the same wherever it stands.
        texts = (each.content for each in self._records.values() if each.width == -1)
        foreign = b" ".join(text for text in texts if not text.isascii())
        self._encoding = encoding_of(foreign.translate(None, bytes(range(32))), encoding)

    def decode(self, stored: NDArray[np.uint8], width: int, *, unsigned: bool = False) -> Floats:
        """Bytes (the last axis) as integers of 1 or 2 bytes or floats of 4."""
        stored = np.ascontiguousarray(stored)
        if width < 4:
            return stored.view(f"{self._order}{'u' if unsigned else 'i'}{width}").astype(np.float64)
        with np.errstate(invalid="ignore"):
            if self._processor != _DEC:
                return stored.view(f"{self._order}f4").astype(np.float64)
            # A DEC float is an IEEE one with its two words swapped, and four times too large.
            words = stored.view("<u4")
            return ((words << 16) | (words >> 16)).view("<f4").astype(np.float64) / 4

    def numbers(self, key: str, *, unsigned: bool = False) -> Floats:
        """In the file's order: the first dimension runs fastest."""
        parts = [np.empty(0)]
        for part in self._parts(key):
            width = part.width
            if width in (1, 2, 4):
                stored = np.frombuffer(part.content, np.uint8, len(part.content) // width * width)
                parts.append(self.decode(stored, width, unsigned=unsigned))
        return np.concatenate(parts)

    def number(self, key: str, default: float) -> float:
        values = self.numbers(key, unsigned=True)
        return float(values[0]) if len(values) and np.isfinite(values[0]) else default

    def rows(self, key: str, n_dimensions: int = 1) -> Floats:
        """One row for each plate or event: its first `n_dimensions`, flattened."""
        values = self.numbers(key)
        parts = self._parts(key)
        width = math.prod(parts[0].dimensions[:n_dimensions]) if len(values) else 0
        if not 0 < width <= len(values):
            return np.empty((0, 0))
        return values[: len(values) // width * width].reshape(-1, width)

    def texts(self, key: str, at_least: int = 0) -> list[str]:
        texts: list[str] = []
        for part in self._parts(key):
            if part.width == -1:
                width = part.dimensions[0] if part.dimensions else 1
                starts = range(0, len(part.content), width or 1)
                texts += [self._text(part.content[i : i + width]) for i in starts]
        return texts + [""] * (at_least - len(texts))

    def text(self, key: str) -> str:
        return self.texts(key, 1)[0]

    def header_events(self) -> list[tuple[str, float]]:
        """Labels and times."""
        count = min(struct.unpack_from(f"{self._order}H", self._head, _EVENT_COUNT)[0], _MAX_EVENTS)
        times = self.decode(np.frombuffer(self._head, np.uint8, 4 * count, _EVENT_TIMES), 4)
        labels = self._head[_EVENT_LABELS:]
        return [(self._text(labels[4 * i : 4 * i + 4]), float(t)) for i, t in enumerate(times)]

    def _parts(self, key: str) -> list[Parameter]:
        """An array of more than 255 entries goes on in LABELS2, LABELS3 and so on."""
        parts: list[Parameter] = []
        while (part := self._records.get(f"{key}{len(parts) + 1 if parts else ''}")) is not None:
            parts.append(part)
        return parts

    def _text(self, stored: bytes) -> str:
        return stored.split(b"\0")[0].decode(self._encoding, "replace").strip()
