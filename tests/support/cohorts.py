"""Small cohorts in an in-memory database."""

import duckdb
import pyarrow as pa

from gaitmill.analyses.core.tables import all_tables
from gaitmill.archive.roster import Covariate
from gaitmill.archive.sessions import date_in
from gaitmill.cohort.filters import as_number
from gaitmill.cohort.params import CohortParams
from gaitmill.cohort.statistics import add_statistics
from gaitmill.cohort.timeline import timeline_of
from gaitmill.store.rows import arrow_schema


def session(subject, group, session="1", sheet=(), **metrics):
    return {"subject": subject, "session": session, "study_group": group, "sheet": sheet, **metrics}


def database(sessions, threads=1, **more):
    """Every table but the statistics. Each session has one recording, `subject_session`."""
    rows = {
        "subject_metrics": [{**one, "n_recordings": 1} for one in sessions],
        "recordings": [
            {**one, "recording": f"{one['subject']}_{one['session']}", "status": "ok"}
            for one in sessions
        ],
        "covariates": [
            {**one, "name": name, "value": str(value), "number": as_number(str(value))}
            for one in sessions
            for name, value in dict(one["sheet"]).items()
        ],
    }
    db = duckdb.connect(config={"threads": threads})
    for table in all_tables():
        if table.step != "cohort" or table.name in ("covariates", "passed_over"):
            content = [*rows.get(table.name, []), *more.get(table.name, [])]
            store(db, table.name, pa.Table.from_pylist(content, arrow_schema(table)))
    return db


def store(db, name, table):
    db.register("incoming", table)
    db.execute(f"CREATE TABLE {name} AS FROM incoming")
    db.unregister("incoming")


def statistics_in(db, params):
    """With the timeline that a run's plan would make of these sessions and sheets."""
    places = "subject, session, coalesce(condition, '')"
    sheets = {place: {} for place in db.sql(f"SELECT {places} FROM recordings").fetchall()}
    for *place, name, text, number in db.sql(
        f"SELECT {places}, name, value, number FROM covariates"
    ).fetchall():
        sheets.setdefault(tuple(place), {})[name] = Covariate(text, number)
    dates = {place: day for place, cells in sheets.items() if (day := date_in(cells))}
    return add_statistics(db, params, timeline_of(sheets, dates, params))


def statistics(sessions, more=(), **params):
    with database(sessions, **dict(more)) as db:
        tables = statistics_in(db, CohortParams(**params))
    return {name: table.to_pylist() for name, table in tables.items()}


def pick(rows, **match):
    (row,) = [row for row in rows if all(row[key] == value for key, value in match.items())]
    return row
