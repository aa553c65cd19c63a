"""Lost samples, residual load, uncertain classes, and feet that are no walk."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gaitmill.layouts.read import load
from gaitmill.methods.contact.detect import detect_phases
from gaitmill.methods.contact.params import ContactParams
from gaitmill.methods.contact.zones import find_zones, zones_of_rows
from gaitmill.signals import Signal
from support.contact import FOREFOOT, HEEL, TOTAL, left_leg, repeated, simulated
from validation.contact import FAULTS, verdicts

SPIKE = ((0, 0.28, 0.45, 0.62), (0, 0, 500, 0))


def detect(left, right=None, rate_hz=100, **params):
    legs = {
        side: {role: Signal(np.asarray(values, float), rate_hz) for role, values in leg.items()}
        for side, leg in (("left", left), ("right", right))
        if leg
    }
    findings = []
    found = detect_phases(legs, ContactParams(**params), findings)
    return found, {(finding.code, finding.side) for finding in findings}


@settings(max_examples=25, derandomize=True)
@given(
    st.sampled_from(["switches", "force", "one_sensor", "analogue4"]),
    st.sampled_from([60, 100, 500]),
    st.floats(0, 0.03),
    st.integers(0, 1000),
)
def test_lost_single_samples_change_no_class_and_no_share(signal, rate_hz, share, seed):
    classes = {"HFPS": 7, "PFPS": 1, "HFPSPS": 1, "FPS": 1}
    samples = simulated(signal=signal, rate_hz=rate_hz, classes=classes, sides=("left",))[0]["left"]
    lost = np.random.default_rng(seed).random(60 * rate_hz) < share
    lost[1:] &= ~lost[:-1]
    holed = {role: np.where(lost, np.nan, values) for role, values in samples.items()}
    (before, whole, _), (after, metrics, codes) = (left_leg(x, rate_hz) for x in (samples, holed))
    assert after.cycles.classes == before.cycles.classes
    assert "contact_gaps" not in codes
    for name in ("s_pct",) if signal == "one_sensor" else ("h_pct", "f_pct", "p_pct", "s_pct"):
        assert metrics[name] == pytest.approx(whole[name], abs=0.3)


def test_a_lost_sample_under_a_light_load_cuts_no_contact():
    foot = {"heel": repeated(HEEL), "forefoot": repeated(FOREFOOT)}
    for values in foot.values():
        values[78::110] = np.nan
    leg, _, codes = left_leg(foot)
    assert (leg.cycles.classes, codes) == (("HFPS",) * 19, set())
    assert "HFPS" not in left_leg(foot, contact=ContactParams(bridge_gaps_ms=0))[0].cycles.classes


@pytest.mark.parametrize(("start", "n_gaps"), [(630, 0), (596, 1)])
def test_a_lost_packet_is_a_gap_only_where_it_hides_an_edge(start, n_gaps):
    force = repeated(TOTAL)
    force[start : start + 8] = np.nan
    assert left_leg({"contact": force})[0].phases.letters.count("?") == n_gaps


@pytest.mark.parametrize("role", ["heel", "forefoot"])
@pytest.mark.parametrize("share", [0.05, 0.12])
def test_residual_load_in_a_swing_is_no_contact(role, share):
    foot = {"heel": repeated(HEEL), "forefoot": repeated(FOREFOOT)}
    clean = left_leg(foot)[0].phases
    foot[role][622:722] = np.maximum(foot[role][622:722], share * foot[role].max())
    found = left_leg(foot)[0].phases
    assert found.letters == clean.letters
    # A forefoot's landing is hidden while it is lighter than the residual load.
    seen = np.array([letter != "F" for letter in clean.letters] + [True])
    assert found.edges_s[seen] == pytest.approx(clean.edges_s[seen], abs=0.05)
    earlier = left_leg(foot, contact=ContactParams(residual_pct=0))[0].phases
    assert earlier.letters != clean.letters


def test_a_heel_that_the_shoe_presses_in_every_swing():
    preload = repeated(((0, 0.2, 0.4, 0.66, 0.78, 1.1), (70, 70, 0, 0, 65, 80)))
    foot = {"heel": repeated(HEEL) + preload, "forefoot": repeated(FOREFOOT)}
    _, metrics, codes = left_leg(foot)
    assert (metrics["atypical_pct"], codes) == (0, set())
    assert metrics["stance_pct"] == pytest.approx(61, abs=1.5)
    assert detect(foot, residual_pct=0)[1] == {("stance_too_long", "left")}


def test_a_light_mid_stance_is_no_swing():
    heel = repeated(((0, 0.08, 0.3, 0.6, 0.65), (0, 400, 40, 40, 0)), stride_s=1.6)
    forefoot = repeated(((0.1, 0.15, 0.62, 0.85, 1), (0, 60, 60, 500, 0)), stride_s=1.6)
    assert left_leg({"heel": heel, "forefoot": forefoot})[0].cycles.classes == ("HFPS",) * 19


def test_a_forefoot_that_drags_is_no_residual_load():
    foot = {"heel": repeated(HEEL), "forefoot": repeated(FOREFOOT)}
    foot["forefoot"][665:722] = 45 + 20 * np.sin(np.arange(57) / 4)
    assert left_leg(foot)[0].phases.letters.count("S") == 20


@pytest.mark.parametrize(("lead", "n_uncertain"), [(1, 20), (2, 20), (3, 0)])
def test_a_lead_of_one_or_two_samples_is_uncertain(lead, n_uncertain):
    at = (np.arange(2250) - 50) % 110
    found = detect({"heel": at < 40, "forefoot": (at >= lead) & (at < 65)})[0]["left"]
    assert sum(time_s > 0.5 for time_s in found.uncertain_s) == n_uncertain


def test_a_scuff_near_the_threshold_is_uncertain():
    foot = {"heel": repeated(HEEL), "forefoot": repeated(FOREFOOT)}
    foot["forefoot"][685:695] = 0.18 * 500
    assert detect(foot)[0]["left"].uncertain_s == pytest.approx([6.34], abs=0.7)


def test_a_real_flat_landing_is_uncertain_and_the_other_foot_is_not(data):
    legs = load(data / "gaitpdb-ju" / "JuPt17_01.txt").legs
    found = detect_phases(legs, ContactParams(), [])
    assert len(found["left"].uncertain_s) > 60
    assert len(found["right"].uncertain_s) < 10


@pytest.mark.parametrize("fault", FAULTS)
def test_under_a_fault_a_real_number_is_within_its_error_or_null(data, fault):
    names = ("gaitpdb/GaCo02_01.txt", "gaitpdb/GaPt14_01.txt", "gaitndd/control2.hea")
    counts = verdicts([load(data / name).legs for name in names], FAULTS[fault])
    assert counts["wrong"] == 0
    assert counts["right"] >= 12


@pytest.mark.parametrize(
    ("fault", "name"),
    [
        ("Only a spike in late stance", "gaitpdb/GaPt33_10.txt"),
        ("Inverted, with sensors that saturate at 30 % of their range", "gaitpdb/GaPt19_10.txt"),
        ("Inverted, both feet, saturating", "gaitpdb/GaPt16_01.txt"),
        ("Inverted, both feet, saturating", "gaitndd/control4.hea"),
        ("The same by 10 %, every 4 s", "gaitpdb/GaCo05_01.txt"),
        ("Packets lost as 0, both feet", "gaitpdb/GaCo16_01.txt"),
    ],
)
def test_a_fault_that_looks_like_a_walk_gives_no_wrong_number(data, fault, name):
    counts = verdicts([load(data / name).legs], FAULTS[fault])
    assert (counts["wrong"], counts.total() >= 6) == (0, True)


@pytest.mark.parametrize("name", ["P1_tiptoe", "P3_tiptoe", "P1_heel", "P3_heel", "P3_in-toe"])
def test_a_real_toe_or_heel_walk_is_neither_inverted_nor_adrift(data, name):
    findings = []
    legs = load(data / "fsr-styles" / f"{name}.csv").legs
    assert detect_phases(legs, ContactParams(), findings)["right"].is_plausible
    assert {finding.code for finding in findings} <= {"dead_sensor"}


@pytest.mark.parametrize("signal", ["switches", "analogue4", "analogue8"])
@pytest.mark.parametrize("name", ["PFPS", "HFHS", "PS"])
def test_two_atypical_feet_are_kept_unless_they_are_inverted(signal, name):
    feet = simulated(signal=signal, classes={name: 1}, duration_s=30)[0].values()
    upright, codes = detect(*feet)
    assert "contact_inverted" not in {code for code, _ in codes}
    turned = detect(*({role: -1.0 * x for role, x in foot.items()} for foot in feet))[0]
    for side, foot in turned.items():
        if foot.is_plausible and foot.source != "forefoot_only":
            assert foot.phases.letters == upright[side].phases.letters


def test_a_whole_foots_wandering_baseline_is_followed():
    wander = 75 * np.sin(np.arange(2250) * 2 * np.pi / 400)
    steady, found = (left_leg({"contact": repeated(TOTAL) + x})[1] for x in (0, wander))
    assert found["stance_pct"] == pytest.approx(steady["stance_pct"], abs=1)
    assert found["stride_s"] == pytest.approx(1.1, abs=0.005)


def test_a_heel_that_the_sole_presses_as_it_springs_back():
    preload = repeated(((0, 0.3, 0.68, 0.72, 0.78, 0.84, 1.1), (50, 0, 0, 100, 50, 10, 50)))
    metrics = left_leg({"heel": repeated(HEEL) + preload, "forefoot": repeated(FOREFOOT)})[1]
    assert metrics["atypical_pct"] == 0
    assert metrics["stance_pct"] == pytest.approx(61, abs=2)


def test_sway_is_no_step():
    noise = np.random.default_rng(0).normal(0, 2, 2500)
    found, codes = detect({"contact": 350 + 30 * np.sin(np.arange(2500) / 110) + noise})
    assert (found, codes) == ({}, {("dead_sensor", "left")})


class TestPlausibility:
    @pytest.mark.parametrize("as_switch", [False, True])
    def test_a_spike_in_late_stance_is_a_bad_sensor_and_not_inverted(self, as_switch):
        left, right = repeated(SPIKE), repeated(TOTAL, first_s=1.05)
        if as_switch:
            left, right = left > 50, right > 50
        found, codes = detect({"contact": left}, {"contact": right})
        assert codes == {("stance_too_short", "left")}
        assert [leg.is_plausible for leg in found.values()] == [False, True]
        kept = detect({"contact": left}, {"contact": right}, implausible="keep")[0]
        assert kept["left"].is_plausible

    @pytest.mark.parametrize("as_switch", [False, True])
    def test_running_is_no_fault(self, as_switch):
        curve = ((0, 0.12, 0.26), (0, 1500, 0))
        feet = (repeated(curve, stride_s=0.72, first_s=first_s) for first_s in (0.5, 0.86))
        found, codes = detect(*({"contact": x > 50 if as_switch else x} for x in feet))
        assert not codes
        assert all(leg.is_plausible for leg in found.values())

    def test_long_stance_on_a_sensor_that_saturates_is_no_fault(self):
        curve = ((0, 0.1, 1.5, 1.62, 1.8, 2), (40, 700, 700, 60, 0, 40))
        found, codes = detect({"contact": repeated(curve, stride_s=2)})
        assert (found["left"].is_plausible, codes) == (True, set())

    def test_a_limp_that_the_other_foot_makes_up_for_is_no_fault(self):
        short, long = (((0, 0.05, end - 0.05, end), (0, 700, 700, 0)) for end in (0.49, 0.88))
        right = {"contact": repeated(long, first_s=0.85)}
        assert detect({"contact": repeated(short)}, right)[1] == set()

    def test_a_limp_that_takes_its_weight_slowly_is_no_fault(self):
        short = repeated(((0, 0.15, 0.45, 0.5), (0, 650, 700, 0)))
        long = repeated(((0, 0.05, 0.83, 0.88), (0, 700, 700, 0)), first_s=0.87)
        assert detect({"contact": short}, {"contact": long})[1] == set()

    def test_an_inverted_foot_is_turned(self):
        right = {"contact": repeated(TOTAL, first_s=1.05)}
        found, codes = detect({"contact": -repeated(TOTAL)}, right)
        assert (found["left"].is_plausible, codes) == (True, {("contact_inverted", "left")})
        upright = detect({"contact": repeated(TOTAL)}, right)[0]
        assert found["left"].phases.edges_s.tolist() == upright["left"].phases.edges_s.tolist()

    @pytest.mark.parametrize("name", ["als2", "als5", "control2", "hunt1", "park4"])
    def test_two_real_feet_are_turned_only_if_they_are_inverted(self, data, name):
        legs = load(data / "gaitndd" / f"{name}.hea").legs.values()
        (upright, codes), (turned, more) = (
            detect(*({"contact": sign * leg["contact"].values} for leg in legs), rate_hz=300)
            for sign in (1, -1)
        )
        assert more - codes == {("contact_inverted", "left"), ("contact_inverted", "right")}
        for side, foot in upright.items():
            assert turned[side].phases.edges_s.tolist() == foot.phases.edges_s.tolist()

    def test_a_heel_walk_on_a_sensor_that_saturates_keeps_its_strides(self):
        curve = ((0, 0.04, 0.58, 0.66, 1.0, 1.1), (380, 800, 800, 450, 310, 380))
        leg, metrics, codes = left_leg({"heel": repeated(curve, first_s=0)})
        assert (codes, set(leg.excluded)) == ({"part_of_foot"}, {None})
        assert metrics["stride_s"] == pytest.approx(1.1, abs=0.005)

    def test_a_slow_walk_with_a_long_heel_contact_is_never_turned(self):
        at = (np.arange(6000) - np.array([[0], [80]])) % 160
        feet = [{"heel": each < 104, "forefoot": (each >= 36) & (each < 112)} for each in at]
        assert [foot.is_plausible for foot in detect(*feet)[0].values()] == [False, False]
        kept, codes = detect(*feet, implausible="keep")
        assert (kept["left"].is_plausible, codes) == (True, set())
        assert np.diff(kept["left"].phases.edges_s)[:4] == pytest.approx([0.36, 0.68, 0.08, 0.48])

    def test_a_real_inverted_foot_shows_by_its_flight(self, data):
        legs = load(data / "gaitndd" / "park4.hea").legs
        left, right = (leg["contact"].values for leg in legs.values())
        codes = detect({"contact": left}, {"contact": -right}, rate_hz=300)[1]
        assert codes == {("contact_inverted", "right")}

    def test_contacts_faster_than_steps_are_a_bad_sensor(self):
        found, codes = detect({"contact": repeated(TOTAL)}, rate_hz=500)
        assert (found["left"].is_plausible, codes) == (False, {("steps_too_fast", "left")})


class TestZones:
    def test_real_insoles_by_the_order_of_loading(self, data):
        cells = np.loadtxt(data / "gaitpdb" / "GaPt13_01.txt", max_rows=3000)[:, 1:9]
        order = np.array([5, 2, 7, 0, 3, 6, 1, 4])
        zones = find_zones(cells[:, order], 100)
        assert set(order[list(zones.heel)]) == {0, 1, 2}
        assert {5, 6, 7} <= set(order[list(zones.forefoot)]) <= {3, 4, 5, 6, 7}

    def test_a_toe_walkers_metatarsals_are_no_heel(self):
        metatarsals = repeated(((0, 0.1, 0.5, 0.65), (0, 400, 400, 0)))
        toes = repeated(((0, 0.3, 0.58, 0.66), (0, 20, 200, 0)))
        cells = np.stack([toes, metatarsals, metatarsals, *np.zeros((7, len(toes)))], axis=1)
        assert find_zones(cells, 100) is None
        assert zones_of_rows(cells, 100).heel == (7, 8, 9)
