"""A compiled parser for blocks of plain decimals, which is five times as fast as Arrow's.

It gives the same bits: up to 15 digits and a power of ten are exact as floats, so their quotient is
rounded correctly. Anything else, such as an exponent or a quotation mark, is left to Arrow.
"""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gaitmill.signals import Floats, Ints

# Compiling takes as long as Arrow needs for this much, so a small archive does without.
_WORTH_COMPILING_BYTES = 100_000_000
_MOST_DIGITS = 15
_POWERS_OF_TEN = np.array([10**power for power in range(_MOST_DIGITS + 1)], np.float64)
_LINE_FEED, _RETURN, _QUOTE, _MINUS, _ZERO = b'\n\r"-0'
_NOT_PLAIN = _UNWANTED = -1

_bytes_seen = 0


def is_worth_compiling(file_bytes: int) -> bool:
    """By the files that this process has read before this one."""
    global _bytes_seen
    before, _bytes_seen = _bytes_seen, _bytes_seen + file_bytes
    return before >= _WORTH_COMPILING_BYTES


def parse_plain(
    block: bytes, delimiter: str, decimal: str, n_columns: int, wanted: Sequence[int]
) -> Floats | None:
    """A row for each wanted column, with NaN for an empty cell. None if the block is not plain."""
    # With one column, an empty cell cannot be told from an empty line.
    if n_columns < 2 or delimiter == decimal or not (fill := _compiled()):
        return None
    block = block if block.endswith(b"\n") else block + b"\n"
    text, n_lines = np.frombuffer(block, np.uint8), count_lines(block)
    if n_lines * n_columns > len(text):  # too short for its cells, and no reason to allocate them
        return None
    places = np.full(n_columns, _UNWANTED, np.int64)
    places[list(wanted)] = np.arange(len(wanted))
    values = np.empty((len(wanted), n_lines))
    return None if fill(text, ord(delimiter), ord(decimal), places, values) < 0 else values


def count_lines(block: bytes) -> int:
    """Its line feeds, several times as fast as `bytes.count`."""
    return int(np.count_nonzero(np.frombuffer(block, np.uint8) == _LINE_FEED))


@cache
def _compiled() -> Callable[..., int] | None:
    try:
        import numba
    except ImportError:  # as where NumPy is newer than Numba allows
        return None
    return numba.njit(_fill, error_model="numpy")


def _fill(text: NDArray[Any], delimiter: int, decimal: int, places: Ints, values: Floats) -> int:
    """Indices are not checked. `text` ends in a line feed, and only a row's end passes one."""
    at = 0
    for row in range(values.shape[1]):
        for column in range(len(places)):
            byte = text[np.uintp(at)]  # An unsigned index spares the test for a negative one.
            if places[column] == _UNWANTED:
                while byte != delimiter and byte != _LINE_FEED and byte != _RETURN:
                    if byte == _QUOTE:
                        return _NOT_PLAIN
                    at += 1
                    byte = text[np.uintp(at)]
            else:
                is_negative = byte == _MINUS
                at += is_negative
                first, mark, digits = at, -1, 0
                while True:
                    byte = text[np.uintp(at)]
                    if _ZERO <= byte <= _ZERO + 9:
                        digits = 10 * digits + (byte - _ZERO)
                    elif byte == decimal and mark < 0:
                        mark = at
                    else:
                        break
                    at += 1
                if 0 < at - first - (mark >= 0) <= _MOST_DIGITS:
                    value = digits / _POWERS_OF_TEN[at - mark - 1 if mark >= 0 else 0]
                    values[places[column], row] = -value if is_negative else value
                elif at == first and not is_negative:
                    values[places[column], row] = np.nan
                else:
                    return _NOT_PLAIN
            if column < len(places) - 1:
                if byte != delimiter:
                    return _NOT_PLAIN
            else:
                at += byte == _RETURN
                if text[at] != _LINE_FEED:
                    return _NOT_PLAIN
            at += 1
    return at
