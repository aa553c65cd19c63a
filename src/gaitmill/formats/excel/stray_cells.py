"""Cells far from a worksheet's table, which hold only blanks.

The reader sets memory aside for the whole rectangle round a sheet's cells, so one space in the last
row would cost gigabytes. They are taken out of the XML before it is read.
"""

import io
import re
import zipfile

_STRINGS = "xl/sharedStrings.xml"
_SHEET = re.compile(r"xl/worksheets/[^/]+\.xml")
_BLANK_TEXT = rb"<t\b[^>]*?(?:/>|>(?:\s|\xc2\xa0)*</t>)"
_SHARED_STRING = re.compile(rb"<si\b[^>]*?(?:/>|>(.*?)</si>)", re.DOTALL)
_INLINE_BLANK = rb'<c\b[^>]*t="inlineStr"[^>]*><is>' + _BLANK_TEXT + rb"</is></c>"


def without_blank_cells(workbook: zipfile.ZipFile) -> io.BytesIO | None:
    """A copy of an .xlsx file, or None where it has no such cell."""
    names = workbook.namelist()
    strings = _SHARED_STRING.findall(workbook.read(_STRINGS)) if _STRINGS in names else []
    blanks = [b"%d" % at for at, xml in enumerate(strings) if re.fullmatch(_BLANK_TEXT, xml)]
    shared = rb'|<c\b[^>]*t="s"[^>]*><v>(?:%s)</v></c>' % b"|".join(blanks) if blanks else b""
    changed: dict[str, bytes] = {}
    for name in filter(_SHEET.fullmatch, names):
        xml = workbook.read(name)
        if blanks or b"inlineStr" in xml:
            xml, n_removed = re.subn(_INLINE_BLANK + shared, b"", xml)
            changed |= {name: xml} if n_removed else {}
    if not changed:
        return None
    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w") as written:
        for name in names:
            written.writestr(name, changed.get(name) or workbook.read(name))
    copy.seek(0)
    return copy
