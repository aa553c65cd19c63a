"""A field that holds a whole list of numbers, such as an insole's cells, as a column for each."""

import re
from collections.abc import Iterable

from gaitmill.formats.text.cell_values import kind_of
from gaitmill.formats.text.cells import DELIMITERS, split_cells
from gaitmill.formats.text.line_rewriting import rewritten
from gaitmill.formats.units import is_unit

_NUMBER = r"[-+]?\d+(?:\.\d*)?(?:[eE][-+]?\d+)?"
_PACKED = re.compile(
    rf'"\[? *(?:{_NUMBER} *[,;] *){{2,}}{_NUMBER}[,; ]*\]?"'
    rf'|"?\[ *(?:{_NUMBER}[,; ]+){{2,}}{_NUMBER} *\]"?'
)
_THOUSANDS = re.compile(r'"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?"')
_HEAD_CHARACTERS = 1 << 18
_SAMPLE_ROWS = 20


def unpacked(start: str, later: Iterable[str]) -> tuple[str, Iterable[str]]:
    """A table's blocks of text, with such a field `cells` as `cells 1`, `cells 2` and so on."""
    head = start[:_HEAD_CHARACTERS]
    if not ('"' in head[len(head) // 2 :] or "]" in head[len(head) // 2 :]):
        return start, later
    lines = head.splitlines(keepends=True)
    sample = lines[len(lines) // 2 : -1]
    sample = sample[:: len(sample) // _SAMPLE_ROWS + 1]
    fields = [found[0] for line in sample for found in _PACKED.finditer(line)]
    if len(fields) * 2 <= len(sample) or all(map(_THOUSANDS.fullmatch, fields)):
        return start, later
    example = next(line for line in sample if _PACKED.search(line))
    outline = _PACKED.sub(lambda found: f"\0{len(_numbers(found[0]))}", example)
    delimiter = max(DELIMITERS, key=outline.count)
    cells = outline.rstrip().split(delimiter)
    sizes = [int(cell.partition("\0")[2].strip(' "') or 1) for cell in cells]

    first = next(at for at, line in enumerate(lines) if _PACKED.search(line))
    titles = [_with_numbered_names(line, delimiter, sizes) for line in lines[:first]]

    def spread(text: str) -> str:
        return _PACKED.sub(lambda found: _joined(_numbers(found[0]), delimiter), text)

    return rewritten("".join(titles), start[sum(map(len, lines[:first])) :], later, spread)


def _with_numbered_names(line: str, delimiter: str, sizes: list[int]) -> str:
    names = next(iter(split_cells(line, delimiter)), [])
    if len(names) != len(sizes):
        return line
    numbered = (
        f"{name} {number}" if size > 1 and _is_name(name) else name
        for name, size in zip(names, sizes, strict=True)
        for number in range(1, size + 1)
    )
    return _joined(numbered, delimiter) + line[len(line.rstrip("\r\n")) :]


def _numbers(field: str) -> list[str]:
    """Between semicolons, a comma is a decimal mark."""
    return re.findall(r"[^\s;\"\[\]]+" if ";" in field else _NUMBER, field)


def _joined(cells: Iterable[str], delimiter: str) -> str:
    return delimiter.join(f'"{cell}"' if delimiter in cell else cell for cell in cells)


def _is_name(cell: str) -> bool:
    return kind_of(cell) == "text" and not is_unit(cell)
