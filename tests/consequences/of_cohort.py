"""The notes on a cohort's design."""

import pytest

from support.cohorts import pick, session, statistics
from support.provoked import provokes

TESTS = ("group_comparisons", "session_group_comparisons", "adjusted_comparisons", "correlations")


def people(group, visit="usual", n=8, slower=0, older=0, **more):
    return [
        session(f"{group}{i}", group, visit, {"age": 50 + older + i * 3 % 8}, **more)
        | {"cadence_cpm": 55 + i - slower, "stance_pct": 60 + i}
        for i in range(n)
    ]


def cohort_note(code):
    """Marks a function that asserts the consequence, and returns the statistics' tables."""

    def register(asserting):
        provokes(code)(lambda _: lambda: [note["code"] for note in asserting()["cohort_notes"]])

    return register


def cadence(tables, name="group_comparisons", **match):
    return pick(tables[name], metric="cadence_cpm", **match)


@cohort_note("uneven_sessions")
def only_patients_did_a_dual_task():
    tables = statistics(people("control") + people("pd") + people("pd", "dual", slower=12))
    assert (cadence(tables)["shift"], cadence(tables)["basis"]) == (0, "session usual")
    return tables


@cohort_note("no_shared_session")
def each_group_did_its_own_task():
    tables = statistics(people("control") + people("pd", "dual", slower=12), adjust_for=("age",))
    assert (cadence(tables)["p_value"], cadence(tables)["shift_low"]) == (None, None)
    assert "come from the sessions" in cadence(tables, "adjusted_comparisons")["note"]
    return tables


@cohort_note("own_basis")
def the_patients_usual_cadence_is_withheld():
    rows = people("control") + [one | {"cadence_cpm": None} for one in people("pd")]
    rows += people("control", "dual", slower=12) + people("pd", "dual", slower=12)
    tables = statistics(rows, adjust_for=("age",))
    assert (cadence(tables)["shift"], cadence(tables)["basis"]) == (0, "session dual")
    assert cadence(tables, "adjusted_comparisons")["difference"] == pytest.approx(0, abs=1e-9)
    summary = cadence(tables, "group_summary", study_group="control")
    assert (summary["median"], summary["basis"]) == (46.5, "session dual")
    assert pick(tables["subject_values"], subject="pd0", metric="stance_pct")["n_sessions"] == 2
    return tables


@cohort_note("unnamed_subjects")
def every_file_is_taken_for_a_person():
    rows = [one | {"subject_from": "file_name"} for one in people("a") + people("b", slower=12)]
    tables = statistics(rows, adjust_for=("age",))
    for name in TESTS:
        assert tables[name]
        for row in tables[name]:
            assert "Add the column `subject`" in row["note"]
            assert {row[key] for key in row if key.startswith("p_") or "_low" in key} == {None}
    return tables


@cohort_note("unnamed_subjects")
def a_few_files_are_unlisted():
    named = people("control") + people("pd", slower=12)
    stray = session("walk7", "pd", "usual", cadence_cpm=70, subject_from="file_name")
    tables = statistics([*named, stray])
    assert cadence(tables) == cadence(statistics(named))
    assert cadence(tables)["p_adjusted"] < 0.001
    return tables


@cohort_note("uneven_sensors")
def each_group_has_its_own_sensor():
    rows = people("control", phases_from="switches") + people("pd", phases_from="imu")
    tables = statistics(rows, adjust_for=("age",))
    for name in TESTS[:3]:
        assert cadence(tables, name)["p_value"] == pytest.approx(1)
        stance = pick(tables[name], metric="stance_pct")
        assert stance["p_value"] is None
        assert "pd: foot IMUs; control: foot switches" in stance["note"]
    return tables


@cohort_note("similar_groups")
def two_groups_are_spelt_alike():
    tables = statistics(people("2") + people("2.0", n=5))
    assert (cadence(tables)["n_reference"], cadence(tables)["n"]) == (8, 5)
    return tables


@cohort_note("several_groups")
def a_subject_changes_group():
    moved = session("pd0", "control", "again", cadence_cpm=10)
    tables = statistics([*people("control"), *people("pd"), moved])
    assert (cadence(tables)["n_reference"], cadence(tables)["n"]) == (8, 7)
    return tables


@cohort_note("uneven_covariate")
def patients_are_older():
    tables = statistics(people("control") + people("pd", older=10))
    assert pick(tables["characteristics"], study_group="pd")["differs"]
    assert cadence(tables)["shift"] == 0
    return tables


@cohort_note("uneven_scales")
def patients_score_higher():
    rows = people("control") + people("pd")
    tables = statistics([one | {"sheet": {"updrs": i}} for i, one in enumerate(rows)])
    assert pick(tables["characteristics"], study_group="pd")["median"] == 11.5
    return tables


@cohort_note("many_groups")
def there_are_21_groups():
    tables = statistics([one for g in range(21) for one in people(f"g{g}-", n=1 + (g < 20))])
    compared = {row["study_group"] for row in tables["group_comparisons"]}
    assert compared == {f"g{g}-" for g in range(1, 20)}
    return tables


@cohort_note("many_sessions")
def there_are_13_sessions():
    tables = statistics([one for s in range(13) for one in people("a", f"{s}", n=1 + (s < 12))])
    assert {row["session"] for row in tables["session_summary"]} == {f"{s}" for s in range(12)}
    return tables


@cohort_note("filtered")
def a_filter_keeps_the_older():
    tables = statistics(people("control") + people("pd"), filter=("age >= 53",))
    assert (cadence(tables)["n_reference"], cadence(tables)["n"]) == (5, 5)
    return tables
