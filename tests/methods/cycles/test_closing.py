"""The half strides of a walk from standing to standing."""

from dataclasses import replace

import numpy as np
import pytest

from gaitmill.analyses.core.in_memory import analyse
from gaitmill.methods.motion import MeasuredStrides, Motion
from gaitmill.methods.spatiotemporal.metrics import pooled_metrics
from support.markers import footsteps
from support.walking import feet, legs_of


def analysed(steps_m, **style):
    tables = analyse({"a": footsteps(steps_m, **style).recording})
    cycles = sorted(tables["cycles"].to_pylist(), key=lambda row: row["start_s"])
    return cycles, tables["subject_metrics"].to_pylist()[0]


@pytest.mark.parametrize("standing_s", [2.0, 0.3])
def test_the_closing_step_stays_a_cycle_and_counts_in_no_mean(standing_s):
    cycles, person = analysed([0.6] * 5 + [0], standing_s=standing_s)
    assert [row["timed"] for row in cycles] == [True, True, True, False]
    assert (cycles[-1]["excluded"], cycles[-1]["context"]) == (None, "stop")
    assert person["stride_length_m"] == pytest.approx(1.2, abs=0.01)
    assert person["step_length_signed_asymmetry_pct"] == pytest.approx(0, abs=2)


def test_a_limp_keeps_its_asymmetry():
    _, person = analysed([0.5, 0.1, 0.5, 0.1, 0.5, 0])
    assert person["step_length_signed_asymmetry_pct"] == pytest.approx(133, abs=3)


def test_a_step_to_gait_keeps_every_step():
    cycles, person = analysed([0.3, 0] * 3)
    assert all(row["timed"] for row in cycles)
    assert person["step_length_signed_asymmetry_pct"] == pytest.approx(200, abs=5)


def test_contact_alone_leaves_out_the_last_step_before_standing():
    legs = legs_of(feet([1.0, 1.0], standing_s=3))
    assert legs["left"].timed.all()
    assert legs["right"].timed.tolist() == [True, False]
    assert all(leg.timed.all() for leg in legs_of(feet([1.0, 1.0])).values())


def test_a_leg_with_only_a_closing_step_says_so():
    right = legs_of(feet([1.0], standing_s=3))["right"]
    assert "half stride" in pooled_metrics([right])["stride_s"].reason


def test_short_strides_of_both_feet_at_either_end_are_left_out():
    phases = feet([1.0] * 3, standing_s=3)
    lengths_m = {"left": [0.5, 1.2, 0.8], "right": [1.2, 1.2, 0.2]}
    strides = {
        side: MeasuredStrides(
            leg.start_s, leg.end_s, {"stride_length_m": np.array(lengths_m[side])}
        )
        for side, leg in legs_of(phases).items()
    }
    legs = legs_of(phases, motions=[Motion("imu", {}, strides=strides)])
    assert pooled_metrics(list(legs.values()))["stride_length_m"] == pytest.approx(1.2)


@pytest.mark.parametrize(("n_cycles", "atypical_pct"), [(4, 0), (25, 4)])
def test_a_flat_closing_step_is_atypical_only_in_the_share_of_a_long_walk(n_cycles, atypical_pct):
    leg = legs_of(feet([1.0] * n_cycles, standing_s=3))["right"]
    leg = replace(leg, classes=("HFPS",) * (n_cycles - 1) + ("FS",))
    assert pooled_metrics([leg])["atypical_pct"] == pytest.approx(atypical_pct)
