import numpy as np
import pytest
from scipy import stats

from gaitmill.cohort.names import ordered_sessions
from gaitmill.cohort.params import CohortParams
from gaitmill.errors import UsageError
from support.cohorts import database, pick, session, statistics, statistics_in

CADENCE = {"metric": "cadence_cpm"}
PRE = np.random.default_rng(0).normal(55, 4, 16)
POST = PRE + np.random.default_rng(1).normal(2, 1, 16)
AGE = 50 + 2 * np.arange(16)


def trial():
    """Eight controls seen once, and eight patients seen before and after treatment."""
    rows = []
    for i in range(16):
        sheet = {"age": AGE[i], "site": "AB"[i % 2], "sex": 1 + i % 2, "subject_no": i}
        group = "Control" if i < 8 else "ALS"
        for visit, cadence in [("pre", PRE[i]), ("post", POST[i])][: 1 + (i >= 8)]:
            metrics = {"cadence_cpm": cadence, "stride_cv_pct": i + cadence / 100, "n_cycles": i}
            rows.append(session(f"s{i:02}", group, visit, sheet, **metrics))
    return rows


@pytest.fixture(scope="module")
def tables():
    return statistics(trial())


def test_a_subject_counts_once_as_the_mean_of_their_sessions():
    again = [session(f"s{i:02}", "Control", "post", cadence_cpm=PRE[i]) for i in range(8)]
    tables = statistics(trial() + again)
    means = (PRE + POST)[8:] / 2
    expected = [8, 0, means.mean(), means.std(ddof=1), *np.percentile(means, [50, 25, 75, 0, 100])]
    row = pick(tables["group_summary"], **CADENCE, study_group="ALS")
    assert list(row.values())[2:-1] == pytest.approx(expected)
    assert row["basis"] == "the mean of session pre and session post"

    row = pick(tables["group_comparisons"], **CADENCE)
    assert (row["study_group"], row["reference_group"]) == ("ALS", "Control")
    assert (row["u_statistic"], row["p_value"]) == pytest.approx(stats.mannwhitneyu(means, PRE[:8]))
    assert row["shift"] == pytest.approx(np.median(means[:, None] - PRE[:8]))


def test_only_measured_outcomes_are_tested_and_corrected_for(tables):
    rows = tables["group_comparisons"]
    assert [(r["metric"], r["n_tests"]) for r in rows] == [("cadence_cpm", 2), ("stride_cv_pct", 2)]
    assert rows[1]["p_adjusted"] == pytest.approx(2 * 2 / 12_870)
    assert pick(tables["group_summary"], metric="n_cycles", study_group="Control")["mean"] == 3.5
    (only,) = statistics(trial(), metrics=("n_cycles",))["group_comparisons"]
    assert (only["metric"], only["p_adjusted"]) == ("n_cycles", only["p_value"])


def test_part_of_the_score_is_tested_where_there_is_no_total():
    def tested(**scores):
        rows = [session(f"s{i}", "ab"[i % 2], **scores) for i in range(8)]
        return [row["metric"] for row in statistics(rows)["group_comparisons"]]

    assert tested(gis_gp=0.5) == ["gis_gp"]
    assert tested(gis_gp=0.5, gis=0.5) == ["gis"]


def test_groups_within_a_session(tables):
    row = pick(tables["session_group_comparisons"], **CADENCE, session="pre")
    assert row["p_value"] == pytest.approx(stats.mannwhitneyu(PRE[8:], PRE[:8]).pvalue)
    row = pick(tables["session_summary"], **CADENCE, session="post", study_group="ALS")
    assert row["median"] == pytest.approx(np.median(POST[8:]))
    row = pick(tables["session_group_comparisons"], **CADENCE, session="post")
    assert row["p_value"] == pytest.approx(stats.mannwhitneyu(POST[8:], PRE[:8]).pvalue)


def test_paired_contrast_runs_from_the_baseline(tables):
    row = pick(tables["session_comparisons"], **CADENCE, study_group="ALS")
    assert (row["reference_session"], row["session"], row["n"]) == ("pre", "post", 8)
    assert row["p_value"] == pytest.approx(stats.wilcoxon(POST[8:], PRE[8:]).pvalue)
    assert 0 < row["shift_low"] < row["shift"] < row["shift_high"]
    reverse = statistics(trial(), session_order=("post",))["session_comparisons"]
    assert pick(reverse, **CADENCE, study_group="ALS")["shift"] == pytest.approx(-row["shift"])


def test_correlations_are_with_scales_not_with_codes(tables):
    assert {row["scale"] for row in tables["correlations"]} == {"age"}
    assert {row["study_group"] for row in tables["correlations"]} == {"Control", "ALS"}
    pooled = statistics(trial(), correlations="also_pooled")
    row = pick(pooled["correlations"], **CADENCE, study_group=None)
    assert (row["rho"], row["p_value"]) == pytest.approx(stats.spearmanr(PRE, AGE))
    assert pick(tables["correlations"], metric="stride_cv_pct", study_group="ALS")["rho"] == 1


def test_uneven_sessions_are_noted_until_one_is_chosen():
    tasks = [one | {"session": one["session"].replace("post", "stairs")} for one in trial()]
    note = pick(statistics(tasks)["cohort_notes"], code="uneven_sessions")
    assert "“stairs” was recorded for 0 of 8 in Control and 8 of 8 in ALS" in note["message"]
    chosen = statistics(tasks, session="pre")
    assert [note["code"] for note in chosen["cohort_notes"]] == ["uneven_covariate"]
    row = pick(chosen["group_summary"], **CADENCE, study_group="ALS")
    assert row["mean"] == pytest.approx(PRE[8:].mean())


def test_any_column_groups_and_filters():
    conditions = ("age >= 54", "subject != s15 | s14")
    tables = statistics(trial(), group_by="Site", filter=conditions, reference_group="B")
    row = pick(tables["group_comparisons"], **CADENCE)
    assert (row["study_group"], row["n"], row["n_reference"]) == ("A", 6, 6)
    assert pick(tables["cohort_members"], subject="s00")["filtered_by"] == "age >= 54"
    assert "6 of 24 sessions" in pick(tables["cohort_notes"], code="filtered")["message"]


def test_a_subject_is_never_on_both_sides_of_a_contrast():
    tables = statistics(trial(), group_by="session")
    row = pick(tables["group_comparisons"], **CADENCE)
    assert {row["n"], row["n_reference"]} == {0, 8}
    assert "for 8 subjects" in pick(tables["cohort_notes"], code="several_groups")["message"]


@pytest.mark.parametrize(
    ("params", "message"),
    [
        ({"group_by": "sight"}, "Did you mean 'site'"),
        ({"filter": ("agee > 3",)}, "Did you mean 'age'"),
        ({"filter": ("group != Controls",)}, "Did you mean 'Control'"),
        ({"filter": ("site > 3",)}, "holds no numbers"),
        ({"reference_group": "contrl"}, "Did you mean 'Control'"),
        ({"group_by": "site", "reference_group": "Control"}, "There are: A, B"),
        ({"session": "pree"}, "Did you mean 'pre'"),
        ({"session_order": ("before",)}, "There are: post, pre"),
        ({"metrics": ("cadance_cpm",)}, "Did you mean 'cadence_cpm'"),
        ({"scales": ("site",)}, "holds no numbers"),
    ],
)
def test_a_wrong_name_is_refused(params, message):
    with pytest.raises(UsageError, match=message):
        statistics(trial(), **params)


@pytest.mark.parametrize("condition", ["age", "age > old", "= 3", "age < 1 | 2", "age =< 3"])
def test_an_unreadable_condition_is_refused(condition):
    with pytest.raises(ValueError, match="condition"):
        CohortParams(filter=(condition,))


def test_too_few_or_equal_values_give_a_statement_and_no_p():
    rows = [session(f"s{i}", "aaaabbbbccc"[i], cadence_cpm=i, atypical_pct=0) for i in range(11)]
    found = statistics(rows)["group_comparisons"]
    few = pick(found, **CADENCE, study_group="c", reference_group="a")
    assert few["note"] == "Too few subjects to test: 3 and 4, where each group needs 4."
    assert (few["p_value"], few["hedges_g"], few["median"]) == (None, None, 9)
    same = pick(found, metric="atypical_pct", study_group="b")
    assert (same["p_value"], same["note"]) == (None, "Every subject has the same value.")
    assert pick(found, **CADENCE, study_group="b")["n_tests"] == 1


def test_subjects_with_no_group_or_no_value_are_counted_and_a_failed_file_is_no_subject():
    failed = {"recording": "x", "subject": "x", "session": "1", "status": "failed"}
    rows = [session("a", None, cadence_cpm=50), session("b", None, stance_pct=60)]
    rows.append(session("excluded", None, n_cycles=0))
    tables = statistics(rows, {"recordings": [failed]})
    row = pick(tables["group_summary"], **CADENCE)
    assert (row["study_group"], row["n"], row["missing"], row["sd"]) == (None, 1, 1, None)
    assert tables["group_comparisons"] == []


def test_no_subjects_give_empty_tables():
    assert not any(statistics([]).values())
    assert statistics(trial(), filter=("age > 200",))["group_summary"] == []


def test_class_shares_weigh_subjects_alike():
    counts = [("a_1", "HFPS", 900), ("a_1", "PFPS", 100), ("b_1", "HFPS", 10), ("b_2", "PS", 5)]
    classes = [dict(zip(("recording", "class", "n_cycles"), row, strict=True)) for row in counts]
    rows = [session("a", "g"), session("b", "g"), session("b", "g", "2")]
    rows = [row | {"stride_s": 1} for row in rows]
    found = statistics(rows, {"classes": classes})["class_groups"]
    assert {row["class"]: row["share_pct"] for row in found} == {"HFPS": 70, "PFPS": 5, "PS": 25}


def test_hip_groups_follow_the_grouping_and_the_filter():
    legs = [("a", 2), ("a", 4), ("b", 9), ("c", 100)]
    key = {"session": "1", "study_group": "g", "subphase": "LR", "position": 1}
    deviations = [{**key, "subject": name, "deviation_mean_deg": value} for name, value in legs]
    rows = [session(name, "g", sheet={"site": "X"}, stride_s=1) for name in "abc"]
    more = {"session_hip_deviations": deviations}
    (row,) = statistics(rows, more, group_by="site", filter=("subject != c",))["hip_groups"]
    assert (row["study_group"], row["n_subjects"], row["deviation_mean_deg"]) == ("X", 2, 6)


def test_many_groups_and_sessions_do_not_multiply():
    rows = [session(f"s{i}", f"g{i % 50}", f"day{i}", cadence_cpm=i) for i in range(200)]
    tables = statistics(rows)
    assert len(tables["group_comparisons"]) == 19
    assert sum(row["metric"] == "cadence_cpm" for row in tables["group_summary"]) == 50
    assert len({row["session"] for row in tables["session_summary"]}) == 12
    assert {"many_groups", "many_sessions"} <= {note["code"] for note in tables["cohort_notes"]}


def test_neither_threads_nor_row_order_change_a_bit():
    values = np.random.default_rng(0).lognormal(size=1500)
    rows = [
        session(f"s{i // 3}", "ab"[i // 3 % 2], str(i % 3), cadence_cpm=value)
        for i, value in enumerate(values)
    ]
    with database(rows) as one, database(rows[::-1], threads=4) as other:
        before = one.sql("SHOW TABLES").fetchall()
        assert statistics_in(one, CohortParams()) == statistics_in(other, CohortParams())
        assert one.sql("SHOW TABLES").fetchall() == before


@pytest.mark.parametrize(
    ("first", "second"), [("vor", "nach"), ("Pré-op", "Post-op"), ("Test", "Hertest")]
)
def test_a_baseline_in_another_language_comes_first(first, second):
    assert ordered_sessions({first, second}, CohortParams()) == [first, second]
