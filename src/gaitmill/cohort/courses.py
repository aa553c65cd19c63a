"""Each group's course over its visits, as the report and the terminal lead with it."""

from collections import defaultdict
from dataclasses import dataclass
from typing import TYPE_CHECKING

from gaitmill.cohort import names
from gaitmill.cohort.metrics import Metric, metrics
from gaitmill.cohort.occasions import without_condition
from gaitmill.cohort.results import SIGNIFICANT, Highlights, Row, rows_of

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

_RANKS = """
    SELECT occasion, session_rank FROM cohort_members
    UNION SELECT visit, min(session_rank) FROM cohort_members GROUP BY visit
"""
_FEWEST_AT_A_VISIT = 3  # One or two people's change is no group's.
_FEWEST_VISITS = 3  # With two, the paired test tells it.


@dataclass(frozen=True)
class Trend:
    metric: Metric
    means: list[float | None]  # at each visit
    row: Row  # of the last visit at which the change is clear


@dataclass(frozen=True)
class Course:
    group: str | None
    title: str
    visits: list[str]  # their labels
    n_tested: int
    trends: list[Trend]  # the surest first


def courses(db: "DuckDBPyConnection", found: Highlights) -> list[Course]:
    """Only where the sessions are times, and not tasks."""
    (dated,) = rows_of(db, "SELECT count(DISTINCT day) > 1 AS is_so FROM cohort_members")
    models = defaultdict[tuple[str | None, str], list[Row]](list)
    for row in rows_of(db, "FROM visit_effects WHERE p_value IS NOT NULL"):
        models[row["study_group"], row["reference_session"]].append(row)
    rank = {r["occasion"]: r["session_rank"] for r in rows_of(db, _RANKS)}
    result = []
    for (group, first), rows in models.items():
        later = sorted({row["session"] for row in rows}, key=lambda name: rank.get(name, 0))
        visits = [without_condition(name, rows[0]["condition"]) for name in (first, *later)]
        if len(visits) < _FEWEST_VISITS or not (dated["is_so"] or all(map(names.is_visit, visits))):
            continue
        condition = [found.labels.value("condition", c) for c in [rows[0]["condition"]] if c]
        title = ", ".join([found.group_name(group), *condition])
        labels = [found.labels.value("session", visit) for visit in visits]
        n_tested = len({row["metric"] for row in rows})
        result.append(Course(group, title, labels, n_tested, _trends(rows, later, labels[1:])))
    return result


def _trends(rows: list[Row], later: list[str], labels: list[str]) -> list[Trend]:
    by_metric = defaultdict[str, dict[str, Row]](dict)
    for row in rows:
        by_metric[row["metric"]][row["session"]] = row | {
            "visit": labels[later.index(row["session"])]
        }
    trends = []
    for name, own in by_metric.items():
        ordered = [own.get(visit) for visit in later]
        clear = [
            row
            for row in ordered
            if row and row["p_adjusted"] < SIGNIFICANT and row["n"] >= _FEWEST_AT_A_VISIT
        ]
        if clear:
            means = [
                clear[-1]["mean_reference"],
                *(row["mean"] if row else None for row in ordered),
            ]
            trends.append(Trend(metrics()[name], means, clear[-1]))
    return sorted(trends, key=lambda one: (bool(one.metric.gloss), one.row["p_value"]))
