"""The cohort's statistics, from the tables in the database. The subject is the unit."""

import re
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from itertools import combinations, product

import duckdb
import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from gaitmill.cohort import contrasts, names
from gaitmill.cohort.contrasts import Row, corrected
from gaitmill.cohort.design import Design, read_design
from gaitmill.cohort.metrics import metrics, outcomes
from gaitmill.cohort.notes import design_notes
from gaitmill.cohort.params import CohortParams
from gaitmill.cohort.queries import fetch, sql
from gaitmill.cohort.rank_tests import dense_codes
from gaitmill.cohort.tables import TABLES
from gaitmill.errors import UsageError
from gaitmill.signals import Bools, Floats
from gaitmill.store.rows import arrow_schema

# With more, each is compared with the first alone.
_ALL_PAIRS_OF_GROUPS = 6
_ALL_PAIRS_OF_SESSIONS = 4
_IDENTIFIER = re.compile(r"(^|[^a-z])(id|no|nr|code|mrn)$|num(ber)?$")

_Columns = dict[str, Floats]  # by name, a value for each subject; NaN where there is none


def add_statistics(db: duckdb.DuckDBPyConnection, params: CohortParams) -> dict[str, pa.Table]:
    """Every table of `cohort.tables`. The database is left as it was."""
    schemas = {table.name: arrow_schema(table) for table in TABLES}
    design = read_design(db, params)
    tables = {}
    with ExitStack() as cleanup:

        def show(name: str, table: pa.Table) -> pa.Table:
            db.register(name, table)
            cleanup.callback(db.unregister, name)
            return table

        def from_sql(name: str) -> pa.Table:
            return fetch(db, sql(name)).cast(schemas[name])

        members = pa.Table.from_pylist(list(map(vars, design.members)), schemas["cohort_members"])
        tables["cohort_members"] = show("cohort_members", members)
        show("metrics", pa.table({"metric": list(metrics())}))
        show("sessions", pa.table({"session": pa.array(design.sessions, pa.string())}))
        by_session = show("session_values", fetch(db, sql("session_values")))
        tables["subject_values"] = show("subject_values", from_sql("subject_values"))
        db.execute(sql("summary"))
        cleanup.callback(db.execute, "DROP MACRO summary")
        for name in ("group_summary", "session_summary", "class_groups", "hip_groups"):
            tables[name] = from_sql(name)
        tables["subject_scales"] = scales = from_sql("subject_scales")
        if not params.scales:  # A record number is no scale, and pseudonyms would drop it.
            codes = fetch(db, "SELECT DISTINCT name FROM covariates WHERE identifying")["name"]
            scales = scales.filter(pc.invert(pc.is_in(scales["scale"], codes)))
        notes = [{"code": code, "message": text} for code, text in design_notes(db, design)]

    rows = _tests(design, params, tables["subject_values"], by_session, scales)
    for name, found in {**rows, "cohort_notes": notes}.items():
        tables[name] = pa.Table.from_pylist(found, schemas[name])
    return {name: tables[name] for name in schemas}


def _tests(
    design: Design, params: CohortParams, pooled: pa.Table, by_session: pa.Table, scales: pa.Table
) -> dict[str, list[Row]]:
    included, least = design.included, params.min_subjects
    group_of = {member.subject: member.subject_group for member in included}
    subjects = pa.array(list(group_of), pa.string())
    tested = _tested_metrics(params, set(pc.unique(by_session["metric"]).to_pylist()))
    values = _wide(pooled, "metric", tested, subjects)
    in_session = {
        one: _wide(by_session.filter(pc.field("session") == one), "metric", tested, subjects)
        for one in design.sessions
    }

    def masks(groups: dict[str, str | None]) -> dict[str, Bools]:
        labels = np.array([groups.get(subject) for subject in group_of], object)
        return {group: labels == group for group in design.groups}

    most = 2 if params.reference_group else _ALL_PAIRS_OF_GROUPS
    pairs = _pairs(design.groups, most)
    within = [
        {"session": session, **row}
        for session, columns in in_session.items()
        for row in _group_rows(
            columns,
            masks({one.subject: one.study_group for one in included if one.session == session}),
            pairs,
            least,
        )
    ]
    in_group = masks(group_of)
    scopes: dict[str | None, Bools] = {None: np.ones(len(subjects), bool)}
    scopes.update(in_group.items())
    paired = _session_rows(in_session, scopes, least)
    related = _correlation_rows(values, _scales(scales, subjects, params), scopes, least)
    return {
        "group_comparisons": corrected(list(_group_rows(values, in_group, pairs, least)), params),
        "session_group_comparisons": corrected(within, params, "session"),
        "session_comparisons": corrected(list(paired), params, "study_group"),
        "correlations": corrected(list(related), params, "study_group"),
    }


def _tested_metrics(params: CohortParams, measured: set[str]) -> list[str]:
    chosen = [names.resolve("metrics", name, metrics(), "metric") for name in params.metrics]
    return chosen or outcomes(measured)


def _scales(long: pa.Table, subjects: pa.Array, params: CohortParams) -> _Columns:
    numeric = sorted(pc.unique(long["scale"]).to_pylist())
    if chosen := [name.lower() for name in params.scales]:
        if lacking := [name for name in chosen if name not in numeric]:
            raise UsageError(f"cohort.scales: {lacking[0]!r} holds no numbers for these subjects.")
        return _wide(long, "scale", chosen, subjects)
    # Two values are a category, such as sex; numbered subjects are no scale either.
    return {
        name: values
        for name, values in _wide(long, "scale", numeric, subjects).items()
        if len(np.unique(values[~np.isnan(values)])) > 2
        and not _IDENTIFIER.search(name)
        and name != params.group_by.lower()
    }


def _wide(long: pa.Table, key: str, wanted: Sequence[str], subjects: pa.Array) -> _Columns:
    wanted_names = pa.array(list(dict.fromkeys(wanted)), pa.string())
    long = long.filter(pc.is_in(long[key], wanted_names))
    grid = np.full((len(wanted_names), len(subjects)), np.nan)
    row, column = pc.index_in(long[key], wanted_names), pc.index_in(long["subject"], subjects)
    grid[row.to_numpy(), column.to_numpy()] = long["value"].to_numpy()
    return dict(zip(wanted_names.to_pylist(), grid, strict=True))


def _pairs(ordered: Sequence[str], most: int) -> list[tuple[str, str]]:
    """Each reference, and what is compared with it."""
    if len(ordered) <= most:
        return list(combinations(ordered, 2))
    return [(ordered[0], other) for other in ordered[1:]]


def _group_rows(
    columns: _Columns, masks: dict[str, Bools], pairs: list[tuple[str, str]], least: int
) -> Iterator[Row]:
    for (metric, values), (reference, group) in product(columns.items(), pairs):
        row = contrasts.between_groups(values[masks[group]], values[masks[reference]], least)
        yield {"metric": metric, "study_group": group, "reference_group": reference, **row}


def _session_rows(
    in_session: dict[str, _Columns], scopes: dict[str | None, Bools], least: int
) -> Iterator[Row]:
    pairs = _pairs(list(in_session), _ALL_PAIRS_OF_SESSIONS)
    for (group, mask), (earlier, later) in product(scopes.items(), pairs):
        for metric, values in in_session[later].items():
            row = contrasts.between_sessions(values[mask], in_session[earlier][metric][mask], least)
            sessions = {"session": later, "reference_session": earlier}
            yield {"metric": metric, "study_group": group, **sessions, **row}


def _correlation_rows(
    columns: _Columns, scales: _Columns, scopes: dict[str | None, Bools], least: int
) -> Iterator[Row]:
    coded_metrics, coded_scales = (
        [(name, dense_codes(values), ~np.isnan(values)) for name, values in some.items()]
        for some in (columns, scales)
    )
    for (group, mask), (scale, y, has_y) in product(scopes.items(), coded_scales):
        for metric, x, has_x in coded_metrics:
            both = mask & has_x & has_y
            row = contrasts.correlation(x[both], y[both], least)
            yield {"metric": metric, "scale": scale, "study_group": group, **row}
