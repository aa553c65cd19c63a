"""Each leg counts once in a person's values, and each gets its own verdict."""

import numpy as np
import pytest

from gaitmill import analyse_recording, read_recording
from gaitmill.analyses.core.in_memory import analyse
from gaitmill.analyses.core.registry import judged
from gaitmill.signals import SIDES, Body, Recording, Signal

STRIDE = 110  # samples at 100 Hz


def foot(first, stance, *, lands="heel", n=6000):
    """Force sensors. `first` and `stance` are in samples."""
    at = (np.arange(n) - first) % STRIDE
    load = {
        "heel": at < 0.6 * stance if lands == "heel" else (at > 10) & (at < 30),
        "forefoot": (at >= 9 * (lands == "heel")) & (at < stance),
    }
    noise = np.random.default_rng(first).normal(0, 1, n)
    return {role: 400 * on + noise for role, on in load.items()}


def run(left, right, body=None):
    legs = {
        side: {role: Signal(np.asarray(values, float), 100) for role, values in own.items()}
        for side, own in zip(SIDES, (left, right), strict=True)
    }
    tables = analyse({"a": Recording(legs, 60.0)}, bodies={"a": body or Body()})
    return {name: table.to_pylist() for name, table in tables.items()}


def verdicts(tables, metric):
    return {row["side"]: row for row in tables["legs_against_norms"] if row["metric"] == metric}


@pytest.mark.parametrize("n_left", [6000, 2000])
def test_a_persons_value_is_the_mean_of_their_legs_whatever_their_strides(n_left):
    left = foot(20, 77)
    for values in left.values():
        values[n_left:] = np.nan
    tables = run(left, foot(80, 60, lands="forefoot"))
    [person], legs = tables["subject_metrics"], tables["session_legs"]
    assert [leg["stance_pct"] for leg in legs] == pytest.approx([70, 54.5], abs=0.5)
    for name in ("stance_pct", "h_pct", "atypical_pct", "step_s", "single_support_pct"):
        assert person[name] == pytest.approx((legs[0][name] + legs[1][name]) / 2)
    assert (person["atypical_pct"], person["reference_class"]) == (50, "HFPS,PFPS")
    assert person["n_cycles"] == legs[0]["n_cycles"] + legs[1]["n_cycles"]


def test_single_support_is_the_other_legs_swing():
    left, right = run(foot(20, 80), foot(85, 60))["session_legs"]
    assert left["single_support_pct"] == pytest.approx(100 * 50 / STRIDE, abs=0.5)
    assert right["single_support_pct"] == pytest.approx(100 * 30 / STRIDE, abs=0.5)


def test_a_leg_with_one_sensor_counts_in_stance_and_leaves_the_person_no_classes():
    [person] = run(foot(20, 73), {"contact": (np.arange(6000) - 80) % STRIDE < 60})[
        "subject_metrics"
    ]
    assert person["stance_pct"] == pytest.approx(100 * 66.5 / STRIDE, abs=0.5)
    assert (person["atypical_pct"], person["reference_class"]) == (None, None)


def test_a_leg_with_a_silent_heel_leaves_the_person_only_stride_times():
    tables = run(foot(20, 73), foot(80, 60, lands="forefoot") | {"heel": np.zeros(6000)})
    assert tables["subject_metrics"][0]["stride_s"] == pytest.approx(1.1, abs=0.005)
    reasons = {row["metric"]: row["reason"] for row in tables["against_norms"]}
    assert "contact.silent_heel" in reasons["stance_pct"]
    stance = verdicts(tables, "stance_pct")
    assert stance["left"]["outside"] is False
    assert "contact.silent_heel" in stance["right"]["reason"]


def test_two_legs_that_cancel_in_the_mean_are_each_outside():
    tables = run(foot(20, 86), foot(92, 52))
    [both] = (row for row in tables["against_norms"] if row["metric"] == "stance_pct")
    assert both["outside"] is False
    left, right = verdicts(tables, "stance_pct").values()
    assert left["outside"]
    assert right["outside"]
    assert right["value"] < right["healthy_low"] < left["healthy_high"] < left["value"]
    assert verdicts(tables, "single_support_pct")["right"]["percentile"] < 2.5
    assert [row["outside"] for row in verdicts(tables, "cadence_cpm").values()] == [False, False]


def test_each_leg_has_a_verdict_or_a_reason_for_every_measure():
    tables = run(foot(20, 69), foot(75, 69))
    rows, legs = tables["legs_against_norms"], {leg["side"]: leg for leg in tables["session_legs"]}
    assert {(row["side"], row["metric"]) for row in rows} == {
        (side, name) for side in SIDES for name in judged("leg")
    }
    assert rows[0].keys() == tables["against_norms"][0].keys() | {"side"}
    for row in rows:
        assert row["value"] == legs[row["side"]][row["metric"]]
        assert row["outside"] is (None if row["value"] is None else False), row["metric"]
        assert bool(row["reason"]) == (row["value"] is None)
    assert sum(row["outside"] is not None for row in rows) >= 24


def test_healthy_people_with_foot_imus_are_inside_however_fast_they_walk(data):
    names = ("H37_Healthy_TestRetest_Test_No", "H7_Healthy_TestRetest_Test_No")
    walks = [read_recording(data / f"felius/retest/{name}_leftfoot.csv.gz") for name in names]
    found = [analyse_recording(walk)["legs_against_norms"].to_pylist() for walk in walks]
    speeds = [row for rows in found for row in rows if row["metric"] == "speed_mps"]
    assert [row["value"] for row in speeds] == pytest.approx([1.7, 1.7, 0.8, 0.8], abs=0.07)
    assert [row["outside"] for row in speeds] == [False] * 4
    young = analyse_recording(walks[1], age_years=30)["against_norms"].to_pylist()
    assert {"stride_length_m"} <= {row["metric"] for row in young if row["outside"]}


@pytest.mark.parametrize(
    ("body", "people", "note"),
    [
        (Body(1.7, age_years=12), "children", None),
        (Body(1.3), "children", "taken to be a child: from their size, as no age is known"),
        (Body(1.3, age_years=80), "adults", None),
    ],
)
def test_age_chooses_the_norms_and_size_stands_in_for_it(body, people, note):
    row = verdicts(run(foot(20, 69), foot(75, 69), body), "cadence_cpm")["left"]
    assert (row["norms"].split()[-1], row["note"]) == (people, note)
