from functools import cache

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.signal import lfilter, resample_poly

from gaitmill.api.contact import analyse_contact
from gaitmill.errors import UsageError
from gaitmill.layouts.read import load
from gaitmill.methods.contact.detect import detect_phases
from gaitmill.methods.contact.params import ContactParams
from gaitmill.signals import Missing, Signal
from gaitmill.simulate.spec import TABLE_I, Faults
from support.contact import left_leg, simulated
from validation import cycles as figures

MIXED = {"HFPS": 7, "PFPS": 1, "HFPSPS": 1, "FPS": 1}


@pytest.fixture(scope="module")
def insole(data):
    leg = load(data / "gaitpdb" / "GaCo01_01.txt").legs["left"]
    return {role: leg[role].values for role in ("heel", "forefoot", "contact")}


@cache
def noisy(signal):
    faults = Faults(bounce_ms=4, ringing_pct=15, noise_pct=1, drift_pct=20)
    samples = simulated(classes=MIXED, signal=signal, duration_s=20, rate_hz=500, faults=faults)[0]
    return {role: values.round(2) for role, values in samples["left"].items()}


@pytest.mark.parametrize("rate_hz", [50, 100, 1111])
@pytest.mark.parametrize("signal", ["switches", "force", "analogue4", "analogue8", "one_sensor"])
def test_every_signal_at_every_rate_gives_the_true_cycles(signal, rate_hz):
    classes = {"HFPS": 8, "PFPS": 1, "HFPSPS": 1}
    faults = Faults(noise_pct=1, drift_pct=50, pauses=1)
    samples, truth = simulated(classes=classes, signal=signal, rate_hz=rate_hz, faults=faults)
    leg, true = left_leg(samples["left"], rate_hz)[0], truth["left"]
    assert leg.cycles.start_s == pytest.approx(true.start_s, abs=0.01 + 1 / rate_hz)
    assert leg.cycles.excluded == true.excluded
    assert leg.cycles.classes == (
        (None,) * len(true.classes) if signal == "one_sensor" else true.classes
    )
    assert leg.phases.edges_s[[0, -1]] == pytest.approx([0, 60])
    assert (np.diff(leg.phases.edges_s) >= 0.015 - 1e-6).all()


@given(
    st.sampled_from(["force", "one_sensor", "analogue4", "analogue8"]),
    st.floats(-4, 4),
    st.floats(-1000, 1000),
)
def test_scale_and_offset_change_nothing(signal, exponent, offset):
    samples = noisy(signal)
    changed = {role: 10**exponent * (values + offset) for role, values in samples.items()}
    before, after = (left_leg(leg, 500)[0].phases for leg in (samples, changed))
    assert before.letters == after.letters
    assert before.edges_s.tolist() == after.edges_s.tolist()


def test_each_real_sensor_may_have_its_own_unit(insole):
    before = left_leg(insole)[0].phases
    after = left_leg({"heel": insole["heel"] / 981 - 3, "forefoot": insole["forefoot"] * 7 + 50})[0]
    assert before.letters == after.phases.letters
    assert before.edges_s.tolist() == after.phases.edges_s.tolist()


def test_sensors_may_differ_in_rate():
    samples, truth = simulated(classes=MIXED, rate_hz=1000)
    steps = {"heel": 1, "meta1": 4, "meta5": 5}
    leg = {role: Signal(samples["left"][role][::n], 1000 / n) for role, n in steps.items()}
    found = detect_phases({"left": leg}, ContactParams(), [])["left"]
    assert found.phases.letters == truth["left"].phases.letters


def test_a_dropped_sample_is_bridged_and_a_longer_gap_is_not():
    samples, truth = simulated(signal="force")
    samples["left"]["heel"][::37] = np.nan
    samples["left"]["heel"][3000:3020] = np.nan
    leg, metrics, codes = left_leg(samples["left"])
    assert codes == {"contact_gaps"}
    assert leg.phases.letters.count("?") == metrics["n_excluded"] == 1
    assert metrics["n_cycles"] >= len(truth["left"].classes) - 2


def test_a_long_rest_does_not_hide_a_short_walk():
    samples, truth = simulated(signal="force", duration_s=30)
    rng = np.random.default_rng(0)
    sway = 300 + 100 * np.sin(np.arange(200_000) / 70)
    day = {
        role: np.append(sway, x) + rng.normal(0, 3, 203_000) for role, x in samples["left"].items()
    }
    metrics = left_leg(day)[1]
    assert (metrics["n_cycles"], metrics["atypical_pct"]) == (len(truth["left"].classes), 0)


class TestAnalogue:
    def test_the_step32_cycle_is_hfps(self, data):
        leg = figures.step32(data)
        assert leg.cycles.classes == ("HFPS",) * 28
        assert leg.phases.letters.startswith("HFPS" * 30)
        assert np.diff(leg.phases.edges_s)[4:8] == pytest.approx(
            [0.068, 0.177, 0.382, 0.469], abs=0.002
        )

    def test_a_toe_walker_is_ambiguous_until_the_coding_is_known(self):
        samples, truth = simulated(
            classes={"PS": 1}, right_classes=MIXED, signal="analogue8", rate_hz=500
        )
        leg, metrics, codes = left_leg(samples["left"], 500)
        assert codes == {"levels_ambiguous"}
        assert isinstance(metrics["atypical_pct"], Missing)
        assert metrics["stance_pct"] == pytest.approx(58, abs=1)
        for levels in ("8", "PPPS"):
            leg, _, codes = left_leg(samples["left"], 500, contact=ContactParams(levels=levels))
            assert (leg.cycles.classes, codes) == (truth["left"].classes, set())
        both = analyse_contact(500, **samples)
        assert (both.legs["left"].cycles.classes, both.findings) == (truth["left"].classes, ())

    @pytest.mark.parametrize("volts", [(0, 1, 2, 3), (0, 1, 2.5, 4.5), (0, 1.5, 2.5, 3)])
    def test_four_levels_are_read_and_said_to_be_assumed(self, volts):
        samples, truth = simulated(classes=MIXED, signal="letters")
        baso = {"baso": np.array(volts)[samples["left"]["phase"].astype(int)]}
        for levels, expected in (
            (None, {"levels_assumed"}),
            ("4", set()),
            ("FPS", {"levels_assumed", "levels_not_as_set"}),
        ):
            leg, _, codes = left_leg(baso, contact=ContactParams(levels=levels))
            assert (leg.cycles.classes, codes) == (truth["left"].classes, expected)

    def test_a_foot_with_no_push_off_is_not_read_as_landing_on_its_forefoot(self):
        baso = {"baso": np.tile(np.repeat([3.0, 1, 0, 1], [40, 8, 35, 17]), 30)}
        leg, metrics, codes = left_leg(baso)
        assert (set(leg.cycles.classes), codes) == ({None}, {"levels_ambiguous"})
        assert metrics["stance_pct"] == pytest.approx(60)
        leg = left_leg(baso, contact=ContactParams(levels="4"))[0]
        assert leg.cycles.classes == ("HFHS",) * 29

    def test_a_level_that_occurs_once_is_found(self):
        spec = {"classes": {"PFPS": 150, "HFPS": 1}, "duration_s": None, "sides": ("left",)}
        samples, truth = simulated(**spec, signal="analogue8", rate_hz=500)
        assert left_leg(samples["left"], 500)[0].cycles.classes == truth["left"].classes

    def test_ramps_of_three_samples_invent_no_phase_at_100_hz(self):
        samples, truth = simulated(signal="letters")
        ramped = np.convolve(np.pad(samples["left"]["phase"], 2, "edge"), np.ones(4) / 4, "valid")
        assert left_leg({"baso": ramped})[0].cycles.classes == truth["left"].classes

    @pytest.mark.parametrize("rate_hz", [500, 2000])
    def test_edges_that_ring_for_longer_than_the_anti_bounce_invent_no_phase(self, rate_hz):
        samples, truth = simulated(classes=MIXED, rate_hz=rate_hz, duration_s=30)
        left = samples["left"]
        drop = 4.0 * left["heel"] + 2 * left["meta1"] + left["meta5"]
        pole = np.exp((-0.15 + 1j) * 2 * np.pi * 100 / rate_hz)  # 100 Hz, fading in 11 ms
        poles = np.poly([pole, pole.conjugate()])
        leg = left_leg({"baso": -lfilter([poles.sum()], poles, drop)}, rate_hz)[0]
        assert leg.cycles.classes == truth["left"].classes
        assert leg.cycles.start_s == pytest.approx(truth["left"].start_s, abs=0.01)

    @pytest.mark.parametrize("rate_hz", [80, 100])
    def test_the_ripple_of_resampling_hides_no_heel_contact(self, data, rate_hz):
        path = data / "step32" / "S2_baso_LT_one_cycle.DERIVED.csv"
        walk = np.tile(np.loadtxt(path, delimiter=",", skiprows=1)[:, 1], 30)
        leg = left_leg({"baso": resample_poly(walk, rate_hz, 2000)}, rate_hz)[0]
        assert leg.cycles.classes == ("HFPS",) * 28

    def test_levels_lost_in_noise_give_no_classes(self):
        samples = simulated(classes=TABLE_I[0], signal="analogue8", faults=Faults(noise_pct=5))[0]
        leg, _, codes = left_leg(samples["left"])
        assert (set(leg.cycles.classes), codes) == ({None}, {"levels_ambiguous"})


class TestPlausibility:
    @pytest.mark.parametrize("role", ["heel", "forefoot"])
    @pytest.mark.parametrize(
        "fault", ["flat", "noise", "last bit", "wander", "creep", "knocks", "nan"]
    )
    def test_a_dead_sensor_gives_timing_and_no_atypical_share(self, insole, role, fault):
        n = len(insole["heel"])
        noise = np.random.default_rng(1).standard_normal(n)
        dead = {
            "flat": np.full(n, 250.0),
            "noise": noise,
            "last bit": np.round(0.4 * noise),
            "wander": noise.cumsum(),
            "creep": np.arange(n) / n,
            "knocks": np.arange(n) % 3000 < 10,
            "nan": noise * np.nan,
        }[fault]
        sound = left_leg(insole)[1]
        leg, metrics, codes = left_leg(insole | {role: dead})
        assert (leg.source, codes) == ("one_sensor", {"dead_sensor"})
        assert isinstance(metrics["atypical_pct"], Missing)

        _, metrics, codes = left_leg(
            {"heel": insole["heel"], "forefoot": insole["forefoot"], role: dead}
        )
        assert codes == {"dead_sensor", "part_of_foot"}
        assert metrics["cadence_cpm"] == pytest.approx(sound["cadence_cpm"], rel=0.04)
        assert isinstance(metrics["atypical_pct"], Missing)
        assert isinstance(metrics["s_pct"], Missing)

    @pytest.mark.parametrize("level", [0, 400])
    def test_a_sensor_that_sticks_half_way_leaves_the_first_half(self, insole, level):
        heel = np.where(np.arange(len(insole["heel"])) > 6000, level, insole["heel"])
        leg, metrics, codes = left_leg(insole | {"heel": heel})
        assert codes == {"stuck_sensor", "contact_gaps"}
        assert 55 < leg.cycles.start_s[leg.counted][-1] < 60
        assert metrics["atypical_pct"] < 10

    def test_one_foot_that_sticks_while_the_other_walks(self):
        samples = simulated(signal="one_sensor")[0]
        samples["right"]["contact"][3000:] = 0
        result = analyse_contact(100, **samples)
        assert [(f.code, f.side) for f in result.findings] == [
            ("stuck_sensor", "right"),
            ("contact_gaps", "right"),
        ]
        assert result.metrics["left"]["double_support_pct"] == pytest.approx(16, abs=1.5)

    def test_one_dead_metatarsal_switch_leaves_the_classes(self):
        samples, truth = simulated()
        leg, _, codes = left_leg(samples["left"] | {"meta1": np.zeros(6000)})
        assert (leg.cycles.classes, codes) == (
            truth["left"].classes,
            {"dead_sensor", "part_of_forefoot"},
        )

    def test_a_silent_heel_is_toe_walking_when_the_user_says_so(self):
        samples, truth = simulated(classes={"PS": 1})
        leg, _, codes = left_leg(samples["left"], contact=ContactParams(silent_heel="toe_walking"))
        assert (leg.cycles.classes, codes) == (truth["left"].classes, set())

    @pytest.mark.parametrize("sides", [("left",), ("left", "right")])
    @pytest.mark.parametrize("closed", [slice(0, 150), slice(0, 400), slice(3010, 3020)])
    @pytest.mark.parametrize(("gain", "offset"), [(3.3, 0.8), (900, -60)])
    def test_a_heel_switch_that_closes_once_shows_toe_walking(self, sides, closed, gain, offset):
        right = {"PS": 1} if "right" in sides else {"HFPS": 1}
        samples = simulated(classes={"PS": 1}, right_classes=right)[0]
        for side in sides:
            samples[side]["heel"] = np.zeros(6000)
            samples[side]["heel"][closed] = 1
        scaled = {
            side: {role: gain * x + offset for role, x in leg.items()}
            for side, leg in samples.items()
        }
        result = analyse_contact(100, **scaled)
        assert not {found.code for found in result.findings} & {"dead_sensor", "stuck_sensor"}
        for side in sides:
            metrics = result.metrics[side]
            assert (metrics["reference_class"], metrics["atypical_pct"]) == ("PS", 100)
            assert metrics["stance_pct"] == pytest.approx(58, abs=1)

    @pytest.mark.parametrize("glitch", [0, 1])
    def test_heel_switches_that_never_close_give_stride_times_only(self, glitch):
        samples = simulated()[0]
        for leg in samples.values():
            leg["heel"] = np.zeros(6000)
            leg["heel"][3000:3002] = glitch
        for metrics in analyse_contact(100, **samples).metrics.values():
            assert metrics["stride_s"] == pytest.approx(1.1, abs=0.01)
            for name in ("atypical_pct", "stance_pct", "double_support_pct"):
                assert "contact.silent_heel" in metrics[name].reason

    @pytest.mark.parametrize(("level", "sides"), [(0, ["left"]), (1, ["left", "right"])])
    def test_one_silent_heel_switch_or_two_stuck_ones_are_dead(self, level, sides):
        samples = simulated()[0]
        for side in sides:
            samples[side]["heel"] = np.full(6000, level)
        result = analyse_contact(100, **samples)
        assert isinstance(result.metrics["left"]["atypical_pct"], Missing)
        assert {found.code for found in result.findings} == {"dead_sensor", "part_of_foot"}

    def test_a_baseline_that_jumps_is_warned_of(self, insole):
        jump = 0.3 * np.ptp(insole["heel"]) * (np.arange(len(insole["heel"])) > 6000)
        assert "baseline_unsteady" in left_leg(insole | {"heel": insole["heel"] + jump})[2]

    def test_flight_shows_inverted_switches_and_samples_lost_as_zeros(self, data):
        def findings(change):
            legs = load(data / "gaitpdb" / "GaCo05_01.txt").legs
            left, right = (
                {role: change(leg[role].values) for role in ("heel", "forefoot")}
                for leg in legs.values()
            )
            return [(f.code, f.case) for f in analyse_contact(100, left=left, right=right).findings]

        assert findings(lambda force: force) == []
        assert (
            findings(lambda force: force < force.max() / 10) == [("contact_inverted", "flight")] * 2
        )
        lost = np.arange(12_119) % 1000 < 12
        assert findings(lambda force: force * ~lost[: len(force)]) == [("both_feet_off", "flight")]

    def test_wiring(self, insole):
        heel, forefoot = insole["heel"], insole["forefoot"]
        switches = simulated()[0]["left"]
        for samples, expected in (
            (insole, set()),
            ({"heel": forefoot, "forefoot": heel}, {"heel_forefoot_swapped"}),
            ({"heel": heel, "forefoot": heel}, {"heel_forefoot_same"}),
            ({"heel": -heel, "forefoot": -forefoot}, {"contact_inverted"}),
            ({"contact": -insole["contact"]}, {"contact_inverted"}),
            ({role: 1 - values for role, values in switches.items()}, {"contact_inverted"}),
            ({"baso": np.ones(6000)}, {"dead_sensor"}),
            ({"phase": "S" * 6000}, {"dead_sensor"}),
        ):
            assert left_leg(samples)[2] == expected


@given(
    st.sampled_from(["heel", "baso", "contact"]),
    st.lists(st.tuples(st.sampled_from([0, 1, 2.5, -7, np.nan]), st.integers(1, 90)), min_size=1),
    st.sampled_from([1, 25, 100, 2000]),
)
@pytest.mark.filterwarnings("error")
def test_any_signal_gives_phases_that_tile_it_or_a_finding(role, runs, rate_hz):
    values = np.repeat(*zip(*runs, strict=True)).astype(float)
    samples = {role: values} | ({"forefoot": values[::-1]} if role == "heel" else {})
    leg, _, codes = left_leg(samples, rate_hz)
    if leg is None:
        assert "dead_sensor" in codes
    else:
        assert leg.phases.edges_s[[0, -1]] == pytest.approx([0, len(values) / rate_hz])
        assert (np.diff(leg.phases.edges_s) > 0).all()


@pytest.mark.parametrize(
    ("rate_hz", "left"),
    [
        (0, {"heel": [0, 1]}),
        (100, None),
        (100, {"toe": [0, 1]}),
        (100, {"heel": [0, 1], "forefoot": [0]}),
        (100, {"heel": [[0, 1]]}),
        (100, {"heel": ["on"]}),
        (100, {"phase": "HFX"}),
    ],
)
def test_analyse_contact_checks_its_input(rate_hz, left):
    with pytest.raises(UsageError):
        analyse_contact(rate_hz, left=left)


def test_gaitpdb(data):
    result = figures.gaitpdb(data)
    assert result["close_pct"] >= 95
    assert result["atypical_pct"] < 6


def test_gaitndd(data):
    matched = list(figures.gaitndd(data).values())
    assert np.median(matched) >= 99
    assert np.mean(matched) >= 95
