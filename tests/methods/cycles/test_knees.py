"""Stairs by the knees alone, and that no level walk is taken for them."""

import csv

import numpy as np
import pytest
from scipy.interpolate import PchipInterpolator

from gaitmill import analyse_recording
from gaitmill.methods.cycles.exclusions import Seen
from gaitmill.methods.cycles.knees import by_knees
from gaitmill.methods.cycles.types import Cycles
from gaitmill.signals import Event, Recording, Signal

STRIDE_S = 1.2
TIME_S = np.arange(0, 6, 0.01)
# Degrees at shares of the stride.
HIP = {0: 30, 0.1: 27, 0.52: -10, 0.87: 33}
LEVEL = {0: 4, 0.13: 19, 0.4: 7, 0.6: 38, 0.72: 63, 0.85: 40}
DOWN = {0: 12, 0.15: 28, 0.3: 27, 0.5: 55, 0.73: 94, 0.9: 50}
UP = {0: 65, 0.1: 58, 0.3: 25, 0.55: 10, 0.7: 50, 0.84: 95}
CROUCH = {share: 55 + deg / 2 for share, deg in LEVEL.items()}
STEPPAGE = {share: 1.35 * deg for share, deg in LEVEL.items()}


def angle(knots, first_s):
    curve = PchipInterpolator([*knots, 1], [*knots.values(), knots[0]])
    return Signal(curve((TIME_S - first_s) / STRIDE_S % 1), 100.0)


def is_stair(knee, stride_s):
    cycle = Cycles(
        start_s=np.zeros(1), duration_s=np.array([stride_s]), classes=(None,), excluded=(None,)
    )
    return bool(by_knees({"left": cycle}, Seen(knees=[knee]), []))


def analysed(left, right, with_events=True):
    legs, events = {}, []
    for side, knee, first_s in (("left", left, 0.2), ("right", right, 0.2 + STRIDE_S / 2)):
        legs[side] = {"hip_deg": angle(HIP, first_s), "knee_deg": angle(knee, first_s)}
        for contact_s in np.arange(first_s, 6, STRIDE_S):
            events += [Event("contact", contact_s, side), Event("toe_off", contact_s - 0.45, side)]
    kept = tuple(each for each in events if with_events and each.time_s > 0)
    return analyse_recording(Recording(legs, 6.0, kept))


@pytest.mark.parametrize("with_events", [True, False])
@pytest.mark.parametrize("knee", [DOWN, UP])
def test_stairs_with_no_markers_get_no_score(knee, with_events):
    tables = analysed(knee, knee, with_events)
    [metrics] = tables["subject_metrics"].to_pylist()
    assert [metrics[name] for name in ("gis_jk", "stride_s", "hip_verdict")] == [None] * 3
    assert set(tables["hip_cycles"]["excluded"].to_pylist()) == {"not_walking"}
    assert tables["warnings"]["code"].to_pylist().count("not_walking") == 2


@pytest.mark.parametrize(
    ("left", "right"), [(LEVEL, LEVEL), (CROUCH, CROUCH), (STEPPAGE, STEPPAGE), (DOWN, LEVEL)]
)
def test_crouch_steppage_and_one_odd_knee_stay(left, right):
    [metrics] = analysed(left, right)["subject_metrics"].to_pylist()
    assert (metrics["n_cycles"], metrics["n_excluded"]) == (8, 0)
    assert metrics["hip_verdict"] is not None


@pytest.mark.parametrize(("gain", "zero_deg"), [(-1, 0), (-1, 180), (2, 0)])
def test_a_wrong_sign_or_gain_is_no_stair(gain, zero_deg):
    knee = Signal(gain * angle(LEVEL, 0).values + zero_deg, 100.0)
    assert not is_stair(knee, STRIDE_S)
    assert is_stair(angle(DOWN, 0), STRIDE_S)


def test_no_real_level_stride_is_a_stair(data):
    with (data / "cohort-cycles" / "Parkinsons_Data.csv").open(newline="") as file:
        rows = [
            r for r in csv.DictReader(file) if (r["VariableName"], r["Dim"]) == ("KneeAngles", "2")
        ]
    assert len(rows) > 200
    for row in rows:
        knee = Signal(np.array([float(row[f"GCpc_{i}"]) for i in range(101)]), 100.0)
        assert not is_stair(knee, 1.0)
