"""Codes, blanks and held values that a file does not declare."""

import numpy as np
import pytest

from gaitmill.layouts.checks.fill_values import without_fills
from gaitmill.layouts.checks.held_values import without_held
from gaitmill.layouts.read import load
from gaitmill.signals import Signal
from support.contact import TOTAL, left_leg, repeated
from support.markers import marker_walk
from support.text import columns_text, force, knee
from support.text import read as read_text


def read(tmp_path, force):
    lines = [f"{at / 100:.2f},{value:.3f}".replace("nan", "") for at, value in enumerate(force)]
    path = tmp_path / "walk.csv"
    path.write_text("\n".join(["time_s,left_contact", *lines]))
    recording = load(path)
    _, metrics, codes = left_leg({"contact": recording.legs["left"]["contact"].values})
    return metrics, codes | {finding.code for finding in recording.findings}


@pytest.mark.parametrize("code", [-1, -99, 0, 9999, 65535])
def test_a_code_for_lost_packets_is_no_swing(tmp_path, code):
    force = repeated(TOTAL)
    clean = read(tmp_path, force)[0]
    for start in range(80, 2200, 330):
        force[start : start + 9] = code
    metrics, codes = read(tmp_path, force)
    assert codes == {"fill_values"}
    assert (metrics["n_cycles"], metrics["stride_s"]) == (19, pytest.approx(1.1))
    assert metrics["stance_pct"] == pytest.approx(clean["stance_pct"])


def test_one_lost_sample_is_no_warning(tmp_path):
    for lost in (np.nan, -1):
        force = repeated(TOTAL)
        force[300] = lost
        assert read(tmp_path, force)[1] == set()


@pytest.mark.parametrize("kind", ["switch", "scaled", "noise", "rounded noise"])
def test_a_true_minus_one_stays(kind):
    force = repeated(TOTAL)
    noise = np.random.default_rng(0).normal(0, 0.3, len(force))
    values = {
        "switch": np.where(force > 50, 1.0, -1.0),
        "scaled": force / 375 - 1,
        "noise": np.maximum(force + 3 * noise, -1),
        "rounded noise": np.round(force + np.clip(noise, -1, 1)),
    }[kind]
    findings = []
    without_fills(values, 100, "force", "left", "contact", findings)
    assert findings == []


def test_blanks_between_contacts_are_swing(tmp_path):
    force = repeated(TOTAL)
    metrics, codes = read(tmp_path, np.where(force > 0, force, np.nan))
    assert codes == {"blanks_unloaded"}
    assert metrics["n_cycles"] == 19
    assert metrics["stance_pct"] == read(tmp_path, force)[0]["stance_pct"]


def test_blanks_beside_a_written_swing_are_lost_samples(tmp_path):
    force = repeated(TOTAL)
    force[np.arange(len(force)) % 440 < 100] = np.nan
    assert read(tmp_path, force)[1] & {"blanks_unloaded", "contact_gaps"} == {"contact_gaps"}


def test_a_held_force_lengthens_no_stance(tmp_path):
    force = repeated(TOTAL)
    clean = read(tmp_path, force)[0]
    force[650:690] = force[649]
    metrics, codes = read(tmp_path, force)
    assert codes == {"held_values", "contact_gaps"}
    assert metrics["stance_pct"] == pytest.approx(clean["stance_pct"])


@pytest.mark.parametrize("end", [314, 600])
def test_a_marker_is_missing_where_it_is_held_and_not_where_it_rests(end):
    strides, phase = np.divmod(np.arange(600) / 110, 1)
    swing = np.clip((phase - 0.6) / 0.4, 0, 1)
    forward = 1.3 * (strides + (1 - np.cos(np.pi * swing)) / 2)
    path = np.stack([forward, 0 * forward, 0.1 * np.sin(np.pi * swing) ** 2], axis=1)
    findings = []
    without_held(Signal(path, 100), "left", "heel_marker_m", findings)
    assert findings == []
    path[300:end] = path[299]
    signal = without_held(Signal(path, 100), "left", "heel_marker_m", findings)
    (finding,) = findings
    assert finding.code == "held_values"
    assert np.flatnonzero(np.isnan(signal.values[:, 0])).tolist() == list(range(300, end))


def test_rows_of_zeros_are_gaps_and_an_unused_end_is_dropped(tmp_path):
    time_s = np.arange(900) / 100
    columns = np.array([time_s, force(time_s), knee(time_s)])
    columns[:, 230:236] = columns[:, 700:] = 0
    names = ("time_s", "left_contact", "left_knee_deg")
    recording = read_text(tmp_path, columns_text(**dict(zip(names, columns, strict=True))))
    contact = recording.legs["left"]["contact"].values
    assert (len(contact), list(np.flatnonzero(np.isnan(contact)))) == (700, [*range(230, 236)])


def test_zeros_in_a_nearly_straight_knee_are_gaps(tmp_path):
    time_s = np.arange(900) / 100
    angle = knee(time_s) + 6
    failed = np.r_[42:47, 435:440]  # at 3°
    angle[failed] = 0
    recording = read_text(tmp_path, columns_text(time_s=time_s, left_knee_deg=angle))
    assert list(np.flatnonzero(np.isnan(recording.legs["left"]["knee_deg"].values))) == [*failed]


def test_a_marker_at_the_origin_is_lost_in_any_table(tmp_path):
    heel = marker_walk().marker("left", "heel").copy()
    heel[200:202] = 0
    columns = {f"left_heel_marker_{axis}_m": x for axis, x in zip("xyz", heel.T, strict=True)}
    recording = read_text(tmp_path, columns_text(time_s=np.arange(len(heel)) / 100, **columns))
    found = recording.legs["left"]["heel_marker_m"].values
    assert list(np.flatnonzero(np.isnan(found[:, 0]))) == [200, 201]


def test_a_goniometer_that_stops_at_zero_loses_nothing(tmp_path):
    time_s = np.arange(900) / 100
    angle = np.maximum(knee(time_s), 0)
    recording = read_text(tmp_path, columns_text(time_s=time_s, left_knee_deg=angle))
    np.testing.assert_allclose(recording.legs["left"]["knee_deg"].values, angle, atol=1e-9)
