"""Which sessions and people a test counts, and when it gives no p-value."""

import pytest

from gaitmill.cli.summary import _print_contrasts
from gaitmill.cohort.basis import is_date
from gaitmill.cohort.params import CohortParams
from gaitmill.cohort.results import Highlights
from gaitmill.cohort.statistics import add_statistics
from gaitmill.cohort.timeline import Timeline
from support.cohorts import database, pick, session, statistics, statistics_in, store

SLOWER = {"dual": 12, "off": 6}


def cohort(**visits):
    """By group, each subject's sessions. All walk alike, and slower in some sessions."""
    return [
        session(
            f"{group}{i}", group, name, {"age": 50 + i}, cadence_cpm=55 + i - SLOWER.get(name, 0)
        )
        for group, people in visits.items()
        for i, own in enumerate(people)
        for name in own.split()
    ]


DATES = [f"2020-03-{day:02} 2021-03-{day:02}" for day in range(1, 9)]
CODES = [f"v{i}" for i in range(16)]


@pytest.mark.parametrize(
    ("controls", "patients", "basis", "n"),
    [
        (["usual"] * 8, ["usual dual"] * 8, "session usual", 8),
        (["usual"] * 5 + ["usual dual"] * 3, ["usual dual"] * 8, "session usual", 8),
        (["usual"] * 8, ["usual"] * 7 + ["usual dual"], "session usual", 8),
        (["usual"] * 8, ["usual"] * 6 + ["dual"] * 2, "session usual", 6),
        (
            ["usual dual"] * 8,
            ["usual dual off"] * 8,
            "the mean of session usual and session dual",
            8,
        ),
        (["a"] * 4 + ["b"] * 4, ["a"] * 5 + ["b"] * 3, "each subject's only session", 8),
        (CODES[:8], CODES[8:], "each subject's only session", 8),
        (["2020-03-01"] * 8, ["2020-04-01"] * 8, "each subject's only session", 8),
        (["usual"] * 8, DATES, "each subject's first session", 8),
    ],
)
def test_groups_are_compared_in_the_sessions_that_they_share(controls, patients, basis, n):
    tables = statistics(cohort(control=controls, patient=patients), adjust_for=("age",))
    (row,) = tables["group_comparisons"]
    assert (row["n"], row["n_reference"], row["shift"]) == (n, 8, (n - 8) / 2)
    assert row["p_value"] > 0.3
    assert pick(tables["group_summary"], metric="cadence_cpm", study_group="patient")["n"] == n
    assert pick(tables["correlations"], study_group="patient")["rho"] == pytest.approx(1)
    assert {row["basis"] for rows in tables.values() for row in rows if "basis" in row} == {basis}


def test_a_group_that_lacks_the_shared_session_is_described_and_not_tested():
    rows = cohort(control=["usual"] * 8, mild=["usual dual"] * 8, severe=["off"] * 8)
    found = statistics(rows)["group_comparisons"]
    assert pick(found, study_group="mild")["p_value"] == 1
    severe = pick(found, study_group="severe", reference_group="control")
    assert (severe["median"], severe["p_value"], severe["shift_low"]) == (52.5, None, None)


def test_each_pair_of_groups_is_compared_in_the_session_that_it_shares():
    rows = cohort(control=["usual off"] * 8, pd=["usual dual"] * 8, stroke=["dual off"] * 8)
    found = statistics(rows)["group_comparisons"]
    assert {(row["basis"], row["median"], row["p_value"]) for row in found} == {
        ("session usual", 58.5, 1),
        ("session off", 52.5, 1),
        ("session dual", 46.5, 1),
    }


@pytest.mark.parametrize("controls", [CODES[:8], DATES])
def test_sessions_of_unknown_task_are_not_tested_against_several_tasks(controls):
    (row,) = statistics(cohort(control=controls, patient=["usual dual"] * 8))["group_comparisons"]
    assert (row["median_reference"], row["p_value"]) == (58.5, None)


@pytest.mark.parametrize(("n", "n_withheld"), [(8, 3), (100, 18)])
def test_values_withheld_in_one_group_do_not_tilt_its_means(n, n_withheld):
    rows = cohort(control=["usual dual"] * n, patient=["usual dual"] * n)
    for row in rows[2 * n :: 2][:n_withheld]:
        row |= {"cadence_cpm": None, "stance_pct": 60}
    row = pick(statistics(rows)["group_comparisons"], metric="cadence_cpm")
    assert (row["n"], row["shift"], row["basis"]) == (n, 0, "session dual")


def test_the_terminal_says_what_was_not_tested(capsys):
    with database(cohort(control=["usual"] * 8, mild=["usual"] * 8, severe=["off"] * 8)) as db:
        for name, table in statistics_in(db, CohortParams()).items():
            store(db, name, table)
        _print_contrasts("Between groups", Highlights(db, CohortParams()).between_groups(), [])
    said = capsys.readouterr().out
    assert "nothing that was tested differs clearly" in said
    assert "Not tested: severe against control; severe against mild" in said


def test_a_group_too_small_to_test_has_no_say():
    rows = cohort(control=["usual dual"] * 8, patient=["usual dual"] * 8, pilot=["usual"] * 2)
    row = pick(statistics(rows)["group_comparisons"], study_group="patient")
    assert (row["median"], row["p_value"]) == (52.5, 1)


@pytest.mark.parametrize(
    "name", ["2020-03-01", "1.3.2020", "20200301", "visit 2020-03", "Mar 2020"]
)
def test_a_date_is_no_task(name):
    assert is_date(name)
    assert not any(map(is_date, ("01", "10", "T01", "week 12", "pre", "1.2 m/s", "march in place")))


def test_a_dates_pseudonym_is_no_task_either():
    with database(cohort(control=["L1"] * 8, patient=["L2"] * 8)) as db:
        found = add_statistics(db, CohortParams(), Timeline(dated=("L1", "L2")))[
            "group_comparisons"
        ]
    assert found["p_value"].to_pylist() == [1]


def test_failed_files_make_no_subject_session_or_baseline():
    rows = cohort(patient=["test retest"] * 6)
    failed = [
        session(f"x{i}", "lost", f"0{i}") | {"recording": f"x{i}", "status": "failed"}
        for i in range(7)
    ]
    named = {"session_order": ("00", "test"), "filter": ("subject != x1",)}
    tables = statistics(rows, {"recordings": failed}, **named)
    assert {(m["session"], m["session_rank"]) for m in tables["cohort_members"]} == {
        ("test", 1),
        ("retest", 2),
    }
    assert pick(tables["session_comparisons"], study_group="patient")["n"] == 6
    assert [(row["n"], row["missing"]) for row in tables["characteristics"]] == [(6, 0)]


def test_the_findings_are_the_tables_and_steady_walking_comes_last():
    people = [
        session(f"s{i:02}", "ab"[i // 8], steady_pct=70 + i, stance_pct=60 + i + 2 * (i == 7))
        for i in range(16)
    ]
    with database(people) as db:
        for name, table in statistics_in(db, CohortParams()).items():
            store(db, name, table)
        query = "SELECT metric FROM group_comparisons WHERE p_adjusted < 0.05 ORDER BY p_value"
        assert db.sql(query).fetchall() == [("steady_pct",), ("stance_pct",)]
        (contrast,) = Highlights(db, CohortParams()).between_groups()
    assert [one.metric.name for one in contrast.differences] == ["stance_pct", "steady_pct"]


def measured(controls, patients, column="phases_from"):
    return [
        session(f"{group}{i}", group, stance_pct=60 + i, k5_deg=60 + i, **{column: sensor})
        for group, sensors in (("control", controls), ("patient", patients))
        for i, sensor in enumerate(sensors)
    ]


@pytest.mark.parametrize(
    ("rows", "tested"),
    [
        (measured(["imu", "insoles"] * 4, ["imu"] * 5 + ["insoles"] * 3), {"stance_pct", "k5_deg"}),
        (measured(["imu"] * 2 + ["insoles"] * 6, ["imu"] * 6 + ["insoles"] * 2), {"k5_deg"}),
        (measured(["switches"] * 8, ["imu,switches"] * 8), {"k5_deg"}),
        (measured(["model"] * 8, ["estimated"] * 8, "angles_from"), {"stance_pct"}),
    ],
)
def test_only_an_unlike_mix_of_the_metrics_own_sensor_withholds(rows, tested):
    found = statistics(rows)["group_comparisons"]
    assert {row["metric"] for row in found if row["p_value"]} == tested
    assert {row["n_tests"] for row in found} - {None} == {len(tested)}


def test_a_change_of_sensor_between_sessions_is_no_change_in_gait():
    rows = [
        session(f"s{i}", None, name, phases_from=how, stance_pct=60 + i * k, cadence_cpm=50 + i * k)
        for i in range(8)
        for k, name, how in ((1, "pre", "switches"), (2, "post", "imu"))
    ]
    found = statistics(rows)["session_comparisons"]
    assert pick(found, metric="cadence_cpm")["p_value"] < 0.05
    stance = pick(found, metric="stance_pct")
    assert stance["p_value"] is None
    assert "session pre: foot switches; session post: foot IMUs" in stance["note"]
