"""One person's change, by their own strides and by the shipped retest."""

import numpy as np
import pytest
from scipy import stats

from gaitmill.analyses.core.in_memory import analyse
from gaitmill.cohort import day_to_day
from gaitmill.signals import Recording, Signal
from support.cohorts import pick, session, statistics
from validation.change import PACE, called, each_left_out, judged
from validation.retest import felius, fit_limits


def walk(seed, stride_s=1.1, cv_pct=2.0, left_swing=0.38, n=150):
    """One switch under each foot, at 200 Hz."""
    random = np.random.default_rng(seed)
    strides = stride_s * (1 + cv_pct / 100 * random.normal(0, 1, n).clip(-2, 2))
    time_s = np.arange(0, strides.sum(), 0.005)
    cycles = np.interp(time_s, np.append(0, strides.cumsum()), np.arange(n + 1))
    legs = {}
    for side, lag, swing in (("left", 0, left_swing), ("right", 0.5, 0.38)):
        stance = 1 - swing + random.normal(0, 0.01, n + 2)[(cycles + lag).astype(int)]
        legs[side] = {"contact": Signal(((cycles + lag) % 1 < stance) * 1.0, 200)}
    return Recording(legs, float(time_s[-1]))


def changes(*walks):
    names = {str(i): one for i, one in enumerate(walks, 1)}
    tables = analyse(names, subjects={name: ("P", name, None) for name in names})
    (rows,) = judged(tables, [{}])
    return rows, tables


def test_a_mean_is_held_against_the_spread_of_single_strides():
    rows, tables = changes(walk(0), walk(1, stride_s=1.12), walk(2, stride_s=1.25))
    small, large = (
        pick(rows, metric="cadence_cpm", reference_session="1", session=s) for s in "23"
    )
    assert [(row["beyond"], row["judged_by"]) for row in (small, large)] == [
        (False, "strides"),
        (True, "strides"),
    ]
    cycles = [row for row in tables["cycles"].to_pylist() if row["timed"]]
    own = [[60 / c["duration_s"] for c in cycles if c["recording"] == name] for name in "12"]
    sd = np.sqrt(np.mean([np.var(each, ddof=1) for each in own]))
    assert small["detectable_change"] == pytest.approx(stats.t.ppf(0.975, 590) * sd, rel=0.02)


def test_variability_and_asymmetry_get_a_verdict_from_one_recording_each():
    rows, _ = changes(walk(0, cv_pct=2.7), walk(1, cv_pct=8, left_swing=0.42))
    for name in ("stride_cv_pct", "swing_asymmetry_pct"):
        row = pick(rows, metric=name)
        assert (row["beyond"], row["judged_by"]) == (True, "strides")
        assert 0.3 < row["detectable_change"] < 2.5


def test_resampling_seldom_calls_a_change_between_walks_that_are_alike():
    rows, _ = changes(*(walk(seed, n=60) for seed in range(31)))
    for name in ("stride_cv_pct", "swing_cv_pct", "swing_asymmetry_pct"):
        beyond = [
            r["beyond"] for r in rows if r["metric"] == name and r["reference_session"] != "1"
        ]
        assert len(beyond) == 29
        assert sum(beyond) <= 3, name


def imu(visit, speed_mps, condition=None, source="imu"):
    values = {"speed_mps": speed_mps, "double_support_pct": 60 - 30 * speed_mps}
    return session("P", None, visit, condition=condition, phases_from=source, **values)


def test_conditions_are_compared_within_a_visit_and_visits_within_a_condition():
    rows = [imu("T0", 0.3, "stick"), imu("T1", 0.57, "stick"), imu("T1", 0.42, "none")]
    found = statistics([*rows, imu("T2", 0.8, "none")])["session_changes"]
    names = ("reference_session", "reference_condition", "session", "condition", "beyond")
    assert {tuple(map(row.get, names)) for row in found if row["metric"] == "speed_mps"} == {
        ("T1", "none", "T1", "stick", False),
        ("T0", "stick", "T1", "stick", True),
        ("T1", "none", "T2", "none", True),
        ("T0", "stick", "T2", "none", True),
    }
    assert {row["judged_by"] for row in found} == {"shipped"}


def test_a_change_of_sensor_is_not_judged():
    found = statistics([imu("T0", 0.3), imu("T1", 0.9, source="markers")])["session_changes"]
    row = pick(found, metric="double_support_pct")
    assert (row["change"], row["beyond"]) == (pytest.approx(-18), None)
    assert "different sensors" in row["note"]


def test_real_retests_are_seldom_called_and_large_gains_always(data):
    rows = each_left_out(data)
    assert called(rows, PACE) <= (2, 24)
    speeds = [row for row in rows if row["metric"] == "speed_mps"]
    assert {row["judged_by"] for row in speeds} == {"shipped"}
    assert max(row["detectable_change"] for row in speeds) < 0.2
    fitted = {key: limit.size for key, limit in fit_limits(felius(data)).items()}
    shipped = {key: limit.size for key, limit in day_to_day.shipped().items()}
    assert shipped == pytest.approx(fitted, rel=0.01), "run scripts/make-norms"
