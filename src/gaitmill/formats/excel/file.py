"""A recording in a workbook. Its cells go through the reader of delimited text."""

import re
from collections.abc import Collection
from dataclasses import replace
from pathlib import Path

from gaitmill.errors import RecordingError
from gaitmill.formats.excel.workbook import worksheets
from gaitmill.formats.limits import Limits
from gaitmill.formats.raw import OpenFile, RawFile
from gaitmill.formats.text.delimited import open_table
from gaitmill.signals import Finding

_LEAST_ROWS_OF_A_RECORDING = 50
_NOT_IN_A_CELL = re.compile(r'[\x00-\x1f"]')


def open_workbook(path: Path, limits: Limits) -> OpenFile:
    """The sheet with the most rows."""
    sheets = [_as_text(rows) for rows in worksheets(path, limits)]
    lengths = [text.count("\n") for text in sheets]
    if not any(lengths):
        raise RecordingError("its sheets are empty. Copy or export it again")
    chosen = lengths.index(max(lengths))
    table = open_table(sheets[chosen], (), len(sheets[chosen]), limits)
    findings = []
    if sum(length >= _LEAST_ROWS_OF_A_RECORDING for length in lengths) > 1:
        message = (
            f"Only sheet {chosen + 1}, the longest, was read, but others are long enough to hold a"
            " recording. If they do, save each as a file of its own."
        )
        findings.append(Finding("sheets_not_read", message))

    def read(wanted: Collection[int]) -> RawFile:
        raw = table.read(wanted)
        return replace(raw, format="excel", findings=(*raw.findings, *findings))

    return OpenFile(replace(table.preview, format="excel"), read, table.n_rows)


def _as_text(rows: list[list[str]]) -> str:
    lines = ("\t".join(_NOT_IN_A_CELL.sub(" ", cell) for cell in row) + "\n" for row in rows)
    return "".join(lines)
