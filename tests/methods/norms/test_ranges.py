import numpy as np
import pytest

from gaitmill.analyses.core.registry import judged
from gaitmill.errors import UsageError
from gaitmill.methods.norms.plain import ranges_from_plain, ranges_to_plain
from gaitmill.methods.norms.ranges import Value, fit_range, judge
from gaitmill.methods.norms.sets import Kind, NormSet
from gaitmill.signals import Body

STANCE, CV = judged()["stance_pct"], judged()["stride_cv_pct"]


def values(numbers, strides=100, lab=None):
    return [Value(f"{lab} {i}", x, strides, lab) for i, x in enumerate(numbers)]


def test_a_range_by_hand():
    healthy = fit_range(STANCE, [values([58, 60, 62])])
    found = judge(STANCE, healthy, 60, 100)
    half = 4.303 * 2 * (1 + 1 / 3) ** 0.5  # Student's t for 2 degrees of freedom, and an SD of 2
    assert (found.low, found.median, found.high) == pytest.approx((60 - half, 60, 60 + half), 1e-4)
    assert (found.percentile, found.outside, found.n_people) == (50, False, 3)
    below = judge(STANCE, healthy, found.low - 0.01, 100)
    assert (below.outside, below.percentile) == (True, pytest.approx(2.5, abs=0.01))
    assert fit_range(STANCE, [values([58, 60])]) is None


@pytest.mark.parametrize("n_people", [4, 30])
def test_one_healthy_person_in_twenty_is_outside_however_few_stand_behind_it(n_people):
    rng = np.random.default_rng(0)
    outside = {"stance": [], "cv": []}
    for *known, new in rng.normal(size=(1500, n_people + 1)):
        for name, metric, unit in (("stance", STANCE, lambda z: 60 + 3 * z), ("cv", CV, np.exp)):
            healthy = fit_range(metric, [values(unit(np.array(known) / 2))])
            outside[name].append(judge(metric, healthy, unit(new / 2), 100).outside)
    assert [np.mean(each) for each in outside.values()] == pytest.approx([0.05, 0.05], abs=0.015)


def test_a_low_variability_is_never_outside():
    found = judge(CV, fit_range(CV, [values([1.5, 2, 2.5])]), 0, 100)
    assert (found.low, found.outside) == (None, False)


def test_few_strides_get_the_wider_range_of_excerpts():
    people = np.linspace(-2, 2, 20)
    healthy = fit_range(STANCE, [values(60 + 3 * people, 4), values(60 + people, 100)])
    widths = [judge(STANCE, healthy, 60, n).high - 60 for n in (1, 4, 16, 100, 1000)]
    assert np.array(widths) / widths[-1] == pytest.approx([3, 3, 1.75, 1, 1], abs=0.001)


def test_a_persons_sessions_count_once_and_a_large_lab_does_not_rule():
    repeated = [Value("a", 58, 100)] * 9 + values([60, 62])
    assert fit_range(STANCE, [repeated]) == fit_range(STANCE, [values([58, 60, 62])])
    labs = values([60] * 96, lab="large") + values([66], lab="small")
    [spread] = fit_range(STANCE, [labs]).spreads
    assert (spread.n_people, spread.n_effective) == (97, 5.8)
    assert spread.mean == pytest.approx(60 + 6 / 5.8, abs=1e-3)


def test_equal_controls_leave_room_for_the_measurement():
    healthy = fit_range(STANCE, [values([60] * 30)])
    assert [judge(STANCE, healthy, x, 100).outside for x in (60.5, 62)] == [False, True]


@pytest.mark.parametrize(
    ("age", "body", "child"),
    [
        (9, Body(1.8), True),
        (40, Body(1.4), False),
        (None, Body(1.3, 0.9), True),
        (None, Body(None, 0.65), True),
        (None, Body(None, 0.9), False),
        (None, Body(), False),
    ],
)
def test_age_comes_before_height_and_height_before_leg_length(age, body, child):
    assert Kind(body=body | Body(age_years=age)).is_child == child


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda plain: plain.update(extra=1), "`extra` is an unknown key"),
        (lambda plain: plain.pop("ranges"), "`ranges` is missing"),
        (lambda plain: plain["phases"].append("radar"), "cannot be 'radar'"),
        (lambda plain: plain["ranges"]["stance_pct"].update(scale="log"), "that scale"),
        (lambda plain: plain["ranges"]["stance_pct"]["spreads"][0].update(sd=-1), "at least 0"),
        (lambda plain: plain["ranges"]["stance_pct"]["spreads"].clear(), "needs a mean"),
    ],
)
def test_ranges_are_kept_whole_and_spoilt_ones_refused(spoil, message):
    ranges = {"stance_pct": fit_range(STANCE, [values([58, 60, 62])])}
    plain = ranges_to_plain(NormSet("", ("insoles",), (), None, ranges, {}), judged())
    assert ranges_from_plain(plain, judged()).ranges == ranges
    spoil(plain)
    with pytest.raises(UsageError, match=f"section `norms`.*{message}"):
        ranges_from_plain(plain, judged())
