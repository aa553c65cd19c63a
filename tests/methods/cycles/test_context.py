from collections import Counter

import numpy as np
import pytest

from gaitmill import WalkSpec, analyse_contact, simulate_walk
from gaitmill.methods.contact.types import Detected, Phases
from gaitmill.methods.cycles.context import Course, contexts
from gaitmill.methods.cycles.legs import walking_legs
from gaitmill.methods.cycles.params import CycleParams
from gaitmill.methods.cycles.types import Cycles
from gaitmill.methods.spatiotemporal.metrics import pooled_metrics
from gaitmill.methods.spatiotemporal.variability import dfa_alpha, pooled_cv_pct
from gaitmill.simulate.spec import Faults
from support.contact import simulated
from support.walking import feet, legs_of, true_cv_pct


def true_legs(walk, **params):
    detected = {side: Detected(leg.phases, "letters") for side, leg in walk.truth.items()}
    return walking_legs(detected, CycleParams("adaptive", **params), [])


@pytest.mark.parametrize("cv_pct", [1, 2, 4, 7, 10])
def test_a_known_cv_is_recovered_within_a_tenth_among_turns(cv_pct):
    spec = WalkSpec(duration_s=300, stride_cv_pct=cv_pct, turn_every=17, standing_s=3)
    for seed in range(3):
        walk = simulate_walk(spec, seed)
        metrics = pooled_metrics(list(true_legs(walk).values()))
        assert metrics["stride_cv_pct"] == pytest.approx(true_cv_pct(walk.truth), rel=0.1)
        assert metrics["whole_walk_stride_cv_pct"] > 1.15 * metrics["stride_cv_pct"]


def test_contact_alone_finds_starts_stops_and_turns_but_names_no_turn():
    samples, truth = simulated(turn_every=14, standing_s=3, faults=Faults(pauses=1))
    result = analyse_contact(100, **samples, cycles=CycleParams("adaptive"))
    for side, leg in result.legs.items():
        assert leg.cycles.start_s == pytest.approx(truth[side].start_s, abs=0.02)
        pairs = Counter(zip(truth[side].contexts, leg.contexts, strict=True))
        assert "turn" not in leg.contexts
        assert (leg.contexts[:2], leg.contexts[-2:]) == (("start",) * 2, ("stop",) * 2)
        assert pairs["turn", "steady"] == 0 < pairs["turn", "irregular"]
        assert pairs["steady", "steady"] >= 0.85 * truth[side].contexts.count("steady")
        assert [one is None for one in leg.contexts] == (~leg.counted).tolist()


def test_a_pass_that_begins_and_ends_in_mid_walk_is_steady_throughout():
    for leg in legs_of(feet([1.1, 1.12, 1.08, 1.1])).values():
        assert set(leg.contexts) == {"steady"}


def test_a_short_walk_from_standing_to_standing_keeps_its_numbers():
    findings = []
    legs = legs_of(feet([1.2, 1.1, 1.1, 1.2], standing_s=3), findings)
    metrics = pooled_metrics([legs["left"]])
    assert (metrics["steady_pct"], metrics["stride_s"]) == (0, pytest.approx(1.15))
    assert "10 steady strides" in metrics["stride_cv_pct"].reason
    assert {found.code for found in findings} == {"no_steady_walking"}


def test_lone_long_steps_are_the_walkers_own_and_stay():
    phases = feet([1.0] * 80)
    late_s = phases["left"].edges_s[phases["left"].edges_s.searchsorted(np.arange(5, 80, 8)) + 2]
    for side, leg in phases.items():
        phases[side] = Phases(leg.letters, leg.edges_s + 0.15 * late_s.searchsorted(leg.edges_s))
    metrics = pooled_metrics(list(legs_of(phases).values()))
    assert metrics["steady_pct"] == 100
    assert metrics["stride_cv_pct"] == pytest.approx(4.9, abs=0.2)


def test_a_missed_contact_does_not_enter_the_variability():
    legs = legs_of({"left": feet([1.0] * 15 + [1.9] + [1.0] * 15)["left"]})
    assert Counter(legs["left"].contexts) == {"steady": 30, "irregular": 1}


def test_a_slow_change_of_speed_is_steady():
    walk = simulate_walk(WalkSpec(duration_s=600, stride_s=1, other_stride_s=1.4))
    assert pooled_metrics(list(true_legs(walk).values()))["steady_pct"] > 97


def test_two_speeds_add_no_variability():
    walks = [simulate_walk(WalkSpec(stride_s=s, stride_cv_pct=3), 1) for s in (1.0, 1.3)]
    legs = [true_legs(walk)["left"] for walk in walks]
    each = [pooled_metrics([leg])["stride_cv_pct"] for leg in legs]
    assert min(each) <= pooled_metrics(legs)["stride_cv_pct"] <= max(each)
    whole = [true_legs(walk, timing="whole_walk")["left"] for walk in walks]
    assert pooled_metrics(whole)["stride_cv_pct"] == pytest.approx(3, abs=0.5)


def test_pooled_cv_by_hand():
    fast, slow = np.tile([0.98, 1.02], 3), np.tile([1.92, 2.08], 3)
    assert pooled_cv_pct([fast, slow]) == pytest.approx(((6 * 4 + 6 * 16) / 10) ** 0.5)
    assert "10" in pooled_cv_pct([fast]).reason


@pytest.mark.parametrize("alpha", [0.5, 0.75, 1.0])
def test_dfa_finds_the_exponent_of_a_power_law(alpha):
    rng = np.random.default_rng(0)
    gains = np.append(0, np.arange(1, 1025) ** (0.5 - alpha))
    noise = np.fft.irfft(np.fft.rfft(rng.standard_normal((40, 2048))) * gains)[:, :256]
    assert dfa_alpha(list(1.1 + 0.02 * noise)) == pytest.approx(alpha, abs=0.05)
    assert "160" in dfa_alpha([1.1 + noise[0, :100]]).reason


def test_a_pivot_that_keeps_the_stride_time_stays_out_of_the_swing_cv():
    left = feet([1.0] * 30)["left"]
    left.edges_s[21] += 0.2
    metrics = pooled_metrics(list(legs_of({"left": left}).values()))
    assert (metrics["n_steady_cycles"], metrics["swing_cv_pct"]) == (29, pytest.approx(0))


def test_slow_strides_at_an_end_are_a_stop_only_if_they_go_on_slowing():
    for last_s, context in (([1.1, 1.2, 1.3], "stop"), ([1.15, 1.3, 1.15, 1.1], "irregular")):
        assert legs_of(feet([1.0] * 20 + last_s))["left"].contexts[-2] == context


def test_one_foots_pause_stops_both_so_that_they_share_their_steady_strides():
    def course(first_s, durations_s):
        start_s = first_s + np.cumsum([0, *durations_s[:-1]])
        excluded = tuple("pause" if each > 2 else None for each in durations_s)
        classes = (None,) * len(start_s)
        cycles = Cycles(
            start_s=start_s, duration_s=np.array(durations_s), classes=classes, excluded=excluded
        )
        return Course(cycles, np.zeros(len(start_s), bool))

    found = contexts({"left": course(0, [1.0] * 6 + [3.0]), "right": course(0.4, [1.0] * 9)})
    assert found["left"] == ("steady",) * 4 + ("stop", "stop", None)
    assert found["right"] == ("steady",) * 4 + ("stop",) * 5
