"""The cohort's Table 1, as text: a row is a label, with a cell for each group."""

from dataclasses import dataclass, field
from typing import Any

import duckdb

from gaitmill.cohort.characteristics import is_confounder
from gaitmill.cohort.labels import capital
from gaitmill.cohort.names import natural
from gaitmill.cohort.params import CohortParams
from gaitmill.cohort.results import Highlights, Row, rows_of
from gaitmill.report.accounts import of_analysed

_MOST_ROWS = 40
_MOST_GROUPS = 12

# A category that everyone is in describes no one.
_VARYING = "SELECT name FROM characteristics WHERE level IS NULL OR share_pct < 100"
_AGES = r"""
    SELECT study_group, arg_min(median, name) FROM characteristics
    WHERE regexp_full_match(name, 'age([ _(]*(years|yrs)\)?)?') AND median IS NOT NULL GROUP BY ALL
"""
_RECORDINGS = """
    SELECT subject_group AS study_group, count(recording) AS n
    FROM cohort_members LEFT JOIN analysed USING (subject, session)
    WHERE filtered_by IS NULL GROUP BY ALL
"""
_ATTENDANCE = """
    SELECT occasion AS session, subject_group AS study_group, count(*) AS n
    FROM cohort_members
    WHERE filtered_by IS NULL AND occasion IN (SELECT session FROM session_summary)
    GROUP BY occasion, session_rank, subject_group ORDER BY session_rank
"""


@dataclass
class Line:
    label: str
    cells: dict[str | None, str] = field(default_factory=dict)
    smd: float | None = None  # the largest, in size, of the groups'
    differs: bool = False


def table_one(
    db: duckdb.DuckDBPyConnection, found: Highlights, params: CohortParams
) -> dict[str, Any]:
    lines = [*_characteristics(db, found, params), *_attendance(db, found)]
    counts = {row["study_group"]: f"{row['n']:,}" for row in of_analysed(db, _RECORDINGS)}
    ages = dict(db.execute(_AGES).fetchall())
    return {
        "ages": [(group, ages[group]) for group in found.sizes if group in ages],
        "basis": rows_of(db, "SELECT min(basis) AS words FROM characteristics")[0]["words"],
        "groups": list(found.sizes)[:_MOST_GROUPS],
        "lines": [*lines[:_MOST_ROWS], Line("Recordings analysed", counts)],
        "has_balance": any(line.smd is not None for line in lines),
        "is_cut": len(found.sizes) > _MOST_GROUPS or len(lines) > _MOST_ROWS,
    }


def _characteristics(
    db: duckdb.DuckDBPyConnection, found: Highlights, params: CohortParams
) -> list[Line]:
    rows = rows_of(db, f"FROM characteristics WHERE n > 0 AND name IN ({_VARYING})")
    rows.sort(
        key=lambda r: (not is_confounder(r["name"], params), r["name"], natural(r["level"] or ""))
    )
    lines: dict[tuple[str, str | None], Line] = {}
    for row in rows:
        name, level = row["name"], row["level"]
        label = found.labels.column(name)
        label += "" if level is None else f": {found.labels.value(name, level)}"
        line = lines.setdefault((name, level), Line(label))
        line.cells[row["study_group"]] = _cell(row) + f", n = {row['n']:,}" * bool(row["missing"])
        line.differs |= bool(row["differs"])
        if row["smd"] is not None:
            line.smd = max(line.smd or 0, abs(row["smd"]))
    return list(lines.values())


def _cell(row: Row) -> str:
    if row["level"] is not None:
        return f"{row['count']:,} ({row['share_pct']:.0f} %)"
    values = (row[key] for key in ("median", "q1", "q3"))
    return "{} ({} to {})".format(*(f"{x:.3g}" if abs(x) < 999 else f"{x:.0f}" for x in values))


def _attendance(db: duckdb.DuckDBPyConnection, found: Highlights) -> list[Line]:
    lines: dict[str, Line] = {}
    for row in rows_of(db, _ATTENDANCE):
        label = capital(f"{found.labels.session(row['session'])} recorded")
        line = lines.setdefault(row["session"], Line(label, dict.fromkeys(found.sizes, "0 (0 %)")))
        share = 100 * row["n"] / found.sizes[row["study_group"]]
        line.cells[row["study_group"]] = f"{row['n']:,} ({share:.0f} %)"
    return list(lines.values()) if len(lines) > 1 else []
