import numpy as np
import pytest
from scipy.signal import firwin, freqz

from gaitmill.api.knee import knee_parameters
from gaitmill.errors import RecordingError
from gaitmill.methods.angles.knee import KneeFilter, low_pass
from gaitmill.methods.curves.cutting import cut
from gaitmill.methods.knee.parameters import summarise_curves
from gaitmill.signals import Missing, Signal
from validation.gis import RATES_HZ, knee_errors

PCT = np.arange(101)


def wave(time_s):
    """Stride 1 s: K1 10, K2 20 at 15 %, K3 0 at 40 %, K5 60 at 72 %."""
    return np.interp(time_s % 1, [0, 0.15, 0.4, 0.72, 1], [10, 20, 0, 60, 10])


@pytest.mark.parametrize("rate_hz", RATES_HZ)
def test_simulated_parameters_are_recovered(rate_hz):
    angle_deg, time_pct = knee_errors(rate_hz)
    assert angle_deg < 1
    assert time_pct < 1


@pytest.mark.parametrize("rate_hz", [60, 100, 500, 2000])
def test_the_filter_is_the_papers_at_any_rate(rate_hz):
    at_hz = np.arange(1.0, 16)
    paper = np.abs(freqz(firwin(100, 15, fs=2000), worN=at_hz, fs=2000)[1])
    time_s = np.arange(2 * rate_hz + 1) / rate_hz
    waves = (Signal(10 * np.cos(2 * np.pi * hz * (time_s - 1)), rate_hz) for hz in at_hz)
    kept = (low_pass(wave, KneeFilter()) for wave in waves)
    ours = [each.values[round(each.rate_hz)] / 10 for each in kept]  # at 1 s, where each peaks
    assert ours == pytest.approx(paper, abs=0.01 if rate_hz == 2000 else 0.03)


@pytest.mark.parametrize("rate_hz", [60, 240, 2000])
def test_the_filter_has_no_delay_and_keeps_little(rate_hz):
    time_s = 3 + np.arange(2 * rate_hz) / rate_hz
    kept = low_pass(Signal(100 * time_s, rate_hz, start_s=3), KneeFilter())
    assert kept.rate_hz < 200
    assert cut(kept, np.array([3.0]), np.array([1.0]))[0] == pytest.approx(300 + PCT)


def test_landmarks_and_deviations_by_hand():
    curve = wave(PCT / 100)
    found = summarise_curves([curve - 1 - PCT / 72, curve, curve + 1 + PCT / 72])
    expected = [10, 20, 0, 60, 60, 10, 20, 72, 1, 2]
    assert list(found.parameters.values()) == pytest.approx(expected, abs=0.03)
    assert (found.tk2_pct, found.tk3_pct, found.has_loading_peak) == (15, 40, True)


def test_the_time_of_the_peak_lies_between_points():
    found = summarise_curves(60 - (PCT - 71.3) ** 2 / 100)
    assert found.parameters["tk5_pct"] == pytest.approx(71.3)


@pytest.mark.parametrize(
    ("stance", "k2", "k3"), [((30, 25, 20), 30, 20), ((5, 8, 12), 8, 8), ((0, 0, 0), 0, 0)]
)
def test_a_curve_with_no_loading_peak_has_k2_and_k3(stance, k2, k3):
    found = summarise_curves(np.interp(PCT, [0, 30, 50, 75, 100], [*stance, 50, stance[0]]))
    assert (found.parameters["k2_deg"], found.parameters["k3_deg"]) == (k2, k3)
    assert not found.has_loading_peak


def test_one_cycle_has_no_deviation():
    found = summarise_curves(wave(PCT / 100))
    assert found.sd_deg is None
    assert isinstance(found.parameters["k5_sd_deg"], Missing)


def test_short_gaps_are_bridged_and_long_ones_cost_their_cycle():
    angle = wave(np.arange(0, 5.5, 0.001))
    whole = knee_parameters(angle, 1000, np.arange(6))
    angle[1250:1300] = angle[2500:2551] = np.nan
    broken = knee_parameters(angle, 1000, np.arange(8))  # the last two run past the end
    assert (whole.n_cycles, broken.n_cycles) == (5, 4)
    assert broken.mean_deg == pytest.approx(whole.mean_deg, abs=0.1)


@pytest.mark.parametrize(
    ("angle", "rate_hz", "contacts_s", "message"),
    [
        (np.zeros(300), 100, [0, 1], "moves by under"),
        (np.radians(wave(np.arange(300) / 100)), 100, [0, 1], "moves by under"),
        (np.full(300, np.nan), 100, [0, 1], "no samples"),
        (np.arange(300), 5, [0, 1], "5 samples a second"),
        (np.arange(300), 100, [100, 200], "in seconds"),
        (np.arange(300), 100, [1, 0], "ascending"),
        (np.ones((300, 3)), 100, [0, 1], "1-D"),
    ],
)
def test_bad_input_is_refused(angle, rate_hz, contacts_s, message):
    with pytest.raises(RecordingError, match=message):
        knee_parameters(angle, rate_hz, contacts_s)
