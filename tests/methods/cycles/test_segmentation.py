from itertools import groupby

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gaitmill.api.contact import segment_phases
from gaitmill.errors import UsageError
from gaitmill.methods.contact.runs import anti_bounce, from_phases
from gaitmill.methods.contact.types import Phases
from gaitmill.methods.cycles import agostini
from gaitmill.methods.cycles.params import CycleParams
from gaitmill.methods.cycles.segmentation import segment_cycles
from gaitmill.simulate.spec import TABLE_I, WalkSpec
from gaitmill.simulate.walk import simulate_walk
from support.contact import STRIDE, phases
from validation.cycles import CHANGING_SPEED, MOSTLY_SCUFFING, against_truth, table_i_walks

SCUFF = "H.07 F.29 P.24 S.1 P.05 S.25 "


def cycles_of(text, findings=None, **params):
    return segment_cycles(
        phases(text), CycleParams(**params), "left", [] if findings is None else findings
    )


def between(text, **params):
    """The cycles that `text` gives in the middle of a regular walk."""
    cycles = cycles_of("S.2 " + STRIDE * 8 + text + " " + STRIDE * 8 + "H.05", **params)
    return list(zip(cycles.classes, cycles.excluded, strict=True))[8:-8]


@st.composite
def any_phases(draw, longest_s=3.0):
    alphabet = draw(st.sampled_from(["HFPS", "HFPS?", "CS?"]))
    letters = [k for k, _ in groupby(draw(st.text(alphabet, min_size=1, max_size=80)))]
    durations = [draw(st.floats(0.001, longest_s)) for _ in letters]
    return Phases("".join(letters), np.cumsum([0, *durations]))


def test_the_papers_example_gives_its_cycleinit_and_segments():
    letters = "SHFPSPSHFPSHFPSHFPS"
    runs = from_phases(Phases(letters, np.arange(len(letters) + 1.0)))
    assert (agostini.initial_cycle_candidates(runs.states) + 1).tolist() == [2, 6, 8, 12, 16]
    segments = agostini.segments(letters, agostini.gait_cycle_candidates(runs))
    assert segments[:13].tolist() == [0, 1, 0, 0, 0, 2, 0, 1, 0, 0, 0, 1, 0]


@pytest.mark.parametrize("signal", ["switches", "analogue8", "analogue4"])
def test_all_cycles_of_table_i_are_right_at_2_khz(signal):
    for result in against_truth(table_i_walks(signal), "agostini", "adaptive"):
        assert (result.matching, result.total) == (1320, 1320)


def test_adaptive_gives_the_published_result_on_table_i():
    for seed, counts in enumerate(TABLE_I):
        truth = simulate_walk(WalkSpec(counts, duration_s=None, stride_cv_pct=3), seed).truth
        for leg in truth.values():
            published, adaptive = (
                segment_cycles(leg.phases, CycleParams(method), None, [])
                for method in ("agostini", "adaptive")
            )
            assert published.classes == adaptive.classes == leg.classes
            assert published.excluded == adaptive.excluded == leg.excluded


@pytest.mark.parametrize("spec", [MOSTLY_SCUFFING, CHANGING_SPEED])
def test_adaptive_is_right_where_the_published_rules_fail_and_warn(spec):
    published, adaptive = against_truth([spec], "agostini", "adaptive")
    assert published.pct < 95
    assert adaptive.pct >= 99
    findings = []
    segment_cycles(
        simulate_walk(spec).truth["left"].phases, CycleParams("agostini"), "left", findings
    )
    assert [finding.code for finding in findings] == ["mode_mismatch"]


def test_adaptive_takes_a_long_drag_of_the_toes_for_no_stride():
    drag = "H.06 F.24 P.18 S.12 P.2 S.2 "
    cycles = cycles_of("S.2 " + (drag * 7 + STRIDE * 3) * 4 + "H.05", method="adaptive")
    assert cycles.classes == (("HFPSPS",) * 7 + ("HFPS",) * 3) * 4


def test_adaptive_keeps_a_toe_walkers_strides_when_they_quicken():
    walk = "S.2 " + ("P1 S.6 " * 10 + "P.58 S.42 " * 10) * 2 + "P.05"
    assert cycles_of(walk, method="adaptive").classes == ("PS",) * 40


def test_adaptive_keeps_the_strides_of_a_foot_that_mostly_drags():
    walk = "S.2 " + ("H.07 F.29 P.64 " * 4 + STRIDE) * 6 + "H.05"
    assert cycles_of(walk).classes == (("HFP",) * 4 + ("HFPS",)) * 6


def test_strides_of_six_seconds_are_a_walk():
    findings = []
    cycles = cycles_of("S.2 " + "H.4 F3 P1.2 S1.1 H.4 F4.6 P1.2 S1.1 " * 4 + "H.05", findings)
    assert (cycles.excluded, findings) == ((None,) * 8, [])


def test_adaptive_follows_a_sudden_change_of_speed():
    slow = "H.11 F.46 P.39 S.16 P.08 S.4 "
    cycles = cycles_of("S.2 " + (SCUFF * 10 + slow * 10) * 2 + "H.05", method="adaptive")
    assert cycles.classes == ("HFPSPS",) * 40


@pytest.mark.parametrize(
    ("text", "params", "classes"),
    [
        (SCUFF, {}, ["HFPSPS"]),
        ("H.07 F.29 P.24 S.08 P.04 S.08 P.04 S.16", {}, ["HFPSPSPS"]),
        ("H.07 F.1 H.1 F.2 P.13 S.4", {}, ["HFHFPS"]),
        ("P.55 S.1 P.05 S.3", {}, ["PSPS"]),
        ("P.6 S.4", {}, ["PS"]),
        ("H.07 F.29 P.24 S.3 P.05 S.3", {}, ["HFPS", "PS"]),  # together 1.25 M
        ("H.07 F.29 P.24 S.3 P.05 S.3", {"beta": 1.3}, ["HFPSPS"]),
        (SCUFF, {"alpha": 0.25}, ["HFPS", "PS"]),
    ],
)
def test_merging(text, params, classes):
    assert [name for name, _ in between(text, method="agostini", **params)] == classes


def test_the_mode_ignores_outliers_and_moves_smoothly():
    modes = []
    for scale in np.linspace(1, 1.02, 21):
        strides = [f"H.07 F.29 P.24 S{d * scale - 0.6} " for d in (0.98, 0.99, 1, 1.01, 1.02, 1.7)]
        modes.append(
            cycles_of("S.2 " + "".join(strides) + "H.05", method="agostini").mode_s / scale
        )
    assert modes == pytest.approx([1] * 21, abs=0.001)


def test_pure_toe_walking_takes_the_mode_over_all_cycles():
    cycles = cycles_of("S.2 " + "P.6 S.4 " * 5 + "P.1")
    assert (cycles.classes, cycles.mode_s) == (("PS",) * 5, pytest.approx(1))


@pytest.mark.parametrize(
    ("text", "classes"),
    [
        ("S.2 " + STRIDE + "H.05", ("HFPS",)),
        ("S.2 " + STRIDE, ()),
        ("H.03 F.29 P.24 S.4 " + STRIDE + "H.05", ("HFPS",)),  # starts inside H: no FPS
        ("S.05 P.05 S.1 " + STRIDE * 2 + "H.05", ("HFPS",) * 2),  # starts before a scuff
        ("F.05 H.1 F.2 P.13 S.4 " + STRIDE * 2 + "H.05", ("HFPS",) * 2),  # inside an HFHFPS
        ("S.2 " + STRIDE * 2 + "H.07 F.29 P.24 S.1 P.03", ("HFPS",) * 2),  # ends in a scuff
        ("S.2 H.07 F.1 H.1 F.2 P.13 S.4 " + STRIDE + "H.05", ("HFHFPS", "HFPS")),
    ],
)
def test_short_trials_keep_whole_cycles_only(text, classes):
    cycles = cycles_of(text)
    assert (cycles.classes, cycles.excluded) == (classes, (None,) * len(classes))


def test_pauses_and_gaps_are_excluded_but_a_dragged_foot_is_not():
    assert between("H.07 F5 P.24 S.4") == [("HFPS", "pause")]
    assert between("H.07 F.2 ?2 F.1 P.24 S.4") == [(None, "gap")]
    swaying = between("H.07 F1.2 P.3 F.3 H.2 F1.5 P.2 F.9 P.4 F.5 P.24 S.4")
    assert {reason for _, reason in swaying} == {"pause"}
    assert between("H.1 F.5 P.4 " * 5) == [("HFP", None)] * 5
    assert cycles_of("S.2 H.07 F30 P.24 S.4 H.05").excluded == ("pause",)


def test_a_wrong_rate_is_warned_of():
    findings = []
    cycles_of("S.02 " + "H.007 F.029 P.024 S.04 " * 20, findings)
    assert [finding.code for finding in findings] == ["implausible_stride"]


@given(any_phases(), st.sampled_from(["agostini", "adaptive"]))
def test_cycles_tile_the_walk(found, method):
    cycles = segment_cycles(found, CycleParams(method), None, [])
    assert cycles.start_s.tolist() == found.edges_s[cycles.bounds[:-1]].tolist()
    assert cycles.start_s + cycles.duration_s == pytest.approx(found.edges_s[cycles.bounds[1:]])
    assert (cycles.duration_s > 0).all()
    for i, (name, reason) in enumerate(zip(cycles.classes, cycles.excluded, strict=True)):
        letters = found.letters[cycles.bounds[i] : cycles.bounds[i + 1]]
        assert (reason == "gap") == ("?" in letters)
        assert name == (None if "?" in letters or "C" in found.letters else letters)


@given(any_phases(longest_s=0.04))
def test_anti_bounce_keeps_the_span_and_a_second_pass_changes_nothing(found):
    once = anti_bounce(from_phases(found), 15)
    twice = anti_bounce(once, 15)
    assert once.edges_s[[0, -1]].tolist() == found.edges_s[[0, -1]].tolist()
    assert once.to_phases().letters == twice.to_phases().letters
    assert once.edges_s.tolist() == twice.edges_s.tolist()


def test_anti_bounce_shifts_no_true_edge_and_keeps_20_ms():
    text = "S.4 H.001 S.011 H.002 S.001 H.001 S.002 H.014 F.001 H.002 F.3 P.003 S.4"
    clean = anti_bounce(from_phases(phases(text)), 15).to_phases()
    assert clean.letters == "SHFS"
    assert clean.edges_s[1:-1] == pytest.approx([0.412, 0.432, 0.735])


@pytest.mark.parametrize(
    ("letters", "durations"), [("SXS", [1] * 3), ("SH", [1]), ("SHH", [1] * 3), ("SH", [1, 0])]
)
def test_segment_phases_checks_its_input(letters, durations):
    with pytest.raises(UsageError):
        segment_phases(letters, durations)
