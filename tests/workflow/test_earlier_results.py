"""Results made by an earlier release open, and rerun to the same tables.

`earlier_results/make.py` packs a release's results, and each file there is tested.
"""

import csv
import json
import tarfile
from pathlib import Path

import duckdb
import pytest
import xxhash
from python_calamine import CalamineWorkbook
from typer.testing import CliRunner

from gaitmill.cli.app import app
from gaitmill.errors import UsageError
from support.runs import query, run, tables

PACKED = sorted(Path(__file__).with_name("earlier_results").glob("*.tar.xz"))

# Where a default has changed, the setting that gives the earlier numbers, as `--set` takes it.
EARLIER_SETTINGS = [
    "contact.bridge_gaps_ms=0",
    "contact.residual_pct=0",
    "contact.implausible=keep",
    "markers.angles=never",
    "markers.level_walking_only=false",
    "imu.cycles=false",
    "cycles.timing=whole_walk",
    "norms.shipped=table-ii",
    "norms.leave_out=false",
    "cohort.outcomes=core",
    "cohort.correlations=also_pooled",
]


@pytest.fixture(params=PACKED, ids=lambda path: path.name.split(".")[0])
def earlier(request, tmp_path):
    """A results folder, with its archive beside it."""
    with tarfile.open(request.param) as tar:
        tar.extractall(tmp_path, filter="data")
    move_request(tmp_path / "results" / ".gaitmill" / "request.json", tmp_path)
    return tmp_path / "results"


def move_request(path, folder):
    """Have the last run's config name the archive where it lies now. A checksum comes first."""
    request = json.loads(path.read_text().partition("\n")[2])
    text = json.dumps(request | {"archive": str(folder / "archive")})
    path.write_text(f"{xxhash.xxh3_64_hexdigest(text.encode())}\n{text}")


def gaitmill(*arguments):
    """In this process, which saves a second for each command."""
    done = CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
    assert done.exit_code == 0, done.output
    return done


def read_csv(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


def database(results):
    with duckdb.connect(results / "cohort.duckdb", read_only=True) as db:
        names = [name for (name,) in db.execute("SHOW TABLES").fetchall()]
        return {
            name: [dict(zip(db.table(name).columns, row, strict=True)) for row in rows]
            for name in names
            for rows in [db.table(name).fetchall()]
        }


def in_order(rows, columns):
    """Sorted by what names a row, so that a last digit cannot change the order."""

    def key(row):
        names = [str(value) for value in row if not isinstance(value, float | list)]
        return names, [f"{value:.5g}" for value in row if isinstance(value, float)]

    return sorted(([row[column] for column in columns] for row in rows), key=key)


def with_one_reason_a_row(tables):
    reasons = [
        {**row, "metrics": None, "metric": metric}
        for row in tables["not_computed"]
        for metric in row["metrics"].split(",")
    ]
    return tables | {"not_computed": reasons}


def assert_same_tables(before, after):
    """Later releases may add tables, columns, kinds of note, and metrics, which are also rows."""
    before, after = map(with_one_reason_a_row, (before, after))
    metrics = {row.get("metric") for rows in before.values() for row in rows} | {None}
    metrics |= {*before["leg_metrics"][0], *before["subject_metrics"][0]}
    codes = {row["code"] for row in before["cohort_notes"]}
    after["cohort_notes"] = [row for row in after["cohort_notes"] if row["code"] in codes]
    for name, rows in before.items():
        kept = [row for row in after[name] if row.get("metric") in metrics]
        assert len(kept) == len(rows), name
        columns = list(rows[0]) if rows else []
        for old, new in zip(in_order(rows, columns), in_order(kept, columns), strict=True):
            for column, was, now in zip(columns, old, new, strict=True):
                # Another processor may round differently, and curves are 32-bit floats.
                same = now == was or now == pytest.approx(was, rel=1e-6, abs=1e-9, nan_ok=True)
                assert same, f"{name}.{column} was {was} and is {now}, in {old[:4]}"


def assert_opens(results, out):
    status = gaitmill("status", results).stdout
    assert "12 recordings of 8 subjects analysed, 0 failed" in status
    assert "cannot be told" not in status
    groups = "SELECT study_group, count(*) AS n FROM subject_metrics GROUP BY 1 ORDER BY 1"
    counted = gaitmill("sql", results, groups, "--csv").stdout
    assert counted.split() == ["study_group,n", "control,4", "patient,8"]

    gaitmill("export", results, "--out", out)
    held = database(results)
    exported = {path.stem: read_csv(path) for path in out.iterdir()}
    _, *meanings = exported.pop("columns")
    assert {name: len(rows) - 1 for name, rows in exported.items()} == {
        name: len(rows) for name, rows in held.items()
    }
    stored = query(results, "SELECT table_name, column_name FROM information_schema.columns")
    assert {(name, column) for name, rows in exported.items() for column in rows[0]} == set(stored)
    assert {(name, column) for name, column, _, meaning in meanings if meaning} == set(stored)


def assert_validates(results, tmp_path):
    assert "Sensitivity of 24 legs" in gaitmill("validate", "cycles", results).stdout
    assert "strides found" in gaitmill("validate", "subphases", results).stdout
    judgments = tmp_path / "judgments.csv"
    judgments.write_text("expert,first,second,judgment\nA,S0,S7:before,better\n")
    assert "1 of 1" in gaitmill("validate", "ranking", results, judgments).stdout


def test_the_first_release_is_among_them():
    assert "11919d9.tar.xz" in [path.name for path in PACKED]


def test_they_open(earlier, tmp_path):
    assert_opens(earlier, tmp_path / "csv")
    assert_validates(earlier, tmp_path)


def test_they_rerun_to_the_same_tables(earlier):
    files, stored = tables(earlier), database(earlier)
    settings = [word for setting in EARLIER_SETTINGS for word in ("--set", setting)]
    run(earlier.with_name("archive"), earlier, *settings)
    assert_same_tables(files, tables(earlier))
    assert_same_tables(stored, database(earlier))
    assert "up to date" in gaitmill("status", earlier).stdout
    # The packed results lack Plotly's bundle, which the run puts back.
    assert list((earlier / "report").rglob("plotly*.js"))


def test_they_open_without_a_table_and_a_column_that_are_declared(earlier, tmp_path):
    with duckdb.connect(earlier / "cohort.duckdb") as db:
        db.execute("DROP TABLE correlations; ALTER TABLE subject_metrics DROP COLUMN k6_deg")
    assert_opens(earlier, tmp_path / "csv")
    assert_validates(earlier, tmp_path)
    book = tmp_path / "some.xlsx"
    with pytest.raises(UsageError, match=r"no table correlations\. Renew them"):
        gaitmill("export", earlier, "--out", book, "--table", "correlations")
    gaitmill("export", earlier, "--out", book, "--table", "subject_metrics")
    header = CalamineWorkbook.from_path(book).get_sheet_by_name("subject_metrics").to_python()[0]
    assert ("k5_deg" in header, "k6_deg" in header) == (True, False)
