import csv
import json
import zipfile

import numpy as np
import pytest
from python_calamine import CalamineWorkbook

from gaitmill.cohort import export
from gaitmill.cohort.params import CohortParams
from gaitmill.cohort.wide import wide_table
from gaitmill.errors import UsageError
from gaitmill.formats.sheets.sheet import read_sheet
from support.cohorts import database, session, statistics_in, store
from support.runs import gaitmill, query

NAMES = ["=1+1", "+SUM(A1)", "-2", "@x", "007", "<r><t>x</t></r>", "https://example.org", 'é,"\n1']
CURVE = np.float32([1 / 3, -12.345678, 1e-9])


@pytest.fixture(scope="module")
def db():
    rows = [session(name, None, cadence_cpm=-1 / 3, phases_estimated=True) for name in NAMES]
    with database(rows, curves=[{"mean": CURVE.tolist()}]) as connection:
        yield connection


def tables(db):
    return export.chosen_tables(db, ["subject_metrics", "curves"])


def read_csv(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def read_excel(path, sheet):
    header, *rows = CalamineWorkbook.from_path(path).get_sheet_by_name(sheet).to_python()
    return [dict(zip(header, row, strict=True)) for row in rows]


def test_csv_guards_text_and_keeps_numbers_and_lists(db, tmp_path):
    export.write_csv(tables(db), tmp_path, replace=False)
    rows = read_csv(tmp_path / "subject_metrics.csv")
    assert [row["subject"] for row in rows] == [f"'{name}" for name in NAMES[:4]] + NAMES[4:]
    assert (float(rows[0]["cadence_cpm"]), rows[0]["study_group"]) == (-1 / 3, "")
    assert read_sheet(tmp_path / "subject_metrics.csv").rows[0]["subject"] == "=1+1"
    (knee,) = read_csv(tmp_path / "curves.csv")
    assert np.array_equal(np.float32(json.loads(knee["mean"])), CURVE)


def test_excel_holds_no_formula(db, tmp_path):
    path = tmp_path / "all.xlsx"
    export.write_excel(tables(db), path, replace=False)
    rows = read_excel(path, "subject_metrics")
    assert [row["subject"] for row in rows] == NAMES
    assert (rows[0]["cadence_cpm"], rows[0]["phases_estimated"]) == (pytest.approx(-1 / 3), True)
    assert b"<f>" not in zipfile.ZipFile(path).read("xl/worksheets/sheet1.xml")
    (knee,) = read_excel(path, "curves")
    assert np.array_equal(np.float32(json.loads(knee["mean"])), CURVE)


@pytest.mark.parametrize(("limit", "n_sheets"), [(3, 3), (4, 2), (8, 1)])
def test_a_table_too_long_for_a_sheet_goes_on_in_the_next(
    db, tmp_path, monkeypatch, limit, n_sheets
):
    monkeypatch.setattr(export, "SHEET_ROWS", limit)
    path = tmp_path / "all.xlsx"
    assert export.write_excel(tables(db), path, replace=False)["subject_metrics"] == n_sheets
    sheets = ["subject_metrics", *(f"subject_metrics ({i + 1})" for i in range(1, n_sheets))]
    assert [row["subject"] for sheet in sheets for row in read_excel(path, sheet)] == NAMES


def test_nothing_is_replaced_unasked(db, tmp_path):
    (tmp_path / "curves.csv").write_text("mine")
    with pytest.raises(UsageError, match="--force"):
        export.write_csv(tables(db), tmp_path, replace=False)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]
    export.write_csv(tables(db), tmp_path, replace=True)
    assert len(read_csv(tmp_path / "curves.csv")) == 1


def test_the_command(demo_results, tmp_path):
    gaitmill("export", demo_results, "--out", tmp_path / "csv")
    stored = {name for (name,) in query(demo_results, "SHOW TABLES")}
    assert {path.stem for path in (tmp_path / "csv").iterdir()} == {*stored, "columns"}
    for name in ("phases", "group_comparisons"):
        ((count,),) = query(demo_results, f"SELECT count(*) FROM {name}")
        assert len(read_csv(tmp_path / "csv" / f"{name}.csv")) == count > 0
    book = tmp_path / "some.xlsx"
    gaitmill("export", demo_results, "--out", book, "--table", "gis")
    assert CalamineWorkbook.from_path(book).sheet_names == ["gis", "columns"]
    refused = gaitmill("export", demo_results, "--out", book, "--table", "cycle", expect=2)
    assert "Did you mean cycles?" in refused.stderr


def test_a_stride_says_whose_it_is(tmp_path):
    rows = [session("P", "cp", "pre", condition="AFO")]
    with database(rows, cycles=[{"recording": "P_pre", "cycle": 1}]) as db:
        export.write_csv(export.chosen_tables(db, ["cycles"]), tmp_path, replace=False)
    (row,) = read_csv(tmp_path / "cycles.csv")
    assert list(row.items())[-4:] == [
        *(("subject", "P"), ("session", "pre"), ("condition", "AFO"), ("study_group", "cp"))
    ]


def test_the_wide_table_names_the_sheets_columns_as_statistics_packages_need():
    sheet = {
        "größe (cm)": 170,
        "6mwt": 310.5,
        "side": "L",
        "with": "a",
        "cadence_cpm": 1,
        "年齢": 3,
    }
    rows = [session("P", None, sheet=sheet, cadence_cpm=50.0)]
    legs = [rows[0] | {"side": "left", "affected": True}]
    with database(rows, session_legs=legs) as db:
        store(db, "cohort_members", statistics_in(db, CohortParams())["cohort_members"])
        columns, (cells,) = wide_table(db)
    found = dict(zip((column.name for column in columns), cells, strict=True))
    assert found.items() >= {
        *(("grosse_cm", 170), ("sheet_6mwt", 310.5), ("sheet_side", "L"), ("sheet_with", "a")),
        *(("sheet_cadence_cpm", 1), ("sheet", 3), ("cadence_cpm", 50), ("affected", 1)),
    }
