import numpy as np
import pytest

from gaitmill.errors import RecordingError
from gaitmill.formats.clocks.stamps import clock_from_counter, clock_from_stamps
from support.text import codes, knee


def clock_of(stamps):
    return clock_from_stamps(np.asarray(stamps, dtype=float), lambda rows, others: False)


def row_numbers(clock, n):
    return clock.place(np.arange(n, dtype=float), smooth=False)


@pytest.mark.parametrize(
    ("rate_hz", "decimals"),
    [(100, 2), (60, 3), (60, 2), (204.8, 3), (300, 3), (750, 3), (960, 3), (1024, 3), (2000, 3),
     (2000, 2), (128, 2), (148.148, 4), (100, 0), (2000, 0)],
)  # fmt: skip
@pytest.mark.parametrize("rounding", [np.round, np.floor])
def test_rounded_stamps_lose_no_row_and_do_not_bias_the_rate(rate_hz, decimals, rounding):
    n = int(30 * rate_hz)
    clock = clock_of(rounding((7.3 + np.arange(n) / rate_hz) * 10**decimals + 1e-7) / 10**decimals)
    assert clock.rate_hz == pytest.approx(rate_hz, rel=1e-4)
    np.testing.assert_array_equal(row_numbers(clock, n), np.arange(n))


def test_a_rate_that_is_not_round_stays_so():
    clock = clock_of(np.round(np.arange(12000) * 0.0099993, 4))
    assert clock.rate_hz == pytest.approx(100.007, abs=1e-3)


@pytest.mark.parametrize("jitter", [0.1, 0.4])
def test_jittered_stamps_of_even_samples(jitter):
    noise = np.random.default_rng(1).uniform(-jitter, jitter, 3000)
    clock = clock_of((np.arange(3000) + noise) / 100)
    assert (clock.rate_hz, clock.rows, clock.findings) == (100, None, ())


def test_stamps_set_on_arrival_of_packets():
    stamps = np.arange(3000) // 5 * 0.05 + np.arange(3000) % 5 * 1e-5
    clock = clock_of(stamps)
    assert (clock.rate_hz, codes(clock)) == (100, ["repeated_time"])
    np.testing.assert_array_equal(row_numbers(clock, 3000), np.arange(3000))


def test_a_stamp_written_twice():
    stamps = np.arange(3000) / 100
    stamps[[500, 1700]] = stamps[[499, 1699]]
    clock = clock_of(stamps)
    assert clock.rate_hz == 100
    np.testing.assert_array_equal(row_numbers(clock, 3000), np.arange(3000))


def test_extra_rows_under_a_used_stamp_shift_nothing():
    ticks = np.sort(np.r_[np.arange(3000), np.random.default_rng(0).integers(0, 3000, 30)])
    clock = clock_of(ticks / 100)
    assert clock.rate_hz == 100
    np.testing.assert_array_equal(clock.place(ticks.astype(float), smooth=False), np.arange(3000))


@pytest.mark.parametrize("lost", [[1500], range(1000, 1300), range(7, 2990, 13)])
@pytest.mark.parametrize("rate_hz", [100, 300])
def test_lost_samples_are_missing_and_never_bridged(lost, rate_hz):
    ticks = np.delete(np.arange(3000.0), lost)
    clock = clock_of(np.round(ticks / rate_hz, 3))
    expected = np.arange(3000.0)
    expected[list(lost)] = np.nan
    assert (clock.rate_hz, codes(clock)) == (rate_hz, ["lost_samples"] * (len(lost) > 1))
    np.testing.assert_array_equal(clock.place(ticks, smooth=True), expected)


def test_a_gap_among_coarse_stamps():
    true_s = np.delete(np.arange(20000), range(8000, 10000)) / 2000
    clock = clock_of(np.floor(true_s * 100 + 1e-7) / 100)
    placed = clock.place(true_s, smooth=False)
    assert (clock.rate_hz, np.isnan(placed).sum()) == (2000, 2000)
    assert np.nanmax(np.abs(placed - np.arange(len(placed)) / 2000)) < 1e-9


def test_truly_uneven_samples():
    steps = np.random.default_rng(2).uniform(0.005, 0.015, 3000)
    steps[1000] = 0.5
    stamps = np.cumsum(steps)
    clock = clock_of(stamps)
    angle = clock.place(knee(stamps), smooth=True)
    ticks = clock.start_s + np.arange(len(angle)) / clock.rate_hz
    assert codes(clock) == ["lost_samples", "uneven_time"]
    assert np.nanmax(np.abs(angle - knee(ticks))) < 0.6
    assert np.isnan(angle).sum() / clock.rate_hz == pytest.approx(0.49, abs=0.015)
    switch = clock.place((stamps % 1 < 0.6).astype(float), smooth=False)
    assert set(switch[np.isfinite(switch)]) == {0, 1}


def test_a_counter_that_wraps_and_skips():
    ticks = np.delete(np.arange(1000.0), [10, 11, 500])
    clock = clock_from_counter((65000 + ticks) % 65536, 100)
    placed = clock.place(ticks, smooth=True)
    assert np.flatnonzero(placed != np.arange(1000)).tolist() == [10, 11, 500]


def test_a_counter_must_be_whole():
    with pytest.raises(RecordingError, match="fractions"):
        clock_from_counter(np.arange(100) / 100, 100)


@pytest.mark.parametrize("by_s", [0.2048, -9.83, 1e5])
@pytest.mark.parametrize("rows", [np.s_[700], np.s_[2000:2400:8], np.s_[900:972]])
def test_garbled_stamps_are_timed_by_their_neighbours(rows, by_s):
    stamps = 40 + np.arange(3000) / 100
    stamps[rows] += by_s
    stamps[-1] += 3
    clock = clock_of(stamps)
    assert (clock.rate_hz, clock.start_s, codes(clock)) == (100, 40, ["garbled_time"])
    np.testing.assert_array_equal(row_numbers(clock, 3000), np.arange(2999))


def test_a_gap_beside_a_garbled_stamp_stays_a_gap():
    stamps = np.delete(np.arange(3000) / 100, np.s_[1000:1050])
    stamps[2000] += 1
    placed = row_numbers(clock_of(stamps), 2950)
    assert (np.isnan(placed).sum(), placed[-1]) == (50, 2949)


def in_bursts(true_s):
    """Each sample is stamped at the computer's next poll, which comes after 10 to 90 ms."""
    polls_s = np.cumsum(np.random.default_rng(3).uniform(0.01, 0.09, 2000))
    return np.round(polls_s[np.searchsorted(polls_s, true_s)], 3)


@pytest.mark.parametrize("rate_hz", [60, 200])
@pytest.mark.parametrize("lost_s", [0, 0.5])
def test_samples_that_arrive_in_bursts_get_their_own_rate(rate_hz, lost_s):
    true_s = np.arange(40 * rate_hz) / rate_hz
    true_s = true_s[(true_s < 20) | (true_s >= 20 + lost_s)]
    clock = clock_of(in_bursts(true_s))
    placed = clock.place(true_s, smooth=False)
    assert clock.rate_hz == pytest.approx(rate_hz, rel=2e-4)
    assert codes(clock) == ["burst_time", "lost_samples"][: 1 + (lost_s > 0)]
    assert np.isnan(placed).sum() == lost_s * rate_hz
    assert np.nanquantile(np.abs(placed - np.arange(len(placed)) / rate_hz), 0.99) < 1e-9


def test_bursts_with_packets_lost_all_along_stay_near_their_times():
    is_kept = np.repeat(np.random.default_rng(4).random(1000) > 0.05, 8)
    true_s = np.arange(8000)[is_kept] / 200
    clock = clock_of(in_bursts(true_s))
    placed = clock.place(true_s, smooth=False)
    off_s = placed - clock.start_s - np.arange(len(placed)) / clock.rate_hz
    assert clock.rate_hz == pytest.approx(200, rel=0.04)
    assert np.nanquantile(np.abs(off_s), 0.95) < 0.025
    assert "uneven_time" in codes(clock)


def test_samples_at_random_times_are_not_taken_for_bursts():
    stamps = np.cumsum(np.random.default_rng(1).exponential(0.01, 3000))
    assert "burst_time" not in codes(clock_of(stamps))
