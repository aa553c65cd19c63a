import numpy as np
import pytest

from gaitmill.cohort.reliability import icc
from gaitmill.errors import UsageError
from support.cohorts import pick, session, statistics


def test_the_icc_is_that_of_shrout_and_fleiss_worked_example():
    """Their Table 2 of 1979 gives 0.29. The interval is that of R's psych for the same table."""
    ratings = [[9, 2, 5, 8], [6, 1, 3, 2], [8, 4, 6, 8], [7, 1, 2, 6], [10, 5, 6, 9], [6, 2, 4, 7]]
    found = icc(np.array(ratings, float))
    assert list(found.values()) == pytest.approx([0.29, 0.019, 0.76], abs=0.002)


def retested(group, differences):
    return [
        session(f"{group}{i}", group, day, cadence_cpm=40.0 + 3 * i + difference * (day == "b"))
        for i, difference in enumerate(differences)
        for day in "ab"
    ]


def test_each_group_has_its_own_error_and_judges_its_own_changes():
    rows = retested("control", [1, -1, 1, -1]) + retested("pd", [5, -1, 5, -1])
    rows += [session(f"{g}0", g, "c", cadence_cpm=44.0) for g in ("control", "pd")]
    tables = statistics(rows, retest=("a", "b"))
    row = pick(tables["reliability"], study_group="pd")
    assert [row[name] for name in ("n", "bias", "sem", "mdc95")] == pytest.approx(
        [4, 2, 6.5**0.5, 1.96 * 13**0.5]
    )
    assert row["agreement_high"] == pytest.approx(2 + 1.96 * 12**0.5)
    changes = [
        pick(tables["session_changes"], subject=who, session="c", reference_session="a")
        for who in ("control0", "pd0")
    ]
    assert [(one["change"], one["beyond"], one["judged_by"]) for one in changes] == [
        (4, True, "retest"),
        (4, False, "retest"),
    ]
    assert [one["detectable_change"] for one in changes] == pytest.approx([1.96, row["mdc95"]])


def test_too_few_people_give_no_reliability_and_judge_nobody():
    tables = statistics(retested("pd", [1, 2, 3]), retest=("a", "b"))
    (row,) = tables["reliability"]
    assert (row["n"], row["icc"], row["mdc95"]) == (3, None, None)
    assert {one["beyond"] for one in tables["session_changes"]} == {None}
    with pytest.raises(UsageError, match=r"cohort.retest: 'z' is no session"):
        statistics(retested("pd", [1, 2, 3]), retest=("a", "z"))
