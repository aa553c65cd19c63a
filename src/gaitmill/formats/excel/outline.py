"""What a worksheet's XML shows and the reader of its values does not tell, or tells too late."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.etree import ElementTree
from zipfile import ZipFile

from xlsxwriter.utility import xl_cell_to_rowcol

Cell = tuple[int, int]  # row and column, from 0

_FILLED = re.compile(rb' r="([A-Z]+)(\d+)"[^>]*(?<!/)>')
_FORMULA = re.compile(
    rb'(?P<tag><[\w:]+ [^<>]*?\br="(?P<cell>(?P<column>[A-Z]+)\d+)"[^<>]*>)\s*'
    rb"<(?:\w+:)?f\b(?:[^>]*/>|[^>]*>[^<]*<[^>]*>)\s*(?:<(?:\w+:)?v>(?P<value>[^<]*))?"
)
_HAS_FORMULA = re.compile(rb"[<:]f[ >]")
_LONG_SHEET_BYTES = 20_000_000
_MOST_COLUMNS = 16_384  # of any worksheet
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_VALUE_TYPE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}value-type"


@dataclass
class Outline:
    n_rows: int = 0
    n_columns: int = 0
    n_filled: int = 0
    uncomputed: list[Cell] = field(default_factory=list)  # formulas whose value was never saved
    merged: list[tuple[Cell, Cell]] = field(default_factory=list)  # only of .ods


def early_width(workbook: ZipFile) -> int:
    """The most cells in one of the first rows of a long sheet, without reading the rest."""
    widths = [0]
    for part in workbook.infolist():
        if part.filename.startswith("xl/worksheets/") and part.file_size > _LONG_SHEET_BYTES:
            with workbook.open(part) as xml:
                rows = xml.read(_LONG_SHEET_BYTES // 10).split(b"row>")
            widths += [len(_FILLED.findall(row)) for row in rows]
    return max(widths)


def xlsx_outlines(workbook: ZipFile) -> Iterator[tuple[str, Outline]]:
    """Of each visible sheet, by its name."""
    book = ElementTree.fromstring(workbook.read("xl/workbook.xml"))
    links = ElementTree.fromstring(workbook.read("xl/_rels/workbook.xml.rels"))
    parts = {each.get("Id"): each.get("Target", "") for each in links}
    is_stale = any(x.get("fullCalcOnLoad") in ("1", "true") for x in book.iterfind("{*}calcPr"))
    for sheet in book.iterfind("{*}sheets/{*}sheet"):
        link = next((value for key, value in sheet.items() if key.endswith("}id")), None)
        part = "xl/" + parts.get(link, "").lstrip("/").removeprefix("xl/")
        if sheet.get("state", "visible") == "visible" and part in workbook.namelist():
            yield sheet.get("name", ""), _xlsx_outline(workbook.read(part), is_stale)


def _xlsx_outline(xml: bytes, is_stale: bool) -> Outline:
    if not (filled := _FILLED.findall(xml)):
        return Outline()
    widest = max({column for column, _ in filled}, key=lambda letters: (len(letters), letters))
    last_row, last_column = xl_cell_to_rowcol((widest + filled[-1][1]).decode())
    formulas = list(_FORMULA.finditer(xml)) if _HAS_FORMULA.search(xml) else []
    # A script writes no value, or 0 in every cell and a request to compute them on opening.
    computed = {each["column"] for each in formulas if each["value"] not in (None, b"", b"0")}
    uncomputed = [
        xl_cell_to_rowcol(each["cell"].decode())
        for each in formulas
        if (not each["value"] and b't="str"' not in each["tag"] and b"inline" not in each["tag"])
        or (is_stale and each["value"] == b"0" and each["column"] not in computed)
    ]
    return Outline(last_row + 1, last_column + 1, len(filled), uncomputed)


def ods_outlines(workbook: ZipFile) -> Iterator[tuple[str, Outline]]:
    outline, row = Outline(), 0
    with workbook.open("content.xml") as content:
        for _, element in ElementTree.iterparse(content):
            if element.tag == f"{_TABLE}table-row":
                row += _add_ods_row(outline, element, row)
                element.clear()
            elif element.tag == f"{_TABLE}table":
                yield element.get(f"{_TABLE}name", ""), outline
                outline, row = Outline(), 0


def _add_ods_row(outline: Outline, cells: ElementTree.Element, row: int) -> int:
    """Returns how many rows it stands for."""
    n_rows, column = int(cells.get(f"{_TABLE}number-rows-repeated", 1)), 0
    for cell in cells:
        n_columns = int(cell.get(f"{_TABLE}number-columns-repeated", 1))
        has_value = _VALUE_TYPE in cell.attrib
        is_uncomputed = f"{_TABLE}formula" in cell.attrib and not has_value and not len(cell)
        if has_value or is_uncomputed:
            outline.n_rows = row + n_rows
            outline.n_columns = max(outline.n_columns, column + n_columns)
            outline.n_filled += n_rows * n_columns
            if is_uncomputed:
                outline.uncomputed.append((row, column))
            if (span := int(cell.get(f"{_TABLE}number-rows-spanned", 1))) > 1:
                for at in range(column, column + min(n_columns, _MOST_COLUMNS)):
                    outline.merged.append(((row, at), (row + span - 1, at)))
        column += n_columns
    return n_rows
