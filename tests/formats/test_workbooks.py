"""What a workbook holds beside plain values: formulas, merged cells, times and stray cells."""

import re
import zipfile

import pytest
import xlsxwriter

from gaitmill.errors import RecordingError, UsageError
from gaitmill.formats.sheets.sheet import read_sheet
from gaitmill.layouts.read import load
from support.text import CLEAN, NAMES, ROWS, assert_same_signals, read

pytestmark = pytest.mark.filterwarnings("error::DeprecationWarning")

_ODF = "urn:oasis:names:tc:opendocument:xmlns"
NUMBERS = [[cell if cell.isalpha() else float(cell) for cell in row] for row in ROWS]


def xlsx(path, rows, more=lambda book, page: None, **options):
    with xlsxwriter.Workbook(path, options) as book:
        book.add_worksheet("Notes").write(0, 0, "=TODAY()")
        page = book.add_worksheet()
        for at, row in enumerate(rows):
            page.write_row(at, 0, row)
        more(book, page)
    return path


def rewritten(path, pattern, replacement):
    with zipfile.ZipFile(path) as book:
        parts = {name: book.read(name).decode() for name in book.namelist()}
    with zipfile.ZipFile(path, "w") as book:
        for name, xml in parts.items():
            book.writestr(name, re.sub(pattern, replacement, xml))
    return path


def ods_cell(cell, more=""):
    if isinstance(cell, float):
        return f'<table:table-cell office:value-type="float" office:value="{cell}"{more}/>'
    text = f'<table:table-cell office:value-type="string"{more}><text:p>{cell}</text:p>'
    return cell if cell.startswith("<") else f"{text}</table:table-cell>"


def empty_rows(n):
    row = f'<table:table-row table:number-rows-repeated="{n}">'
    return f"{row}<table:table-cell/></table:table-row>"


def ods(path, rows):
    """A row or a cell may be given as XML."""
    lines = (
        row
        if isinstance(row, str)
        else f"<table:table-row>{''.join(map(ods_cell, row))}</table:table-row>"
        for row in rows
    )
    spaces = " ".join(f'xmlns:{each}="{_ODF}:{each}:1.0"' for each in ("office", "table", "text"))
    with zipfile.ZipFile(path, "w") as book:
        book.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        book.writestr("META-INF/manifest.xml", "<manifest/>")
        book.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="a">{"".join(lines)}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return path


def test_a_recording_in_ods(tmp_path):
    assert_same_signals(load(ods(tmp_path / "w.ods", [NAMES, *NUMBERS])), read(tmp_path, CLEAN))


def test_a_cell_merged_downwards_holds_for_each_row(tmp_path):
    merged = ods_cell("patient", ' table:number-rows-spanned="2"')
    rows = [["subject", "group"], ["S1", merged], ["S2", "<table:covered-table-cell/>"], ["S3"]]
    in_xlsx = xlsx(
        tmp_path / "s.xlsx",
        [rows[0], ["S1"], ["S2"], ["S3"]],
        lambda _, page: page.merge_range(1, 1, 2, 1, "patient"),
    )
    for path in (in_xlsx, ods(tmp_path / "s.ods", [empty_rows(3), *rows])):
        groups = [row["group"] for row in read_sheet(path, "subject").rows]
        assert groups == ["patient", "patient", None]


PEOPLE = [["subject", "born", "age"], ["S1", 1962, "=2024-B2"], ["S2", 2024, "=2024-B3"]]


@pytest.mark.parametrize("saved", ["<v>0</v>", "<v/>", "<v></v>", ""])
def test_formulas_that_were_never_computed_are_refused_by_their_column(tmp_path, saved):
    path = rewritten(xlsx(tmp_path / "s.xlsx", PEOPLE), "</f><v>0</v>", f"</f>{saved}")
    with pytest.raises(UsageError, match=r"s\.xlsx: The formulas in column `age` have no saved"):
        read_sheet(path, "subject")


def test_an_uncomputed_formula_in_ods(tmp_path):
    formula = ' table:formula="of:=2024-1962"'
    rows = [["subject", "age"], ["S1", ods_cell(62.0, formula)]]
    assert read_sheet(ods(tmp_path / "s.ods", rows)).rows[0]["age"] == "62"
    with pytest.raises(UsageError, match="column `age` have no saved values"):
        read_sheet(ods(tmp_path / "s.ods", [*rows, ["S2", f"<table:table-cell{formula}/>"]]))


def test_computed_formulas_are_read_even_where_they_give_zero_or_nothing(tmp_path):
    def ages(path):
        return [row["age"] for row in read_sheet(path, "subject").rows]

    given = xlsx(tmp_path / "a.xlsx", PEOPLE, lambda _, x: x.write_formula(1, 2, "=1", None, 62))
    assert ages(given) == ["62", "0"]
    by_excel = rewritten(xlsx(tmp_path / "b.xlsx", PEOPLE), ' fullCalcOnLoad="1"', "")
    assert ages(by_excel) == ["0", "0"]
    assert ages(rewritten(by_excel, "><f>(.*?)</f><v>0", r' t="str"><f>\1</f><v>')) == [None] * 2


def test_a_recording_fails_only_for_the_formulas_that_it_needs(tmp_path):
    spare = [[*NAMES, "twice"], *([*row, "=A2*2"] for row in NUMBERS)]
    assert_same_signals(load(xlsx(tmp_path / "a.xlsx", spare)), read(tmp_path, CLEAN))
    timed = [NAMES, *(["=ROW()/100", *row[1:]] for row in NUMBERS)]
    with pytest.raises(RecordingError, match="column `time_s` have no saved values"):
        load(xlsx(tmp_path / "b.xlsx", timed))


@pytest.mark.parametrize("shown_as", ["hh:mm:ss.000", "[h]:mm:ss.000"])
def test_time_cells_that_pass_midnight(tmp_path, shown_as):
    def times(book, page):
        days = [1 + (at - 200) / 100 / 86400 for at in range(len(ROWS))]
        page.write_column(1, 0, days, book.add_format({"num_format": shown_as}))

    found = load(xlsx(tmp_path / "w.xlsx", [NAMES, *NUMBERS], times))
    assert_same_signals(found, read(tmp_path, CLEAN))


def test_time_cells_that_pass_midnight_in_ods(tmp_path):
    def cell(seconds):
        time = f"PT{seconds // 3600:.0f}H{seconds // 60 % 60:02.0f}M{seconds % 60:05.2f}S"
        return f'<table:table-cell office:value-type="time" office:time-value="{time}"/>'

    rows = [[cell(86398 + at / 100), *row[1:]] for at, row in enumerate(NUMBERS)]
    assert_same_signals(load(ods(tmp_path / "w.ods", [NAMES, *rows])), read(tmp_path, CLEAN))


def test_a_far_cell_is_named_before_memory_is_set_aside(tmp_path):
    in_xlsx = xlsx(tmp_path / "s.xlsx", [["subject"]], lambda _, x: x.write(1_048_575, 16_383, "x"))
    down = empty_rows(1_048_574)
    across = '<table:table-cell table:number-columns-repeated="16383"/>'
    for path in (in_xlsx, ods(tmp_path / "s.ods", [["subject"], down, [across, "x"]])):
        with pytest.raises(UsageError, match="reaches to XFD1048576, but only 2 cells are filled"):
            read_sheet(path, "subject")


def test_a_sheets_dates_arrive_as_iso_text(tmp_path):
    in_xlsx = xlsx(
        tmp_path / "s.xlsx",
        [["subject", "date"], ["S1"]],
        lambda book, page: page.write(1, 1, 45352, book.add_format({"num_format": "dd/mm/yy"})),
    )
    day = '<table:table-cell office:value-type="date" office:date-value="2024-03-01"/>'
    for path in (in_xlsx, ods(tmp_path / "s.ods", [["subject", "date"], ["S1", day]])):
        assert read_sheet(path, "subject").rows[0]["date"] == "2024-03-01"
