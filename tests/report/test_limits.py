"""Which numbers get a †."""

import pytest

from gaitmill.catalogue import Entry, catalogue
from gaitmill.cohort.params import CohortParams
from gaitmill.cohort.results import rows_of
from gaitmill.report.limits import Limits
from support.cohorts import database, session, statistics_in, store

CODE = "rough"


@pytest.fixture(autouse=True)
def rough_warning(monkeypatch):
    entry = Entry("limit", "It is rough", limits=("spatiotemporal", "gis"))
    monkeypatch.setitem(catalogue(), CODE, entry)


def limits(sessions, params=None, **more):
    """Those of the cohort, and how many subjects they touch in each row of a table."""
    db = database(sessions, **more)
    for name, table in statistics_in(db, params or CohortParams()).items():
        store(db, name, table)
    found = Limits(db)

    def touched(table, *keys):
        rows = rows_of(db, f"FROM {table} WHERE metric = 'cadence_cpm'")
        counts = zip(rows, found.of_contrasts(rows), strict=True)
        return {tuple(row[key] for key in keys): one.n for row, one in counts}

    return found, touched


def leg(recording, side="left", **values):
    return {"recording": recording, "side": side, **values}


def test_a_warning_limits_only_the_legs_and_metrics_that_have_a_value():
    found, _ = limits(
        [session(name, None) for name in "abc"],
        leg_metrics=[
            leg("a_1", stride_s=1.1, n_cycles=4),
            leg("a_1", "right", stride_s=1.1),
            leg("b_1", stance_pct=60),
            leg("b_1", "right", n_cycles=0),
            leg("c_1", n_cycles=0),
        ],
        warnings=[leg("a_1", code=CODE), leg("b_1", None, code=CODE), leg("c_1", None, code=CODE)],
    )
    assert [(r["recording"], r["side"], r["metrics"]) for r in found.of_legs.to_pylist()] == [
        ("a_1", "left", "stride_cv_pct stride_s whole_walk_stride_cv_pct"),
        ("b_1", "left", "stance_asymmetry_pct stance_pct stance_signed_asymmetry_pct"),
    ]


@pytest.mark.parametrize(("side", "is_worse"), [("left", True), ("right", False)])
def test_the_worse_legs_score_is_limited_by_that_leg_alone(side, is_worse):
    who = {"subject": "a", "session": "1", "part": "gp"}
    scores = [leg("a_1", score=0.7, **who), leg("a_1", "right", score=0.2, **who)]
    warnings = [leg("a_1", side, code=CODE)]
    found, _ = limits([session("a", None)], gis=scores, session_gis=scores, warnings=warnings)
    (names,) = found.of_legs["metrics"].to_pylist()
    worse = {"gis_gp_worse_leg", "gis_worst"} if is_worse else set()
    assert set(names.split()) == {"gis", "gis_gp", f"gis_{side}", *worse}


def test_a_contrast_counts_the_subjects_that_are_in_it():
    people = [
        session(f"{group}{i}", group, visit, cadence_cpm=50 + i + int(visit))
        for group in "abc"
        for i in range(5)
        for visit in "12"
        if (group, i, visit) != ("b", 1, "2")
    ]
    warned = ["b0_1", "b0_2", "b1_1", "c0_2"]
    _, touched = limits(
        people,
        CohortParams(session="1", reference_group="a"),
        leg_metrics=[leg(name, cadence_cpm=50) for name in warned],
        warnings=[leg(name, code=CODE) for name in warned],
    )
    overall = touched("group_comparisons", "study_group", "reference_group")
    assert (overall["b", "a"], overall["c", "a"]) == (2, 0)
    within = touched("session_group_comparisons", "study_group", "reference_group", "session")
    assert (within["b", "a", "2"], within["c", "a", "2"], within["c", "a", "1"]) == (1, 1, 0)
    paired = touched("session_comparisons", "study_group")  # b1 has no second session
    assert paired == {("a",): 0, ("b",): 1, ("c",): 1, (None,): 2}
