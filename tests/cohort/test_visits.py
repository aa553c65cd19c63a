"""Visits from dates and from names, conditions, and who is the reference."""

import pytest

from gaitmill.cohort.names import ordered_sessions
from gaitmill.cohort.params import CohortParams
from gaitmill.errors import UsageError
from support.cohorts import pick, session, statistics
from support.follow_up import FOLLOW_UP, controls, patients, visit


def cadence(tables, name, **match):
    return pick(tables[name], metric="cadence_cpm", **match)


def test_windows_count_from_each_persons_own_day_0():
    tables = statistics(patients() + controls(), follow_up=FOLLOW_UP)
    rows = [
        cadence(tables, "session_summary", study_group="hip", session=v) for v in ("pre", "12m")
    ]
    assert [row["mean"] for row in rows] == pytest.approx([42.5, 54.9], abs=0.3)
    assert cadence(tables, "visit_effects", session="12m")["change"] == pytest.approx(12.3, abs=0.2)
    member = pick(tables["cohort_members"], subject="hip1", visit="3m")
    assert (member["session"], member["day"], member["day_from"]) == ("2020-05-08", 91, "surgery")
    row = cadence(tables, "group_comparisons")
    assert (row["basis"], row["median"]) == ("session pre", pytest.approx(42.5, abs=0.3))
    own = [row["session"] for row in tables["session_changes"] if row["subject"] == "hip1"]
    assert own == ["3m", "12m", "12m"]


def test_without_a_column_day_0_is_the_first_session():
    tables = statistics(patients(), follow_up={"visits": {"first": (0, 0), "next": (90, 110)}})
    assert cadence(tables, "visit_effects")["change"] == pytest.approx(3.3, abs=0.3)


def test_a_session_that_failed_gives_way_to_another_in_its_window():
    rows = [visit(0, -10), visit(0, 90) | {"cadence_cpm": None}, visit(0, 115, 99)]
    assert (
        cadence(statistics(rows, follow_up=FOLLOW_UP), "session_summary", session="3m")["max"] == 99
    )


@pytest.mark.parametrize(
    ("condition", "n"),
    [("date < 2020-03-01", 2), ("surgery >= 15 March 2020", 12), ("session = 3m", 6)],
)
def test_the_filter_compares_dates(condition, n):
    members = statistics(patients(), follow_up=FOLLOW_UP, filter=(condition,))["cohort_members"]
    assert sum(member["filtered_by"] is None for member in members) == n


@pytest.mark.parametrize(
    ("params", "error", "message"),
    [
        ({"follow_up": FOLLOW_UP | {"from": "surgry"}}, UsageError, "Did you mean 'surgery'"),
        ({"follow_up": {"visits": {"a": (0, 30), "b": (30, 60)}}}, ValueError, "day 30 lies in"),
        ({"follow_up": {"visits": {"a": (30, 0)}}}, ValueError, "ends before it starts"),
        ({"filter": ("date > 03/04/2020",)}, UsageError, "ambiguous"),
        ({"metrics": ("affected_stance_pct",)}, UsageError, "Add the column `affected_side`"),
    ],
)
def test_a_design_that_cannot_hold_is_refused(params, error, message):
    with pytest.raises(error, match=message):
        statistics(patients(), **params)


def test_sessions_that_name_times_are_in_their_order():
    names = ["1y", "6 weeks", "post", "3m", "Baseline", "month 18", "day 10"]
    in_order = ["Baseline", "post", "day 10", "6 weeks", "3m", "1y", "month 18"]
    assert ordered_sessions(names, CohortParams()) == in_order


def test_dates_order_the_sessions_whose_names_do_not():
    rows = [
        visit(i, day) | {"session": name}
        for i in range(5)
        for name, day in (("in", 0), ("home", 50))
    ]
    row = cadence(statistics(rows), "session_comparisons", study_group="hip")
    assert (row["reference_session"], row["session"]) == ("in", "home")


def walks(group, conditions, visits=("1",), n=6):
    return [
        session(f"{group}{i}", group, name, {"condition": condition} if condition else {})
        | {"condition": condition, "cadence_cpm": base + i + gain * k + (i * k) % 3 / 10}
        for i in range(n)
        for k, name in enumerate(visits)
        for condition, (base, gain) in conditions.items()
    ]


def test_conditions_are_never_pooled_and_are_compared_within_a_visit():
    both = {"orthosis": (50, 0), "barefoot": (40, 4)}
    tables = statistics(walks("cp", both, ("pre", "post")) + walks("control", {None: (55, 0)}))
    assert cadence(tables, "group_summary", study_group="cp")["mean"] == 42.5
    names = ("reference_session", "reference_condition", "session", "condition")
    paired = {
        tuple(map(row.get, names)): round(row["shift"])
        for row in tables["session_comparisons"]
        if row["study_group"] == "cp"
    }
    assert paired == {
        ("pre", "barefoot", "post", "barefoot"): 4,
        ("pre", "orthosis", "post", "orthosis"): 0,
        ("pre", "barefoot", "pre", "orthosis"): 10,
        ("post", "barefoot", "post", "orthosis"): 6,
    }
    effects = {row["condition"]: round(row["change"]) for row in tables["visit_effects"]}
    assert effects == {"barefoot": 4, "orthosis": 0}
    row = cadence(tables, "session_group_comparisons", session="post", condition="orthosis")
    assert (row["n"], row["n_reference"], round(row["shift"])) == (6, 6, -5)


def test_those_who_need_a_stick_stay_in_their_group():
    rows = walks("stroke", {"none": (40, 0)}) + walks("control", {"none": (55, 0)})
    rows[0] |= {"condition": "stick"}
    tables = statistics(rows)
    assert cadence(tables, "group_comparisons")["n"] == 6
    assert cadence(tables, "session_summary", study_group="stroke", condition="none")["n"] == 5


def test_a_condition_that_only_names_the_group_parts_nothing():
    tables = statistics(walks("pd", {"ill": (40, 0)}) + walks("control", {"well": (55, 0)}))
    row = cadence(tables, "session_group_comparisons")
    assert (row["condition"], row["n"], row["n_reference"]) == (None, 6, 6)


def test_a_dual_task_may_be_a_condition():
    tables = statistics(walks("pd", {"single": (50, 0), "dual task": (45, 0)}, ("pre", "post")))
    own = [row for row in tables["dual_task_costs"] if row["subject"] == "pd0"]
    assert [(row["session"], row["reference_session"], row["cost_pct"]) for row in own] == [
        ("pre", "pre", 10),
        ("post", "post", 10),
    ]
