"""Whether a change is called where there is one, and whether the model's intervals hold."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path
from unittest.mock import patch

import duckdb
import numpy as np
import pyarrow as pa

from gaitmill.analyses.core.tables import all_tables
from gaitmill.cohort import day_to_day, mixed_model
from gaitmill.cohort.design import read_design
from gaitmill.cohort.metrics import metrics
from gaitmill.cohort.occasions import conditions_apart
from gaitmill.cohort.params import CohortParams
from gaitmill.cohort.reliability import agreement
from gaitmill.cohort.session_changes import SessionChanges
from gaitmill.cohort.timeline import Timeline
from gaitmill.cohort.visit_effects import FEWEST_FOR_ROBUST
from gaitmill.store.rows import arrow_schema
from validation.markdown import table
from validation.retest import Limits, felius, fit_limits

PACE = ("speed_mps", "stride_length_m", "cadence_cpm")
_SHOWN = (*PACE, "double_support_pct", "stride_cv_pct", "swing_asymmetry_pct")
_STUDIES = 1000
_MEANS = np.array([0.0, 1.0, 1.5, 1.7])


def judged(tables: dict[str, pa.Table], all_limits: Iterable[Limits]) -> Iterator[list[dict]]:
    """The rows of `session_changes`, had each of these been the shipped limits."""
    with duckdb.connect() as db:
        for one in all_tables():
            db.register("own", tables.get(one.name, arrow_schema(one).empty_table()))
            db.execute(f"CREATE TABLE {one.name} AS FROM own")
        with conditions_apart(db):
            changes = SessionChanges(db, read_design(db, CohortParams(), Timeline()), {}, 4)
        for limits in all_limits:
            with patch.object(day_to_day, "shipped", limits.copy):
                yield pa.concat_tables(changes.tables(())["session_changes"]).to_pylist()


def each_left_out(data: Path) -> list[dict]:
    tables = felius(data)
    everyone = tables["subject_metrics"].to_pylist()
    fitted = [
        r["subject"] for r in everyone if (r["session"], r["study_group"]) == ("Test", "Stroke")
    ]
    of_all, *found = judged(tables, (fit_limits(tables, [who]) for who in ("", *fitted)))
    rows = [row for row in of_all if row["subject"] not in fitted]
    return rows + [
        r for who, own in zip(fitted, found, strict=True) for r in own if r["subject"] == who
    ]


def called(rows: list[dict], names: tuple[str, ...]) -> tuple[int, int]:
    """Of the retests, those with a change in any of these metrics."""
    own = [row for row in rows if row["session"] == "Hertest" and row["metric"] in names]
    return len({row["subject"] for row in own if row["beyond"]}), len(
        {row["subject"] for row in own}
    )


def coverage(n_people: int, slope_sd: float, n_studies: int, seed: int = 0) -> list[float]:
    """At each later visit, the % of studies whose interval holds the true change."""
    random, hits = np.random.default_rng(seed), []
    terms = np.tile(np.eye(len(_MEANS)), (n_people, 1, 1))
    while len(hits) < n_studies:
        values = _MEANS * random.normal(1, slope_sd, (n_people, 1))
        values += random.normal(0, 2, (n_people, 1)) + random.normal(0, 1, values.shape)
        values[random.random(values.shape) < 0.2] = np.nan
        counts, came = (~np.isnan(values)).sum(axis=0), ~np.isnan(values).all(axis=1)
        fit = mixed_model.fit(values[came], terms[came])
        found = (
            fit.effect(weights, robust=min(counts[0], n) >= FEWEST_FOR_ROBUST).tested("change")
            for weights, n in zip(terms[0, 1:] - terms[0, 0], counts[1:], strict=True)
        )
        hits.append(
            [
                x["change_low"] <= m <= x["change_high"]
                for x, m in zip(found, _MEANS[1:], strict=True)
            ]
        )
    return (100 * np.mean(hits, axis=0)).tolist()


def _reliability(data: Path) -> Iterator[list[str]]:
    days = defaultdict(dict)
    for row in felius(data)["subject_metrics"].to_pylist():
        days[row["study_group"], row["subject"]][row["session"]] = row
    for name in _SHOWN:
        cells = [f"{metrics()[name].label} ({metrics()[name].unit})"]
        for group in ("Stroke", "Healthy"):
            own = (each for (of, _), each in days.items() if of == group and "Test" in each)
            scores = np.array([[one["Test"][name], one["Hertest"][name]] for one in own], float)
            found = agreement(scores[np.isfinite(scores).all(axis=1)])
            cells += [f"{found['icc']:.2f}", f"{found['mdc95']:.{metrics()[name].digits}f}"]
        yield cells


def section(data: Path) -> str:
    left_out, (by_strides,) = each_left_out(data), judged(felius(data), [{}])
    scopes = [((name,), metrics()[name].label) for name in _SHOWN]
    scopes.insert(len(PACE), (PACE, "Any of those three"))
    calls = [
        [label, *("{} of {}".format(*called(rows, names)) for rows in (left_out, by_strides))]
        for names, label in scopes
    ]
    speeds = [row for row in left_out if row["metric"] == "speed_mps"]
    widest = max(row["detectable_change"] for row in speeds)
    gains = [row["change"] for row in speeds if row["session"] != "Hertest" and row["change"] > 0]
    intervals = [
        [
            n,
            "alike" if not sd else "at their own rates",
            *(f"{x:.1f}" for x in coverage(n, sd, _STUDIES)),
        ]
        for n in (8, 12, 30)
        for sd in (0, 1)
    ]
    by_group = ("Measure", "ICC, 14 after stroke", "MDC95", "ICC, 10 healthy", "MDC95")
    return f"""
## Change over time

The 24 people of `felius`' retest walked for two minutes on two days, with foot IMUs.

{table(by_group, _reliability(data))}

The next table counts the retests in which `session_changes` calls a change. Each person is judged
by limits that were fitted without them. The last column shows what their own strides would call,
which is the yardstick for other sensors.

{table(("Measure", "By the shipped limits", "By own strides"), calls)}

No limit for speed is wider than {widest:.2f} m/s, so any larger gain is called. The five patients
in recovery cannot confirm that for large gains: their largest is {max(gains):.2f} m/s.

The mixed model was tried on simulated studies alone: {_STUDIES:,} for each row, with four visits,
of which each person misses one in five at random. The table gives the % of 95 % intervals that
hold the true change. Chance alone moves each by up to 1.4.

{table(("People", "They change", "Second visit", "Third", "Fourth"), intervals)}
"""
