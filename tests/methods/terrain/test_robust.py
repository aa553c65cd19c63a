import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from gaitmill.api.terrain import classify_terrain
from gaitmill.errors import RecordingError
from gaitmill.methods.imu.clipping import clipped
from gaitmill.methods.series.stretches import bin_means
from gaitmill.methods.terrain.params import TerrainParams
from support.terrain import G, cycling, leg_swinging, stepping, walk

ROUTE = ("level",) * 5 + ("up",) * 5 + ("level",) * 3 + ("down",) * 5
TURN = Rotation.from_rotvec([0.9, -1.7, 0.4]).as_matrix()


def codes(found):
    return {finding.code for finding in found.findings}


def test_segments_tile_the_walk_and_give_its_height():
    acc, gyro, contacts_s = walk(ROUTE)
    found = classify_terrain(acc, gyro, 100)
    assert found.pattern == ROUTE
    assert found.findings == ()
    assert found.start_s[1:] == pytest.approx((found.start_s + found.duration_s)[:-1])
    assert found.start_s == pytest.approx(contacts_s[:-1] + 0.27, abs=0.1)
    rises = [{"level": 0, "up": 0.34, "down": -0.34}[name] for name in ROUTE]
    assert found.height_change_m == pytest.approx(rises, abs=0.015)
    assert found.memberships.sum(axis=1) == pytest.approx(1)


def test_the_callers_arrays_are_left_alone():
    acc, gyro, _ = walk(ROUTE)
    acc[300], gyro = np.nan, 4 * gyro
    before = acc.copy(), gyro.copy()
    classify_terrain(acc, gyro, 100)
    np.testing.assert_array_equal((acc, gyro), before)


@pytest.mark.parametrize("stride_s", [0.8, 1.4, 2.2])
def test_fast_and_slow_walkers(stride_s):
    assert classify_terrain(*walk(ROUTE, stride_s=stride_s)[:2], 100).pattern == ROUTE


@pytest.mark.parametrize(
    ("gait", "pattern"),
    [
        ({"length_m": 0.3, "pitch_deg": 10, "lift_m": 0.01}, "level"),  # shuffling
        ({"length_m": 0.5, "period_s": 2.5, "moving": 0.4}, "level"),
        ({"length_m": 1.4, "rise_m": 0.07}, "level"),  # a ramp of 1:20
        ({"length_m": 0.28, "rise_m": 0.15, "period_s": 2.5, "moving": 0.4}, "up"),  # step by step
        ({"length_m": 0.28, "rise_m": -0.15, "period_s": 3, "moving": 0.4}, "down"),
    ],
)
def test_gaits_unlike_any_that_was_fitted(gait, pattern):
    found = classify_terrain(*stepping(**gait), 100)
    assert set(found.pattern) == {pattern}
    assert len(found.pattern) == round(30 / gait.get("period_s", 1.2))


def test_one_kerb_in_a_level_walk_is_not_smoothed_away():
    route = ("level",) * 4 + ("up",) + ("level",) * 4
    assert classify_terrain(*walk(route)[:2], 100).pattern == route


def test_a_sensor_that_is_put_on_again_another_way():
    acc, gyro, _ = walk(ROUTE)
    found = classify_terrain(np.vstack([acc, acc @ TURN]), np.vstack([gyro, gyro @ TURN]), 100)
    assert found.pattern == 2 * ROUTE


@pytest.mark.parametrize("rpm", [30, 45, 60, 75])
@pytest.mark.parametrize("ankling_deg", [8, 25])
@pytest.mark.parametrize("lag_rad", [0, 0.8, 1.6, 2.4])
def test_cycling_within_a_walk_is_no_stride(rpm, ankling_deg, lag_rad):
    (acc, gyro, _), ride = walk(ROUTE), cycling(rpm, ankling_deg, lag_rad)
    found = classify_terrain(np.vstack([acc, ride[0]]), np.vstack([gyro, ride[1]]), 100)
    walked = found.start_s < len(acc) / 100 - 1.5
    assert found.pattern[: walked.sum() - 1] == ROUTE[:-1]
    assert set(found.pattern[walked.sum() :]) <= {"unknown"}


@pytest.mark.parametrize("ride", [(35, 15, 0.8), (45, 25, 1.6), (75, 8, 0.8), (90, 8, 2.4)])
def test_cycling_alone_is_not_made_into_walking_by_another_gain(ride):
    found = classify_terrain(*cycling(*ride), 100)
    assert set(found.pattern) <= {"unknown"}
    assert "gyro_gain" not in codes(found)


@pytest.mark.parametrize(
    ("signals", "reason"),
    [
        (stepping(2.0, period_s=0.72, moving=0.85, pitch_deg=80), "running"),
        (stepping(0.0, lift_m=0.1), "on the spot"),
        (leg_swinging(1.5, 0.5), "the foot does not come to rest"),
        (walk(["level"])[:2], "a single move"),
    ],
)
def test_what_is_not_walking_is_unknown_with_its_reason(signals, reason):
    found = classify_terrain(*signals, 100)
    assert set(zip(found.pattern, found.reason, strict=True)) == {("unknown", reason)}
    assert np.isnan(found.memberships).all()
    assert np.isnan(found.height_change_m).all()
    assert ("imu_no_strides" in codes(found)) == (reason != "running")


def test_turning_on_the_spot_is_unknown():
    acc, gyro = stepping(0.25, pitch_deg=8)
    gyro[:, 2] += 70 * np.abs(gyro[:, 1]) / np.abs(gyro[:120, 1]).sum() * 100
    assert set(classify_terrain(acc, gyro, 100).reason) == {"on the spot"}


@pytest.mark.parametrize("method", ["robust", "chen"])
def test_standing_makes_no_segment(method):
    acc, gyro = np.random.default_rng(0).normal(0, 0.04, (2, 400, 3))
    acc[:, 2] += 9.81
    found = classify_terrain(acc, gyro, 100, TerrainParams(method))
    assert found.pattern == ()
    assert codes(found) == {"imu_no_strides"}


@pytest.mark.parametrize("gain", [np.pi / 180, 0.5, 1.5, 3, 8, 180 / np.pi])
def test_a_wrong_gain_is_found_and_undone(gain):
    acc, gyro, _ = walk(ROUTE)
    found = classify_terrain(acc, gain * gyro, 100)
    assert found.pattern == ROUTE
    [finding] = found.findings
    assert finding.code == "gyro_gain"
    assert finding.values["gain"] == pytest.approx(gain, rel=0.13)


def test_clipping_costs_the_height_and_not_the_pattern():
    acc, gyro, _ = walk(ROUTE)
    found = classify_terrain(acc.clip(-2 * G, 2 * G), gyro, 100)
    assert found.pattern == ROUTE
    assert np.isnan(found.height_change_m).all()
    assert codes(found) == {"imu_clipped"}


def test_clipping_is_found_in_rotated_axes_and_a_smooth_peak_is_none():
    acc = walk(ROUTE)[0]
    truth = (np.abs(acc) >= 2 * G).any(axis=1)
    assert np.mean(clipped(acc.clip(-2 * G, 2 * G) @ TURN, 1.4 * G) != truth) < 0.005
    assert truth.mean() > 0.1
    assert not clipped(acc, 1.4 * G).any()
    assert not clipped(np.tile(acc[300:410], (50, 1)), 1.4 * G).any()


@pytest.mark.parametrize("filler", [np.nan, 0.0, np.inf, 3.4e38])
def test_a_blackout_costs_only_the_strides_that_it_touches(filler):
    acc, gyro, _ = walk(ROUTE)
    acc[500:800] = gyro[500:800] = filler
    found = classify_terrain(acc, gyro, 100)
    touched = (found.start_s < 8) & (found.start_s + found.duration_s > 5)
    assert {found.reason[i] for i in np.flatnonzero(touched)} <= {"lost samples"}
    assert found.pattern[:2] == ROUTE[:2]
    assert found.pattern[-12:] == ROUTE[-12:]
    assert found.height_change_m[-5:] == pytest.approx(-0.34, abs=0.015)
    assert codes(found) == {"imu_lost_samples"}


def test_a_gap_that_hides_a_whole_swing_makes_no_long_level_stride():
    acc, gyro, _ = walk(["level"] * 8)
    acc[560:660] = np.nan
    found = classify_terrain(acc, gyro, 100)
    assert found.duration_s[np.array(found.pattern) == "level"] == pytest.approx(1.1, abs=0.15)
    assert found.reason.count("lost samples") == 2


def test_axes_that_disagree_are_turned():
    acc, gyro, _ = walk(ROUTE)
    found = classify_terrain(acc, -gyro, 100)
    assert (found.pattern, codes(found)) == (ROUTE, {"imu_axes_differ"})


def test_a_low_rate_is_warned_of():
    assert "imu_low_rate" in codes(classify_terrain(*walk(ROUTE, rate_hz=40)[:2], 40))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda acc, gyro: (acc / G, gyro, 100), "reads 0.99"),
        (lambda acc, gyro: (4 * acc, gyro, 100), "reads 39.2 m/s²"),
        (lambda acc, gyro: (acc, 0 * gyro, 100), "gyroscope never changes"),
        (lambda acc, gyro: (acc * np.nan, gyro, 100), "no samples"),
        (lambda acc, gyro: (acc[:0], gyro[:0], 100), "no samples"),
        (lambda acc, gyro: (acc, gyro, 10), "too low"),
        (lambda acc, gyro: (acc, gyro, np.nan), "finite"),
        (lambda acc, gyro: (acc.T, gyro.T, 100), "shape"),
    ],
)
def test_what_cannot_be_a_foot_imu_is_refused(change, message):
    with pytest.raises(RecordingError, match=message):
        classify_terrain(*change(*walk(ROUTE)[:2]))


@given(st.integers(0, 900), st.integers(1, 500), st.sampled_from(["robust", "chen"]))
def test_any_cut_gives_segments_within_it_or_a_clear_error(first, length, method):
    acc, gyro = (values[first : first + length] for values in walk(ROUTE[3:12])[:2])
    try:
        found = classify_terrain(acc, gyro, 100, TerrainParams(method))
    except RecordingError:
        assert length < 150
        return
    edges = np.column_stack([found.start_s, found.start_s + found.duration_s]).ravel()
    assert np.all(np.diff([0, *edges, length / 100]) > -1e-9)


def test_binning_keeps_an_impulse():
    signal = np.zeros((1000, 1))
    signal[[130, 777]] = 50
    start, stop = np.array([100.25, 600.0]), np.array([141.5, 990.75])
    assert bin_means(signal, start, stop).mean(axis=(1, 2)) * (stop - start) == pytest.approx(50)
