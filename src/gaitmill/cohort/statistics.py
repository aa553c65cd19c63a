"""The cohort's statistics, from the tables in the database. The subject is the unit."""

from collections.abc import Collection
from contextlib import ExitStack
from dataclasses import replace

import duckdb
import pyarrow as pa
import pyarrow.compute as pc

from gaitmill.cohort.characteristics import balance_notes, characteristics
from gaitmill.cohort.comparisons import Comparisons
from gaitmill.cohort.contrasts import Row
from gaitmill.cohort.design import read_design
from gaitmill.cohort.labels import Labels
from gaitmill.cohort.metrics import metrics
from gaitmill.cohort.names import covariate
from gaitmill.cohort.notes import design_notes, own_bases
from gaitmill.cohort.params import CohortParams
from gaitmill.cohort.queries import fetch, sql
from gaitmill.cohort.review import review
from gaitmill.cohort.tables import TABLES
from gaitmill.cohort.values import SubjectValues
from gaitmill.store.rows import arrow_schema

_SENSORS = "SELECT subject, session, phases_from, angles_from FROM subject_metrics"


def add_statistics(
    db: duckdb.DuckDBPyConnection, params: CohortParams, dated: Collection[str] = ()
) -> dict[str, pa.Table]:
    """Every table of `cohort.tables`. The database is left as it was.

    `dated` are the sessions whose pseudonyms stand for dates.
    """
    schemas = {table.name: arrow_schema(table) for table in TABLES}
    design = read_design(db, params, dated)
    labels = Labels(params)
    columns = {name for (name,) in db.sql("SELECT DISTINCT name FROM covariates").fetchall()}
    covariates = dict.fromkeys(covariate(name, columns) for name in params.adjust_for)
    params = replace(params, adjust_for=tuple(covariates))
    tables = {}
    with ExitStack() as cleanup:

        def show(name: str, table: pa.Table) -> pa.Table:
            db.register(name, table)
            cleanup.callback(db.unregister, name)
            return table

        def with_basis(name: str, rows: list[Row]) -> pa.Table:
            based = [{"basis": basis_of.get(row.get("metric", ""), basis)} | row for row in rows]
            return pa.Table.from_pylist(based, schemas[name])

        def from_sql(name: str) -> pa.Table:
            return with_basis(name, fetch(db, sql(name)).to_pylist())

        members = pa.Table.from_pylist(list(map(vars, design.members)), schemas["cohort_members"])
        tables["cohort_members"] = show("cohort_members", members)
        of_sheets = [each.only == "sheet" for each in metrics().values()]
        show("metrics", pa.table({"metric": list(metrics()), "of_sheets": of_sheets}))
        show("sessions", pa.table({"session": pa.array(design.sessions, pa.string())}))
        by_session = show("session_values", fetch(db, sql("session_values")))
        values = SubjectValues(design, by_session, dated, labels)
        basis, basis_of = values.usual, {m: values.words(values.basis(m)) for m in metrics()}
        tables["subject_values"] = with_basis("subject_values", values.rows())
        show("subject_values", tables["subject_values"])
        db.execute(sql("summary"))
        cleanup.callback(db.execute, "DROP MACRO summary")
        for name in ("group_summary", "session_summary", "class_groups", "hip_groups"):
            tables[name] = from_sql(name)
        tables["subject_scales"] = scales = from_sql("subject_scales")
        # A record number is no scale, and pseudonyms would drop it.
        codes = fetch(db, "SELECT DISTINCT name FROM covariates WHERE identifying")["name"]
        if not params.scales:
            scales = scales.filter(pc.invert(pc.is_in(scales["scale"], codes)))

    sensors = {row[:2]: {"phases": row[2], "angles": row[3]} for row in db.sql(_SENSORS).fetchall()}
    compare = Comparisons(design, params, values, by_session, sensors)
    variables = compare.described(set(codes.to_pylist()))
    table_one = list(characteristics(variables, compare.columns_of_table_one, params.min_subjects))
    rows = {
        **compare.groups(),
        **compare.sessions(),
        **compare.dual_tasks(),
        "correlations": compare.correlations(scales),
        "characteristics": table_one,
        "review": review(db),
    }
    notes = [
        *design_notes(design, labels, None if params.session else basis),
        *own_bases(rows["group_comparisons"], basis, labels),
        *compare.fair.notes.values(),
        *balance_notes(table_one, params),
    ]
    rows["cohort_notes"] = [
        {"code": note.code, "message": note.message, "advice": note.advice or None}
        for note in notes
    ]
    tables |= {name: with_basis(name, found) for name, found in rows.items()}
    return {name: tables[name] for name in schemas}
