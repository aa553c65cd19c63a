"""What a microcontroller printed, as a table."""

import re
from collections.abc import Iterable
from functools import partial

from gaitmill.formats.text.line_rewriting import rewritten

_STAMP = re.compile(r"^(\d\d:\d\d:\d\d\.\d+) -> ", re.MULTILINE)  # of Arduino's serial monitor
_NAMED = re.compile(
    r"[\s,;|]*(?P<name>[^\W\d][\w ./()\[\]]{0,40})[:=] *"
    r"(?P<value>[-+]?\d+(?:\.\d+)?|nan)(?=[\s,;|]|$)"
)
# A row as Python prints it: the bytes that it read from the port, or a tuple.
_WRAPPED = re.compile(
    r"^b'([^'\\\n]*)(?:\\r)?(?:\\n)?'(?=\r?$)|^\(([^()\n]*,[^()\n]*)\)(?=\r?$)", re.M
)
_FEWEST_NAMED = 2
_HEAD_CHARACTERS, _SAMPLE_ROWS = 1 << 14, 9
_LINE = re.compile(r"[^\r\n]+")


def as_table(start: str, later: Iterable[str]) -> tuple[str, Iterable[str]]:
    """A log's blocks of text, with `ax:1, ay:2` as a header and rows, and stamps as a column."""
    lines = start[:_HEAD_CHARACTERS].splitlines()
    sample = [line for line in lines[len(lines) // 2 : -1] if line][:_SAMPLE_ROWS]
    if sum(bool(_WRAPPED.match(line)) for line in sample) * 2 > len(sample):
        start, later = rewritten("", start, later, partial(_WRAPPED.sub, r"\1\2"))
        sample = [_WRAPPED.sub(r"\1\2", line) for line in sample]
    stamped = [line for line in sample if _STAMP.match(line)]
    is_stamped = len(stamped) * 2 > len(sample)
    forms = [_named_values(_STAMP.sub("", line))[0] for line in sample]
    names = max(forms, key=forms.count, default=[])
    if len(names) >= _FEWEST_NAMED and forms.count(names) * 2 > len(forms):
        header = "\t".join(["time"] * is_stamped + names)
        first = next(x for x in _LINE.finditer(start) if _row(x[0], names) != x[0]).start()
        as_rows = partial(_LINE.sub, lambda line: _row(line[0], names))
        return rewritten(f"{start[:first]}{header}\n", start[first:], later, as_rows)
    if is_stamped:
        delimiter = next((each for each in "\t;," if each in stamped[0]), " ")
        return rewritten("", start, later, partial(_STAMP.sub, rf"\1{delimiter}"))
    return start, later


def _named_values(line: str) -> tuple[list[str], list[str]]:
    """Nothing unless the line holds nothing else."""
    names, values, at = [], [], 0
    while found := _NAMED.match(line, at):
        names.append(found["name"].strip())
        values.append(found["value"])
        at = found.end()
    return ([], []) if line[at:].strip(" \t,;|") else (names, values)


def _row(line: str, names: list[str]) -> str:
    """A line with other names stays as it is, and so counts as a damaged row."""
    *stamp, rest = _STAMP.split(line)
    own, values = _named_values(rest)
    return "\t".join(stamp[1:] + values) if own == names else line
