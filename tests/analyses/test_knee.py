from dataclasses import replace

import numpy as np
import pytest

from gaitmill.analyses.core.in_memory import analyse
from gaitmill.methods.knee.params import KneeParams, Windows
from gaitmill.pipeline.config import Config
from gaitmill.simulate.spec import Faults
from support.gis import codes, reason, row, rows, walk, with_knee

LEFT = {"recording": "a", "side": "left"}


def test_each_class_has_a_curve_and_hfps_gives_the_parameters():
    recording = walk(classes={"HFPS": 30, "PFPS": 9, "PS": 1}, duration_s=None, rate_hz=2000)
    tables = analyse({"a": recording})
    curves = {curve["class"]: curve for curve in rows(tables, "curves", variable="knee", **LEFT)}
    assert {name: c["n_cycles"] for name, c in curves.items()} == {"HFPS": 30, "PFPS": 9, "PS": 1}
    assert [c["is_reference"] for c in curves.values()] == [True, False, False]
    assert curves["PS"]["sd"] is None
    leg = row(tables, "leg_metrics", **LEFT)
    names = ("k1_deg", "k2_deg", "k3_deg", "k5_deg", "k6_deg", "tk5_pct")
    assert [leg[name] for name in names] == pytest.approx([8, 18, 4, 60, 56, 70], abs=1)
    by_class = rows(tables, "knee_parameters", **LEFT)
    for own, curve in zip(by_class, curves.values(), strict=True):
        assert all(own[key] == curve[key] for key in ("class", "is_reference", "n_cycles"))
        assert own["k1_deg"] == pytest.approx(curve["mean"][0])
    assert [by_class[0][name] for name in names] == [leg[name] for name in names]
    assert max(curves["HFPS"]["mean"]) == pytest.approx(leg["k5_deg"])
    assert curves["HFPS"]["sd"][0] == pytest.approx(leg["k1_sd_deg"])


def test_a_leg_with_no_hfps_takes_its_most_frequent_class():
    tables = analyse({"a": walk(classes={"PS": 3, "PFPS": 1}, knee="crouch")})
    leg = row(tables, "leg_metrics", **LEFT)
    assert (leg["knee_class"], leg["k1_deg"]) == ("PS", pytest.approx(40, abs=2))


def test_one_sensor_averages_all_cycles_but_those_with_a_pause():
    tables = analyse({"a": walk(signal="one_sensor", faults=Faults(pauses=1))})
    leg = row(tables, "leg_metrics", **LEFT)
    assert (leg["knee_class"], leg["n_excluded"]) == (None, 1)
    assert leg["n_knee_cycles"] == leg["n_steady_cycles"] < leg["n_cycles"]
    assert leg["k5_deg"] == pytest.approx(60, abs=1)


def test_sessions_are_pooled_by_cycles():
    recordings = {"a": walk(duration_s=30), "b": walk(duration_s=8, knee="mild")}
    recordings["c"] = walk(knee=None)
    tables = analyse(recordings, subjects=dict.fromkeys(recordings, ("s", "1", None)))
    legs = [row(tables, "leg_metrics", recording=name, side="left") for name in "ab"]
    counts, peaks = ([leg[name] for leg in legs] for name in ("n_knee_cycles", "k5_deg"))
    pooled = rows(tables, "session_legs")
    assert pooled[0]["k5_deg"] == pytest.approx(np.average(peaks, weights=counts), abs=0.05)
    assert pooled[0]["k5_sd_deg"] > 4
    curve = row(tables, "knee_parameters", whole_session=True, side="left")
    assert (curve["recording"], curve["n_cycles"]) == (None, sum(counts))
    both = np.mean([leg["k5_deg"] for leg in pooled])
    assert row(tables, "subject_metrics")["k5_deg"] == pytest.approx(both)


def test_a_gap_costs_only_its_cycles():
    def gap(values):
        values[500:530] = np.nan
        return values

    tables = analyse({"a": with_knee(walk(), "left", gap)})
    leg = row(tables, "leg_metrics", **LEFT)
    assert leg["n_knee_cycles"] == leg["n_cycles"] - 1
    assert "knee_gaps" in codes(tables, side="left") - codes(tables, side="right")


@pytest.mark.parametrize(
    ("change", "code", "why"),
    [
        (np.zeros_like, "knee_unusable", "moves by under"),
        (np.negative, "knee_impossible", "from -59° to -4°"),
        (lambda angle: 180 - angle, "knee_impossible", "from 121° to 176°"),
        (lambda angle: angle[:60], "knee_gaps", "no whole cycle"),
    ],
)
def test_a_bad_knee_is_null_with_a_reason_and_spares_the_other(change, code, why):
    tables = analyse({"a": with_knee(walk(), "left", change)})
    assert [leg["k5_deg"] is None for leg in rows(tables, "leg_metrics")] == [True, False]
    assert code in codes(tables, side="left")
    assert why in reason(tables, "k5_deg", **LEFT)
    assert why in row(tables, "gis", side="both", part="total")["reason"]
    assert row(tables, "subject_metrics")["n_knee_legs"] == 1


def test_the_sound_knee_does_not_stand_for_a_person_whose_other_is_withheld():
    braced = with_knee(walk(), "right", lambda deg: 3 + deg / 10)
    tables = analyse({"a": braced}, Config())
    assert row(tables, "leg_metrics", side="left")["k5_deg"] == pytest.approx(60, abs=1)
    person = row(tables, "subject_metrics")
    assert [person[name] for name in ("k5_deg", "gis_jk_worse_leg", "gis_worst")] == [None] * 3
    assert person["gis_gp_worse_leg"] == pytest.approx(0, abs=0.1)

    del braced.legs["right"]["knee_deg"]  # one goniometer, on the leg that is studied
    person = row(analyse({"a": braced}, Config()), "subject_metrics")
    assert (person["k5_deg"], person["gis_jk_worse_leg"]) == pytest.approx((60, 0), abs=0.9)


def test_a_knee_with_no_foot_contact_says_what_it_needs():
    recording = walk()
    legs = {side: {"knee_deg": leg["knee_deg"]} for side, leg in recording.legs.items()}
    tables = analyse({"a": replace(recording, legs=legs)})
    assert "knee_without_contact" in codes(tables)
    assert "foot's contacts" in reason(tables, "k1_deg", **LEFT)


def test_windows_reach_the_parameters_and_the_score():
    config = Config(knee=KneeParams(windows=Windows(loading_end_pct=7, swing_start_pct=80)))
    tables = analyse({"a": walk()}, config)
    k2 = row(tables, "leg_metrics", **LEFT)["k2_deg"]
    assert k2 == pytest.approx(13, abs=1)
    assert row(tables, "gis_parameters", parameter="k2_deg", **LEFT)["value"] == k2
    assert "knee_no_loading_peak" in codes(tables)


def test_a_spike_costs_only_its_cycle():
    def spike(values):
        values[500:503] = 400
        return values

    clean = row(analyse({"a": walk()}), "leg_metrics", **LEFT)
    tables = analyse({"a": with_knee(walk(), "left", spike)})
    leg = row(tables, "leg_metrics", **LEFT)
    assert leg["n_knee_cycles"] == clean["n_knee_cycles"] - 1
    assert leg["k5_sd_deg"] == pytest.approx(clean["k5_sd_deg"], abs=0.3)
    assert codes(tables, side="left") - codes(tables, side="right") == {"knee_spikes"}


def test_a_knee_in_volts_is_warned_of():
    tables = analyse({"a": with_knee(walk(), "left", lambda angle: 2.5 + angle / 25)})
    assert codes(tables, side="left") - codes(tables, side="right") == {"knee_barely_moves"}


def test_crossed_goniometers_give_no_score():
    recording = walk()
    left, right = (recording.legs[side]["knee_deg"].values for side in ("left", "right"))
    crossed = with_knee(with_knee(recording, "left", lambda _: right), "right", lambda _: left)
    tables = analyse({"a": crossed})
    assert [leg["k5_deg"] for leg in rows(tables, "leg_metrics")] == [None, None]
    assert "in swing" in reason(tables, "k5_deg", **LEFT)
