"""Shoes that press on sensors, walks on toes and heels, slow walks, toe-off, and walkways."""

from collections import Counter
from itertools import compress

import numpy as np
import pytest

from gaitmill import WalkSpec, simulate_walk
from gaitmill.api.contact import analyse_contact
from gaitmill.layouts.read import load
from gaitmill.methods.contact.params import ContactParams
from support.contact import FOREFOOT, HEEL, TOTAL, left_leg, repeated
from validation import contact as figures
from validation import walking

# Sensors that saturate, as a force-sensing resistor does. Stance lasts 0.68 s of 1.1 s.
FSR_HEEL = ((0, 0.03, 0.33, 0.42), (0, 900, 900, 0))
FSR_FOREFOOT = ((0.08, 0.2, 0.64, 0.68), (0, 900, 900, 0))
FSR_WHOLE_STANCE = ((0, 0.04, 0.64, 0.68), (0, 900, 900, 0))
IN_SWING = {
    "creeps": ((0, 0.2, 0.21, 0.68, 1.1), (1, 1, 0, 0, 1)),
    "fades": ((0.6, 0.68, 1.1), (0, 1, 0)),
    "level": ((0, 0.1, 0.4, 0.66, 0.72, 1.1), (1, 1, 0, 0, 1, 1)),
}


def pressed(curve, how, rate_hz):
    """By 15 to 35 % of the range, and differently in each stride."""
    own, shoe = (repeated(each, rate_hz=rate_hz) for each in (curve, IN_SWING[how]))
    most = np.random.default_rng(0).uniform(135, 315, 22)
    return np.maximum(own, shoe * most[((np.arange(len(own)) / rate_hz + 0.1) / 1.1).astype(int)])


@pytest.mark.parametrize("rate_hz", [30, 100])
@pytest.mark.parametrize("how", IN_SWING)
@pytest.mark.parametrize("role", ["heel", "meta5"])
def test_a_sensor_that_the_shoe_presses_in_swing_changes_no_class(role, how, rate_hz):
    curves = {"heel": FSR_HEEL, "meta1": FSR_FOREFOOT, "meta5": FSR_FOREFOOT}
    foot = {name: repeated(curve, rate_hz=rate_hz) for name, curve in curves.items()}
    leg, metrics, _ = left_leg(foot | {role: pressed(curves[role], how, rate_hz)}, rate_hz)
    assert leg.classes[1:] == ("HFPS",) * 18  # The shoe starts to press with the first contact.
    assert metrics["stance_pct"] == pytest.approx(61.8, abs=100 / rate_hz)


def test_a_brief_unloading_in_mid_stance_is_no_swing():
    dip = ((0, 0.04, 0.3, 0.33, 0.37, 0.4, 0.64, 0.68), (0, 900, 900, 0, 0, 900, 900, 0))
    leg, metrics, _ = left_leg({"contact": repeated(dip)})
    assert metrics["stance_pct"] == pytest.approx(61.8, abs=1)
    assert leg.toe_off_s - leg.start_s == pytest.approx([0.68] * 19, abs=0.012)


@pytest.mark.parametrize(("lead_s", "name"), [(0.025, "HFPS"), (0, "FPS")])
def test_at_30_hz_the_loads_show_which_part_landed_first(lead_s, name):
    heel = ((0, 0.04, 0.33, 0.42), (0, 900, 900, 0))
    forefoot = ((lead_s, lead_s + 0.04, 0.64, 0.68), (0, 900, 900, 0))
    foot = {"heel": heel, "forefoot": forefoot}
    samples = {role: repeated(curve, first_s=0.502, rate_hz=30) for role, curve in foot.items()}
    assert left_leg(samples, 30)[0].classes == (name,) * 19


class TestLiftedParts:
    BENDS = ((0, 0.05, 0.25), (0, 1, 0))

    @pytest.mark.parametrize("peak", [20, 300])
    @pytest.mark.parametrize(
        ("down", "lifted", "name"), [("forefoot", "heel", "PS"), ("heel", "forefoot", "HS")]
    )
    def test_a_sensor_that_feels_the_sole_bend_makes_no_contact(self, down, lifted, name, peak):
        foot = {down: repeated(FSR_WHOLE_STANCE), lifted: 50 + peak * repeated(self.BENDS)}
        leg, metrics, codes = left_leg(foot)
        assert (leg.classes, codes) == ((name,) * 19, set())
        assert metrics["stance_pct"] == pytest.approx(61.8, abs=1)

    def test_a_heel_that_bore_weight_in_standing_works(self):
        forefoot = repeated(FSR_WHOLE_STANCE)
        foot = {"forefoot": forefoot, "heel": 800.0 * (np.arange(len(forefoot)) < 40)}
        assert left_leg(foot)[0].classes == ("PS",) * 19
        dead = left_leg(foot, contact=ContactParams(silent_heel="dead"))[0]
        assert dead.source == "forefoot_only"

    @pytest.mark.parametrize("fault", ["noise", "drift", "echo"])
    def test_a_heel_that_shows_no_life_of_its_own_is_no_toe_walk(self, fault):
        forefoot = repeated(TOTAL)
        heel = {
            "noise": np.random.default_rng(0).normal(0, 5, len(forefoot)),
            "drift": np.linspace(0, 900, len(forefoot)),
            "echo": forefoot / 20,
        }[fault]
        assert left_leg({"heel": heel, "forefoot": forefoot})[0].source == "forefoot_only"

    @pytest.mark.parametrize("role", ["heel", "forefoot"])
    def test_a_sensor_with_a_low_gain_is_not_lifted(self, role):
        foot = {"heel": repeated(HEEL), "forefoot": repeated(FSR_FOREFOOT)}
        assert left_leg(foot | {role: foot[role] / 10})[0].classes == ("HFPS",) * 19


def as_resistor(force):
    """A force-sensing resistor in a divider: a tenth of the peak force reads about half."""
    return 1023 * 9 * force / (1 + 9 * force)


class TestPatientsKeepTheirClasses:
    @staticmethod
    def forces(mix, rate_hz):
        spec = WalkSpec(mix, duration_s=None, signal="force", rate_hz=rate_hz)
        columns = simulate_walk(spec).columns
        peak = columns["left_forefoot"].max()
        return {role: columns[f"left_{role}"] / peak for role in ("heel", "forefoot")}

    @pytest.mark.parametrize("rate_hz", [30, 100])
    @pytest.mark.parametrize("heel_gain", [1, 0.4])
    @pytest.mark.parametrize(
        "mix",
        [
            {"PFPS": 30},
            {"FPS": 30},
            {"HFPS": 10, "HFPSPS": 20},
            {"HFPS": 10, "PFPS": 10, "PS": 10},
            {"PFPS": 24, "PFPSPS": 6},
        ],
    )
    def test_on_sensors_that_saturate(self, mix, heel_gain, rate_hz):
        foot = {role: as_resistor(x) for role, x in self.forces(mix, rate_hz).items()}
        leg = left_leg(foot | {"heel": heel_gain * foot["heel"]}, rate_hz)[0]
        assert Counter(leg.classes) == mix

    def test_a_foot_that_drags_through_most_swings(self):
        mix = {"HFPS": 10, "HFP": 25}
        assert Counter(left_leg(self.forces(mix, 100))[0].classes) == mix

    @pytest.mark.parametrize("rate_hz", [30, 100])
    @pytest.mark.parametrize("name", ["FPS", "PFPS"])
    def test_a_flat_foot_on_a_very_weak_heel_is_no_toe_walk(self, name, rate_hz):
        foot = self.forces({name: 30}, rate_hz)
        leg = left_leg(foot | {"heel": foot["heel"] / 10}, rate_hz)[0]
        assert leg.classes == (None,) * 30


class TestRealWalksChanged:
    @staticmethod
    def walk(data, name):
        """Without the standing at either end, which shows that every sensor works."""
        foot = load(data / "fsr-styles" / f"{name}.csv").legs["right"]
        return {role: x.values[240:-130] for role, x in foot.items()}

    @staticmethod
    def share_pct(foot, name):
        leg = left_leg(foot, 30)[0]
        assert leg.counted.sum() >= 18
        return figures.share_pct(list(compress(leg.classes, leg.counted)), name)

    @pytest.mark.parametrize("person", ["P1", "P3"])
    @pytest.mark.parametrize(("style", "name"), [("tiptoe", "PS"), ("normal", "HFPS")])
    def test_a_long_stand_in_the_middle_changes_no_class(self, data, person, style, name):
        stand = 750 + 40 * np.sin(np.arange(400) / 20)
        foot = self.walk(data, f"{person}_{style}")
        foot = {role: np.insert(x, len(x) // 2, stand) for role, x in foot.items()}
        assert self.share_pct(foot, name) >= 90

    def test_raised_toes_that_press_the_forefoot_make_no_contact(self, data):
        assert self.share_pct(self.walk(data, "P3_heel"), "HS") == 100

    def test_a_light_forefoot_beside_a_heel_that_is_let_go_makes_contacts(self, data):
        foot = self.walk(data, "P3_out-toe")
        assert self.share_pct(foot | {"meta1": 0.8 * foot["meta1"]}, "H?FPS") >= 80

    def test_a_slow_recovery_does_not_prolong_stance(self, data):
        foot = self.walk(data, "P1_normal")
        fading = 0.012 * 0.94 ** np.arange(60)
        slow = {role: np.maximum(x, np.convolve(x, fading)[: len(x)]) for role, x in foot.items()}
        stances = [left_leg(each, 30)[1]["stance_pct"] for each in (foot, slow)]
        assert stances[1] == pytest.approx(stances[0], abs=3)

    def test_a_shoe_that_tightens_and_loosens_is_no_drift(self, data):
        foot = self.walk(data, "P3_normal")
        shoe = 250 * np.sin(np.arange(len(foot["heel"])) / 60) ** 2
        assert self.share_pct(foot | {"heel": np.maximum(foot["heel"], shoe)}, "HFPS") >= 90

    def test_a_heel_that_comes_down_after_the_forefoot_is_a_forefoot_strike(self, data):
        foot = self.walk(data, "P1_tiptoe")
        down = np.minimum(np.roll(foot["meta5"], 3), np.roll(foot["meta5"], -5))
        assert self.share_pct(foot | {"heel": np.maximum(foot["heel"], down)}, "PFPS") >= 90


def test_a_heel_that_is_steady_nowhere_works_if_it_repeats_itself():
    heel = ((0, 0.04, 0.08, 0.12, 0.4, 0.5, 0.7, 1.1), (250, 900, 900, 700, 500, 0, 250, 250))
    foot = {"heel": repeated(heel), "forefoot": repeated(FSR_FOREFOOT)}
    assert left_leg(foot)[0].classes[1:] == ("HFPS",) * 18


def test_a_heel_that_is_fully_loaded_in_the_air_gives_no_classes():
    heel = ((0, 0.2, 0.3, 0.62, 0.66, 1.1), (900, 900, 0, 0, 900, 900))
    leg, _, codes = left_leg({"heel": repeated(heel), "forefoot": repeated(FSR_WHOLE_STANCE)})
    assert (leg.counted.sum(), "stance_too_long" in codes) == (0, True)


@pytest.mark.parametrize("person", ["P1", "P3"])
@pytest.mark.parametrize(
    ("style", "pattern"),
    [
        ("normal", "HFPS"),
        ("tiptoe", "PS"),
        ("heel", "HS"),
        ("in-toe", "H?FPS"),
        ("out-toe", "H?FPS"),
    ],
)
def test_real_walks_in_a_shoe(data, person, style, pattern):
    classes = figures.classes_in_shoe(data / "fsr-styles" / f"{person}_{style}.csv")
    assert len(classes) >= 28
    assert figures.share_pct(classes, pattern) >= 85


class TestToeOff:
    @pytest.mark.parametrize("cv_pct", [0, 3, 8])
    def test_a_slow_tail_adds_no_variability_and_the_walkers_own_stays(self, cv_pct):
        rng, time_s = np.random.default_rng(0), np.arange(110) / 100
        swings_s = 0.42 * (1 + cv_pct / 100 * rng.standard_normal(100))
        forefoot = []
        for off_s, tail in zip(1.1 - swings_s, rng.uniform(0, 45, 100), strict=True):
            flank = np.interp(time_s, (0.08, 0.2, off_s - 0.1, off_s), (0, 200, 500, 0))
            fades = np.interp(time_s, (0.3, off_s, off_s + 0.08), (0, tail, 0))
            forefoot.append(np.maximum(flank, fades))
        foot = {"heel": np.tile(np.interp(time_s, *HEEL), 100), "forefoot": np.ravel(forefoot)}
        metrics = left_leg(foot)[1]
        true_cv_pct = 100 * swings_s.std() / swings_s.mean()
        assert metrics["swing_cv_pct"] == pytest.approx(true_cv_pct, abs=0.3)
        assert metrics["s_pct"] == pytest.approx(100 * swings_s.mean() / 1.1, abs=0.7)

    def test_a_forefoot_switch_keeps_its_toe_off_beside_a_heel_force(self):
        foot = {"heel": repeated(HEEL), "forefoot": repeated(FOREFOOT) > 0}
        assert left_leg(foot)[1]["stance_pct"] == pytest.approx(61, abs=1)

    def test_a_real_heel_that_is_pressed_in_late_swing(self, data):
        assert walking.values(data, "gaitpdb-ju/JuPt25_01.txt", "swing_cv_pct") < 5


def test_a_plate_that_drops_out_after_impact_delays_no_contact(tmp_path):
    force = repeated(TOTAL, rate_hz=300)
    for first in range(155, len(force), 3 * 330):
        force[first + np.array([2, 4, 5, 6, 8, 10, 11, 13])] = 0
    force += np.random.default_rng(0).normal(0, 2, len(force))
    table = np.column_stack([np.arange(len(force)) / 300, force])
    np.savetxt(tmp_path / "a.csv", table, "%.5f", ",", header="time_s,left_contact", comments="")
    read = load(tmp_path / "a.csv").legs["left"]["contact"]
    metrics = left_leg({"contact": read.values}, 300)[1]
    assert metrics["stride_cv_pct"] < 0.3
    assert metrics["stance_pct"] == pytest.approx(61.3, abs=0.5)


def slow_foot(sensor, at, stance, shift):
    """`at` is the time in strides, and `shift` how long the weight takes to change feet."""
    if sensor == "switches":
        return {"heel": at < stance - 0.04, "forefoot": (at > 0.1) & (at < stance)}
    if sensor == "whole foot":
        return {"contact": np.interp(at, (0, shift, stance - shift, stance), (0, 700, 700, 0))}
    return {
        "heel": np.interp(at, (0, 0.03, shift, stance - 0.04), (0, 150, 450, 0)),
        "forefoot": np.interp(
            at, (0.1, 0.14, stance - shift, stance - 0.03, stance), (0, 80, 450, 150, 0)
        ),
    }


@pytest.mark.parametrize("sensor", ["switches", "whole foot", "heel and forefoot"])
@pytest.mark.parametrize("stances", [(0.9, 0.9), (0.9, 0.5), (0.65, 0.65)])
@pytest.mark.parametrize("stride_s", [2, 6])
def test_a_slow_walk_keeps_its_cycles_and_its_stance(sensor, stances, stride_s):
    shift, strides = (sum(stances) - 1) / 2, 0.3 + np.arange(1600 * stride_s) / 100 / stride_s
    left = slow_foot(sensor, strides % 1, stances[0], shift)
    right = slow_foot(sensor, (strides - stances[0] + shift) % 1, stances[1], shift)
    result = analyse_contact(100, left=left, right=right)
    assert result.findings == ()
    for metrics, stance in zip(result.metrics.values(), stances, strict=True):
        assert metrics["n_cycles"] >= 14
        assert metrics["stride_s"] == pytest.approx(stride_s, rel=0.01)
        assert metrics["stance_pct"] == pytest.approx(100 * stance, abs=2.5)


class TestWalkway:
    @pytest.mark.parametrize("n_footfalls", [2, 5])
    def test_each_stride_of_a_pass_counts_and_the_time_between_does_not(self, n_footfalls):
        at = (np.arange(8 * 900) - np.array([[200], [255]])) % 900
        left, right = (at % 110 < 70) & (at < 110 * n_footfalls)
        result = analyse_contact(100, left={"contact": left}, right={"contact": right})
        for metrics in result.metrics.values():
            assert metrics["n_cycles"] == metrics["n_steady_cycles"] == 8 * (n_footfalls - 1)
            assert (metrics["stride_s"], metrics["step_s"]) == pytest.approx((1.1, 0.55))
        assert result.metrics["right"]["double_support_pct"] == pytest.approx(100 * 30 / 110)

    def test_a_signal_that_returns_in_mid_stance_starts_no_stride(self):
        at = (np.arange(3300) - np.array([[0], [55]])) % 110
        left, right = (at < 70) & ((np.arange(3300) < 1000) | (np.arange(3300) > 1350))
        result = analyse_contact(100, left={"contact": left}, right={"contact": right})
        for leg in result.legs.values():
            assert leg.duration_s[leg.counted] == pytest.approx(1.1)

    def test_a_real_walkway_agrees_with_its_own_report(self, data):
        left, right = figures.walkway(data).metrics.values()
        assert (left["n_cycles"], right["n_cycles"]) == (34, 40)
        for metrics in (left, right):
            assert metrics["stride_s"] == pytest.approx(1.098, abs=0.005)
            assert metrics["stride_cv_pct"] == pytest.approx(2.1, abs=0.2)
            assert metrics["stance_pct"] == pytest.approx(65.8, abs=0.5)
