"""A recording in a workbook. Its cells go through the reader of delimited text."""

import re
from collections.abc import Collection
from dataclasses import replace
from pathlib import Path

from gaitmill.formats.excel.cells import uncomputed, uncomputed_columns
from gaitmill.formats.excel.workbook import worksheets
from gaitmill.formats.guards import damaged
from gaitmill.formats.limits import Limits
from gaitmill.formats.raw import OpenFile, RawFile
from gaitmill.formats.text.delimited import open_table
from gaitmill.signals import Finding

_LEAST_ROWS_OF_A_RECORDING = 50
_NOT_IN_A_CELL = re.compile(r'[\x01-\x1f"]')
# A time of day that has passed midnight is day 1 of the workbook's calendar.
_NEXT_DAY = re.compile(r"190(?:0-01-01|4-01-02)(?: (\S+))?")


def read(path: Path, limits: Limits) -> OpenFile:
    """The sheet with the most rows."""
    sheets = [(_as_text(rows), uncomputed_columns(rows)) for rows in worksheets(path, limits)]
    lengths = [text.count("\n") for text, _ in sheets]
    if not any(lengths):
        raise damaged("Its worksheets are empty")
    chosen = lengths.index(max(lengths))
    text, without_values = sheets[chosen]
    table = open_table(text, (), len(text), limits)
    findings = []
    if sum(length >= _LEAST_ROWS_OF_A_RECORDING for length in lengths) > 1:
        findings.append(Finding("sheets_not_read", {"number": chosen + 1}))

    def read_columns(wanted: Collection[int]) -> RawFile:
        if lacking := sorted(without_values.intersection(wanted)):
            raise uncomputed([table.preview.channels[at].name for at in lacking])
        raw = table.read(wanted)
        return replace(raw, format="excel", findings=(*raw.findings, *findings))

    return OpenFile(replace(table.preview, format="excel"), read_columns, table.n_rows)


def _as_text(rows: list[list[str]]) -> str:
    lines = (_NOT_IN_A_CELL.sub(" ", "\0".join(row)) + "\n" for row in rows)
    text = "".join(lines).replace("\0", "\t")
    return _NEXT_DAY.sub(lambda found: found[1] or "00:00:00", text)
