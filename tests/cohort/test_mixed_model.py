from unittest.mock import patch

import numpy as np
import pytest
from scipy import stats
from statsmodels.regression.mixed_linear_model import MixedLM

from gaitmill.cohort import mixed_model
from support.cohorts import pick, session, statistics
from validation.change import coverage

VISITS = ("T0", "T1", "T2")


def study(n, changes=(0, 2, 3), missed=0.25, seed=0):
    random = np.random.default_rng(seed)
    values = 50 + np.array(changes) + random.normal(0, 4, (n, 1)) + random.normal(0, 1, (n, 3))
    values[random.random(values.shape) < missed] = np.nan
    return values[~np.isnan(values).all(axis=1)]


def sessions(values, group="stroke", visits=VISITS, **more):
    return [
        session(f"{group}{i}", group, visit, cadence_cpm=value, **more)
        for i, own in enumerate(values.tolist())
        for visit, value in zip(visits, own, strict=True)
        if not np.isnan(value)
    ]


@pytest.mark.parametrize(("n", "tolerance"), [(15, 1e-3), (250, 5e-3)])
def test_the_changes_are_those_of_statsmodels_on_everyone(n, tolerance):
    values = study(n)
    people, visits = np.nonzero(~np.isnan(values))
    theirs = MixedLM(values[people, visits], np.eye(3)[visits], people).fit().fe_params
    rows = statistics(sessions(values))["visit_effects"]
    assert [(row["session"], row["n_subjects"]) for row in rows] == [
        (visit, len(values)) for visit in VISITS[1:]
    ]
    assert [row["change"] for row in rows] == pytest.approx(theirs[1:] - theirs[0], abs=tolerance)
    assert rows[0]["mean_reference"] == pytest.approx(theirs[0], abs=tolerance)


def test_with_no_visit_missed_it_is_the_paired_t_test():
    values = study(9, missed=0)
    row = pick(statistics(sessions(values))["visit_effects"], session="T2")
    paired = stats.ttest_rel(values[:, 2], values[:, 0])
    assert (row["change_low"], row["change_high"]) == pytest.approx(paired.confidence_interval())
    assert row["p_value"] == pytest.approx(paired.pvalue)


def test_groups_changes_differ_by_welchs_test():
    treated, usual = study(9, (0, 4, 6), missed=0), study(12, missed=0, seed=1)
    tables = statistics(sessions(treated, "treated") + sessions(usual, "control"))
    row = pick(tables["visit_effect_comparisons"], session="T2")
    welch = stats.ttest_ind(*(x[:, 2] - x[:, 0] for x in (treated, usual)), equal_var=False)
    assert (row["study_group"], row["p_value"]) == ("treated", pytest.approx(welch.pvalue))
    assert (row["difference_low"], row["difference_high"]) == pytest.approx(
        welch.confidence_interval()
    )


def test_intervals_cover_the_truth_where_people_recover_at_their_own_rates():
    assert 93 <= np.mean(coverage(12, slope_sd=1, n_studies=400)) <= 97


def test_people_who_start_late_count_and_do_not_pass_for_a_change():
    values = study(16, (0, 0, 0), missed=0)
    values[8:] -= 25
    values[8:, 0] = values[:8, 2] = np.nan
    row = pick(statistics(sessions(values))["visit_effects"], session="T2")
    assert (row["n_subjects"], row["n"]) == (16, 8)
    assert row["change_low"] < 0 < row["change_high"] < 2


def test_visits_that_nobody_ties_together_have_separate_models():
    rows = sessions(study(6, missed=0)) + [
        one | {"subject": f"other{one['subject']}"}
        for one in sessions(study(6, missed=0) + 20, visits=("T3", "T4", "T5"))
    ]
    found = [(r["reference_session"], r["session"]) for r in statistics(rows)["visit_effects"]]
    assert found == [("T0", "T1"), ("T0", "T2"), ("T3", "T4"), ("T3", "T5")]


def test_giving_up_a_stick_is_not_taken_for_recovery():
    rows = sessions(study(16, (0, 0, 0), missed=0))
    for one in rows:
        has_stick = int(one["session"][1]) < int(one["subject"].removeprefix("stroke")) % 4
        one |= {"condition": "stick" if has_stick else "none"}
        one["cadence_cpm"] -= 10 * has_stick
    row = pick(statistics(rows)["visit_effects"], session="T2")
    assert (row["n_subjects"], row["change"]) == (16, pytest.approx(0, abs=1))
    assert "allows for" in row["note"]


def test_people_who_are_all_alike_still_get_their_change():
    values = 50 + np.array([0, 2, 3]) + np.random.default_rng(0).normal(0, 1, (12, 3))
    values -= values.mean(axis=1, keepdims=True) - 50
    row = pick(statistics(sessions(values))["visit_effects"], session="T2")
    assert row["change"] == pytest.approx((values[:, 2] - values[:, 0]).mean())


def test_there_is_no_number_without_a_fit():
    with patch.object(mixed_model, "_OPTIMISERS", ()):
        unfitted = statistics(sessions(study(12)))["visit_effects"][0]
    few = statistics(sessions(study(3, missed=0)))["visit_effects"][0]
    still = statistics(sessions(np.tile(np.arange(6.0)[:, None], 3)))["visit_effects"][0]
    for row, why in ((unfitted, "did not converge"), (few, "Too few"), (still, "value changed")):
        assert (row["change"], row["mean"], row["p_value"]) == (None, None, None)
        assert why in row["note"]


def test_no_bit_depends_on_the_subjects_names():
    values = study(130)
    one, other = (statistics(sessions(x))["visit_effects"] for x in (values, values[::-1]))
    assert one == other
