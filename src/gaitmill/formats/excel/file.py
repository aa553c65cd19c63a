"""A recording in a workbook. Its cells go through the reader of delimited text."""

import re
from collections.abc import Collection
from dataclasses import replace
from pathlib import Path

from gaitmill.formats.excel.workbook import worksheets
from gaitmill.formats.guards import damaged
from gaitmill.formats.limits import Limits
from gaitmill.formats.raw import OpenFile, RawFile
from gaitmill.formats.text.delimited import open_table
from gaitmill.signals import Finding

_LEAST_ROWS_OF_A_RECORDING = 50
_NOT_IN_A_CELL = re.compile(r'[\x00-\x1f"]')


def read(path: Path, limits: Limits) -> OpenFile:
    """The sheet with the most rows."""
    sheets = [_as_text(rows) for rows in worksheets(path, limits)]
    lengths = [text.count("\n") for text in sheets]
    if not any(lengths):
        raise damaged("Its worksheets are empty")
    chosen = lengths.index(max(lengths))
    table = open_table(sheets[chosen], (), len(sheets[chosen]), limits)
    findings = []
    if sum(length >= _LEAST_ROWS_OF_A_RECORDING for length in lengths) > 1:
        findings.append(Finding("sheets_not_read", {"number": chosen + 1}))

    def read_columns(wanted: Collection[int]) -> RawFile:
        raw = table.read(wanted)
        return replace(raw, format="excel", findings=(*raw.findings, *findings))

    return OpenFile(replace(table.preview, format="excel"), read_columns, table.n_rows)


def _as_text(rows: list[list[str]]) -> str:
    lines = ("\t".join(_NOT_IN_A_CELL.sub(" ", cell) for cell in row) + "\n" for row in rows)
    return "".join(lines)
