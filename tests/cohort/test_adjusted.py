"""Adjusted contrasts, Table 1, changes between groups and dual-task cost."""

import numpy as np
import pytest
from scipy import stats

from gaitmill.cohort.contrasts import between_groups
from gaitmill.cohort.params import CohortParams
from gaitmill.cohort.regression import adjusted_difference
from gaitmill.cohort.variables import Variable
from gaitmill.errors import UsageError
from support.cohorts import pick, session, statistics

CV = {"metric": "stride_cv_pct"}
N = 30
RNG = np.random.default_rng(3)
ILL = np.arange(N) >= 12
AGE = np.round(RNG.normal(50, 9, N) + 15 * ILL)
SEX = np.array(list("fm" * 15))
SITE = np.arange(N) % 3 + 1
CADENCE = RNG.normal(55, 3, N) - 2 * ILL
VARIABILITY = 0.04 * AGE + 0.5 * (SITE == 2) + RNG.normal(0, 0.2 + 0.4 * ILL)
DUAL_CADENCE = CADENCE - RNG.normal(1 + 3 * ILL, 0.7)


def study(name="s{:02}".format, visits=("usual",)):
    return [
        session(
            name(i),
            "pd" if ILL[i] else "control",
            visit,
            {"age": AGE[i], "sex": SEX[i].upper() if i % 5 else SEX[i], "site": SITE[i]},
            cadence_cpm=(DUAL_CADENCE if later else CADENCE)[i],
            stride_cv_pct=VARIABILITY[i] * (1 + later / 2),
        )
        for i in range(N)
        for later, visit in enumerate(visits)
    ]


def expected(y, *columns, keep=slice(None)):
    from statsmodels.regression.linear_model import OLS

    design = np.column_stack([ILL, np.ones(N), *columns]).astype(float)
    fit = OLS(y[keep], design[keep]).fit(cov_type="HC3", use_t=True)
    return pytest.approx([fit.params[0], *fit.conf_int()[0], fit.pvalues[0]], rel=1e-9)


def estimate(row):
    return [row[key] for key in ("difference", "difference_low", "difference_high", "p_value")]


def test_adjusted_contrasts_agree_with_statsmodels():
    covariates = ("Age", "sex", "site", "cadence_cpm")
    rows = study(visits=("usual", "dual"))
    tables = statistics(rows, adjust_for=covariates, labels={"site": {"1": "Turin"}})
    sheet = (AGE, SEX == "m", SITE == 2, SITE == 3)
    row = pick(tables["adjusted_comparisons"], **CV)
    assert estimate(row) == expected(1.25 * VARIABILITY, *sheet, (CADENCE + DUAL_CADENCE) / 2)
    assert (row["adjusted_for"], row["n"]) == ("age, sex, site, cadence_cpm", N)
    row = pick(tables["adjusted_session_comparisons"], **CV, session="dual")
    assert estimate(row) == expected(1.5 * VARIABILITY, *sheet, DUAL_CADENCE)
    own = pick(tables["adjusted_comparisons"], metric="cadence_cpm")
    assert (own["difference"], own["note"]) == (None, "This metric is itself a covariate.")


def test_a_difference_that_age_explains_goes_and_the_imbalance_is_noted():
    plain, adjusted = statistics(study()), statistics(study(), adjust_for=("age",))
    assert pick(plain["group_comparisons"], **CV)["p_value"] < 0.05
    assert pick(adjusted["adjusted_comparisons"], **CV)["p_value"] > 0.05
    assert plain["adjusted_comparisons"] == []
    note = pick(plain["cohort_notes"], code="uneven_covariate")["message"]
    medians = f"{np.median(AGE[~ILL]):g} in control, {np.median(AGE[ILL]):g} in pd"
    assert f"For age, the median is {medians}" in note


def test_a_covariate_is_found_without_its_unit():
    rows = [
        session(f"s{i}", "ab"[i % 2], sheet={"age(yrs)": i, "gender": "f"}, gis=i) for i in (1, 2)
    ]
    (row,) = statistics(rows, adjust_for=("age", "sex"))["adjusted_comparisons"]
    assert row["adjusted_for"] == "age(yrs), gender"


def adjust(values, *covariates):
    return adjusted_difference(values, ILL, ~ILL, covariates, 4)


def test_missing_and_lone_and_repeated_covariates():
    age = Variable("age", np.where(np.arange(N) == 0, np.nan, AGE))
    lone = Variable("aid", (np.arange(N) == 1) * 1.0, ("none", "cane"))
    row = adjust(VARIABILITY, age, lone, Variable("months", 12 * AGE))
    assert estimate(row) == expected(VARIABILITY, AGE, keep=slice(2, None))
    assert "leaves out 1 of 30" in row["note"]
    assert "extrapolation" in adjust(VARIABILITY, Variable("age", AGE + 99 * ILL))["note"]


@pytest.mark.parametrize(
    ("covariate", "note"),
    [
        (Variable("site", ILL * 1.0, ("a", "b")), "alone tell the groups apart"),
        (Variable("site", (np.arange(N) >= 11) * 1.0, ("a", "b")), "rest on one subject"),
        (Variable("updrs", np.where(ILL, AGE, np.nan)), "18 and 0 with every value"),
        (Variable("twice", 2 * VARIABILITY), "give this metric exactly"),
        (Variable("town", np.arange(N) * 1.0, tuple("x" * N)), "for 31 coefficients"),
    ],
)
def test_what_cannot_be_estimated_has_a_reason_and_no_number(covariate, note):
    row = adjust(VARIABILITY, covariate)
    assert note in row["note"]
    assert not {"difference", "p_value"} & set(row)


def test_table_one_has_shares_and_balance():
    rows = statistics(study())["characteristics"]
    age = pick(rows, name="age", study_group="pd")
    spread = np.sqrt((AGE[ILL].var(ddof=1) + AGE[~ILL].var(ddof=1)) / 2)
    assert age["smd"] == pytest.approx((AGE[ILL].mean() - AGE[~ILL].mean()) / spread)
    assert (age["median"], age["differs"]) == (np.median(AGE[ILL]), True)
    women = pick(rows, name="sex", level="F", study_group="pd")
    assert (women["count"], women["share_pct"], women["smd"], women["differs"]) == (9, 50, 0, False)


def test_groups_are_compared_in_their_change_and_their_dual_task_cost():
    tables = statistics(study(visits=("01", "10")), dual_task=("01", "10"))
    change = DUAL_CADENCE - CADENCE
    row = pick(tables["change_comparisons"], metric="cadence_cpm")
    assert row["p_value"] == pytest.approx(stats.mannwhitneyu(change[ILL], change[~ILL]).pvalue)
    assert row["shift_low"] < -3 < row["shift_high"]
    cost = -100 * change / CADENCE
    row = pick(tables["dual_task_comparisons"], metric="cadence_cpm")
    assert row["shift"] == pytest.approx(np.median(cost[ILL][:, None] - cost[~ILL]))
    own = {r["metric"]: r["cost_pct"] for r in tables["dual_task_costs"] if r["subject"] == "s20"}
    assert own == pytest.approx({"cadence_cpm": cost[20], "stride_cv_pct": 50})


def test_only_a_dual_task_has_a_cost():
    assert statistics(study(visits=("01", "10")))["dual_task_costs"] == []
    named = statistics(study(visits=("01", "10")), labels={"session": {"10": "Dual task"}})
    assert len(named["dual_task_costs"]) == 2 * N


def test_no_bit_depends_on_the_subjects_names():
    shuffled = np.random.default_rng(0).permutation(N)
    one, other = (
        statistics(study(name, ("usual", "dual")), adjust_for=("age", "sex"))
        for name in ("s{:02}".format, lambda i: f"p{shuffled[i]}")
    )
    compared = [name for name, rows in one.items() if rows and "subject" not in rows[0]]
    assert {"adjusted_comparisons", "characteristics", "dual_task_comparisons"} < set(compared)
    assert [name for name in compared if one[name] != other[name]] == []


def test_the_note_on_few_subjects_never_contradicts_p():
    tied = between_groups(np.array([1.0, 1, 1]), np.array([0.0, 0, 0, 0]), 3)
    assert tied["p_value"] < 0.05
    assert "cannot reach" not in tied["note"]
    assert "cannot reach" in between_groups(np.arange(3.0) + 9, np.arange(4.0), 3)["note"]


def test_the_uneven_session_is_the_one_that_is_cited():
    rows = [session(f"s{i}", "ab"[i // 10], "01", stride_s=1) for i in range(20)]
    rows += [session(f"s{10 + i}", "b", f"0{2 + i}", stride_s=1) for i in range(4)]
    note = pick(statistics(rows)["cohort_notes"], code="uneven_sessions")["message"]
    assert "“02” was recorded for 0 of 10 in a and 1 of 10 in b" in note


@pytest.mark.parametrize(
    ("params", "message"),
    [
        ({"adjust_for": ("agee",)}, "Did you mean 'age'"),
        ({"dual_task": ("usual", "duel")}, "is no session"),
        ({"labels": {"sexx": {"f": "female"}}}, "Did you mean 'sex'"),
    ],
)
def test_a_wrong_name_is_refused(params, message):
    with pytest.raises(UsageError, match=message):
        statistics(study(), **params)


@pytest.mark.parametrize(
    "params", [{"adjust_for": ("group",)}, {"dual_task": ("a",)}, {"labels": {"subject": {}}}]
)
def test_a_senseless_setting_is_refused(params):
    with pytest.raises(ValueError, match=next(iter(params))):
        CohortParams(**params)
