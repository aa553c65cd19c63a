import numpy as np
import pytest

from gaitmill.analyses.stairs.files import load_model
from gaitmill.api.terrain import classify_terrain
from gaitmill.methods.series.filters import butterworth
from gaitmill.methods.terrain import chen, chen_segments, haar
from gaitmill.methods.terrain.params import TerrainParams
from gaitmill.methods.terrain.types import Segments
from support.terrain import walk


def test_energies_follow_equations_9_and_10():
    step, zigzag = np.repeat([1.0, -1.0], 32), np.tile([1.0, -1.0], 32)
    assert haar.energies(3 + 2 * step + 5 * zigzag) == pytest.approx(
        [9 * 64, 4 * 64, 0, 0, 0, 0, 50]
    )


def test_the_six_features_are_table_iii_s():
    numbered = (10 * np.arange(3)[:, None] + np.arange(7))[None]
    assert haar.six_features(numbered).tolist() == [[0, 1, 11, 20, 22, 25]]


def test_the_shipped_model_has_the_papers_sets_and_rules():
    system = load_model("chen")
    terms = {r.consequent: " ".join(clause.set for clause in r.clauses) for r in system.rules}
    assert terms == {
        "level": "high low low low high high",
        "down": "high high low high low high",
        "up": "low low high high low low",
    }
    shapes = [(sets["low"].shape, sets["high"].shape) for sets in system.inputs.values()]
    g = "gaussian2"
    assert shapes == [(g, g), ("z", g), ("z", g), (g, g), ("z", "s"), ("z", g)]


def test_the_filter_is_of_order_10_with_no_delay():
    time_s = np.arange(4000) / 1000
    for hz in (5, 10, 12):
        wave = np.sin(2 * np.pi * hz * time_s)
        passed = butterworth(wave, 10, 10, 1000)
        assert passed[1500:2500] == pytest.approx(wave[1500:2500] / (1 + (hz / 10) ** 20), abs=2e-3)


def test_a_rate_too_low_for_the_cutoff_is_left_unfiltered():
    noise = np.random.default_rng(0).normal(size=200)
    assert np.array_equal(butterworth(noise, 10, 30, 56), noise)


@pytest.mark.parametrize(("flat", "centre"), [(40, 50), (24, 42), (14, np.nan)])
def test_foot_flat_must_last_a_fifth_of_the_factor_of_length(flat, centre):
    cycle = 10 * np.cos(np.arange(100) * np.pi / 5)
    cycle[30 : 30 + flat] = 0
    found = chen_segments.foot_flat_centres(cycle, np.array([0, 100]))
    assert found == pytest.approx([centre], abs=1.5, nan_ok=True)


@pytest.mark.parametrize("rate_hz", [50, 100, 2000])
def test_a_segment_is_a_stride_at_any_rate(rate_hz):
    acc, gyro, _ = walk(["level"] * 12, rate_hz)
    found = classify_terrain(acc, gyro, rate_hz, TerrainParams("chen"))
    assert found.duration_s == pytest.approx([1.1] * 10, abs=0.06)
    assert np.isnan(found.height_change_m).all()


def test_fitting_separates_features_that_follow_the_rules():
    rng = np.random.default_rng(0)
    high = np.array([[1, 0, 0, 0, 1, 1], [0, 0, 1, 1, 0, 0], [1, 1, 0, 1, 0, 1]])
    labels = np.arange(600) % 3
    energies = (10 + 20 * high[labels]) * rng.lognormal(0, 0.2, (600, 6))
    system = chen.fit(energies[:300], labels[:300])
    unseen = Segments.unmeasured(np.zeros(300), np.ones(300), energies[300:], np.zeros(300, int))
    assert np.mean(chen.memberships(unseen, system).argmax(axis=1) == labels[300:]) > 0.97
