"""Delimited text. A block that is clean is parsed whole; the others are read cell by cell."""

import math
from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from functools import lru_cache
from itertools import chain
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray
from pyarrow import csv

from gaitmill.formats.arrow_arrays import values_of
from gaitmill.formats.guards import damaged
from gaitmill.formats.limits import Limits
from gaitmill.formats.raw import Channel, OpenFile, RawFile
from gaitmill.formats.text.cell_values import parse_clock, parse_number
from gaitmill.formats.text.cells import SPACES
from gaitmill.formats.text.columns import Column
from gaitmill.formats.text.decoding import BLOCK_BYTES, not_text
from gaitmill.formats.text.header_rows import is_time
from gaitmill.formats.text.packed_cells import unpacked
from gaitmill.formats.text.sniffing import Shape, sniff
from gaitmill.formats.text.untidy_rows import UntidyRows, check_last_line
from gaitmill.formats.units import CLOCK, split_unit
from gaitmill.signals import Finding, Floats

HEAD_BYTES = 1 << 16
_LEAST_HEAD_LINES = 64
_NOT_READ = np.empty(0)
_AS_CODES = pa.dictionary(pa.int32(), pa.string())


def open_table(start_text: str, later_texts: Iterable[str], size: int, limits: Limits) -> OpenFile:
    """A table from blocks of text, to be read once. `size` is a guess at their bytes in all."""
    start_text, later_texts = unpacked(start_text, later_texts)
    first_block, later_blocks = start_text.encode(), map(str.encode, later_texts)  # for Arrow
    newline = b"\n" if b"\n" in first_block[:HEAD_BYTES] or b"\r" not in first_block else b"\r"
    head = _head_lines(first_block, newline)
    shape = sniff(b"\n".join(head).decode().replace("\r", "").split("\n"))
    limits.check_shape(len(shape.kinds), 0)
    start = sum(map(len, head[: shape.first_line])) + shape.first_line
    line_bytes = (sum(map(len, head)) + len(head) - start) / max(len(head) - shape.first_line, 1)
    n_rows = int(max(size, len(first_block)) / max(line_bytes, 2))

    def read(wanted: Collection[int]) -> RawFile:
        blocks: Iterator[bytes] = chain([first_block[start:]], later_blocks)
        if newline == b"\r":
            blocks = (block.replace(b"\r", b"\n") for block in blocks)
        limits.check_shape(len(shape.kinds), n_rows * len(wanted))
        capacity = n_rows + n_rows // 4 + 16
        return _read_body(shape, blocks, wanted, capacity, limits)

    preview = _preview(shape)
    return OpenFile(preview, read if shape.sample else lambda _: preview, n_rows)


def _head_lines(block: bytes, newline: bytes) -> list[bytes]:
    head = block[:HEAD_BYTES]
    if not head.strip():
        raise damaged("It is empty")
    lines = head.split(newline)
    if len(lines) < _LEAST_HEAD_LINES:
        head = block
        lines = head.split(newline, _LEAST_HEAD_LINES)
    whole = len(head) == len(block) and newline not in lines[-1]
    return lines if whole or len(lines) == 1 else lines[:-1]


def _raw_file(
    shape: Shape, values: dict[int, NDArray[Any]], findings: tuple[Finding, ...] = ()
) -> RawFile:
    names, units = shape.header.names, shape.header.units
    # Time columns are finer than the rounded rates beside them.
    has_times = any(is_time(name) for name in names or ())
    rates_hz = {} if has_times else dict(enumerate(shape.header.column_rates_hz))
    aliases = dict(enumerate(shape.header.aliases))
    channels = []
    for index, kind in enumerate(shape.kinds):
        name = (names[index] if names else "") or str(index + 1)
        unit = CLOCK if kind == "clock" else units[index] or split_unit(name)[1]
        column, rate_hz = values.get(index, _NOT_READ), rates_hz.get(index)
        if rate_hz:  # a slow channel's column ends early
            column = _without_empty_end({index: column})[index]
        channels.append(Channel(name, column, rate_hz, unit, alias=aliases.get(index)))
    return RawFile(
        "text",
        tuple(channels),
        findings=findings,
        named=names is not None,
        stated_rates_hz=shape.header.rates_hz,
        title="\n".join(shape.header.lines),
    )


def _preview(shape: Shape) -> RawFile:
    values = {}
    for index, cells in enumerate(zip(*shape.sample, strict=True)):
        kind, decimal = shape.kinds[index], shape.decimal or "."
        if kind in ("text", "letter"):
            values[index] = np.array(cells, dtype=str)
            continue
        try:
            values[index] = np.array(cells, dtype=float)
        except ValueError:
            parsed = [
                parse_clock(c) if kind == "clock" else parse_number(c, decimal) for c in cells
            ]
            values[index] = np.array(parsed, dtype=float)
    return _raw_file(shape, values)


def _read_body(
    shape: Shape, blocks: Iterator[bytes], wanted: Collection[int], capacity: int, limits: Limits
) -> RawFile:
    columns = {index: Column(index + 1, shape.kinds[index], capacity) for index in sorted(wanted)}
    untidy = UntidyRows(shape, columns)
    line, n_rows = shape.first_line + 1, 0
    for block, is_last in _whole_lines(blocks):
        if b"\0" in block:
            raise not_text()
        if is_last:
            block = block.removesuffix(b"\x1a")  # DOS's mark for the end of a file
            check_last_line(block, shape, line)
        n_read = _read_clean(block, shape, untidy.decimal, columns)
        n_rows += untidy.read(block, line) if n_read is None else n_read
        limits.check_shape(len(shape.kinds), n_rows * len(columns))
        if not is_last:  # NumPy counts several times as fast as `bytes.count`
            line += int(np.count_nonzero(np.frombuffer(block, np.uint8) == ord("\n")))
    if line > shape.first_line + 1:  # A file of many blocks needs the memory that Arrow holds back.
        pa.default_memory_pool().release_unused()
    values = _without_empty_end({index: column.finish() for index, column in columns.items()})
    return _raw_file(shape, values, untidy.findings(n_rows))


def _without_empty_end(columns: dict[int, NDArray[Any]]) -> dict[int, NDArray[Any]]:
    """Spreadsheets write rows of bare delimiters below the data."""

    def filled(values: NDArray[Any]) -> NDArray[np.bool_]:
        return ~np.isnan(values) if values.dtype.kind == "f" else values != ""

    if any(filled(values[-1:]).all() for values in columns.values()):
        return columns
    end = max((len(np.trim_zeros(filled(values), "b")) for values in columns.values()), default=0)
    return {index: values[:end] for index, values in columns.items()}


def _whole_lines(blocks: Iterator[bytes]) -> Iterator[tuple[bytes, bool]]:
    pending = next(blocks)
    for block in blocks:
        cut = pending.rfind(b"\n") + 1
        if len(pending) - cut > BLOCK_BYTES:
            raise damaged("It has a line of several megabytes, so it is no table")
        yield pending[:cut], False
        pending = pending[cut:] + block
    yield pending, True


def _read_clean(
    block: bytes, shape: Shape, decimal: str | None, columns: dict[int, Column]
) -> int | None:
    """Add a block's rows and count them, or add nothing and return None if anything is amiss."""
    if decimal is None and shape.delimiter != "," and b"." in block:
        return None
    table = _parse(block, shape, decimal or ".", columns)
    if table is None:
        return None
    pieces: list[tuple[Column, Floats]] = []
    for column, parsed in zip(columns.values(), table.columns, strict=False):
        for chunk in parsed.chunks:
            if chunk.type != _AS_CODES:
                pieces.append((column, values_of(chunk, np.float64, math.nan)))
                continue
            cells = [cell.strip() for cell in chunk.dictionary.to_pylist()]
            converted = column.convert(cells, decimal)
            if None in converted:
                return None
            pieces.append((column, np.array(converted)[values_of(chunk.indices, np.int32, 0)]))
    for column, values in pieces:
        column.extend(values)
    return table.num_rows


def _parse(block: bytes, shape: Shape, decimal: str, columns: dict[int, Column]) -> pa.Table | None:
    delimiter = shape.delimiter
    if delimiter == SPACES:
        delimiter, block = "\t", b"\n".join(b"\t".join(line.split()) for line in block.split(b"\n"))
    numeric = tuple((at, column.kind in ("number", "missing")) for at, column in columns.items())
    quoted = b'"' in block
    names = [str(index) for index in range(len(shape.kinds))]
    reading = csv.ReadOptions(use_threads=False, block_size=len(block) + 1, column_names=names)
    parsing = csv.ParseOptions(delimiter=delimiter, quote_char='"' if quoted else False)
    # Looking out for missing values costs a tenth of the time, and most files have none.
    for null_values in ((), None):
        converting = _converting(numeric, decimal, null_values)
        with suppress(pa.ArrowInvalid):
            table = csv.read_csv(pa.BufferReader(block), reading, parsing, converting)
            break
    else:
        return None
    # A stray quotation mark in a column that is not read would swallow rows unnoticed.
    if quoted and table.num_rows != sum(map(bool, block.splitlines())):
        return None
    return table


@lru_cache(maxsize=64)
def _converting(
    numeric: tuple[tuple[int, bool], ...], decimal: str, null_values: tuple[()] | None
) -> csv.ConvertOptions:
    types = {str(at): pa.float64() if is_numeric else _AS_CODES for at, is_numeric in numeric}
    return csv.ConvertOptions(
        column_types=types, include_columns=[*types], decimal_point=decimal, null_values=null_values
    )
