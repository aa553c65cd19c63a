import numpy as np
import pytest

from gaitmill.analyses.core.config import AnalysisConfig
from gaitmill.analyses.core.in_memory import analyse
from gaitmill.layouts.read import load
from gaitmill.methods.contact.types import Phases
from gaitmill.methods.cycles.params import CycleParams
from gaitmill.signals import PHASE_LEVELS, Recording, Signal
from gaitmill.simulate.spec import TABLE_I, Faults, WalkSpec
from gaitmill.simulate.walk import simulate_walk
from support.contact import STRIDE, phases

SLOW_FOREFOOT = "P.1 F.4 P.3 S.3 "
WHOLE_WALK = AnalysisConfig(cycles=CycleParams(timing="whole_walk"))
ONE_SESSION = dict.fromkeys("ab", ("s1", "1", None))


def letters(found: Phases) -> dict[str, Signal]:
    levels = [float(PHASE_LEVELS.index(letter)) for letter in found.letters]
    return {
        "phase": Signal(np.repeat(levels, np.diff(np.rint(found.edges_s * 100)).astype(int)), 100)
    }


def recording(**texts):
    legs = {side: letters(phases(text + " H.05")) for side, text in texts.items()}
    return Recording(legs, max(leg["phase"].end_s for leg in legs.values()))


def rows(tables, name, **where):
    return [row for row in tables[name].to_pylist() if where.items() <= row.items()]


def picked(row, expected):
    return {name: row[name] for name in expected}


def test_metrics_of_a_walk_worked_out_by_hand():
    right = "F.1 P.2 S.35 " + "H.05 F.4 P.2 S.35 " * 10
    tables = analyse({"a": recording(left="S.15 " + STRIDE * 10, right=right)})
    expected = {
        "n_cycles": 10,
        "atypical_pct": 0,
        "forefoot_pct": None,
        "h_pct": 7,
        "f_pct": 29,
        "p_pct": 24,
        "s_pct": 40,
        "stance_pct": 60,
        "cadence_cpm": 60,
        "double_support_pct": 25,
        "stride_cv_pct": 0,
    }
    (left,) = rows(tables, "leg_metrics", side="left")
    assert picked(left, expected) == pytest.approx(expected, abs=1e-9)
    assert rows(tables, "cycles", side="left", cycle=2)[0]["toe_off_s"] == pytest.approx(1.75)
    (subject,) = rows(tables, "subject_metrics")
    assert subject["stance_asymmetry_pct"] == pytest.approx(100 * 0.05 / 0.625)
    assert subject["swing_asymmetry_pct"] == pytest.approx(100 * 0.05 / 0.375)


def test_toe_off_is_not_the_end_of_a_scuff():
    text = "S.2 " + STRIDE * 4 + "H.07 F.29 P.24 S.1 P.05 S.25"
    (scuffed,) = rows(analyse({"a": recording(left=text)}), "cycles", cycle=5)
    assert (scuffed["class"], scuffed["toe_off_s"]) == ("HFPSPS", pytest.approx(4.8))


def test_whole_walk_pools_cycles_and_averages_phases_within_one_class():
    walks = {
        "a": recording(left="S.2 " + STRIDE * 18 + SLOW_FOREFOOT + "F.4 P.3 S.4"),
        "b": recording(left="S.2 " + SLOW_FOREFOOT * 8 + "H.09 F.29 P.22 S.5 " * 2),
    }
    tables = analyse(walks, WHOLE_WALK, subjects=ONE_SESSION)
    expected = {"reference_class": "PFPS", "n_reference_cycles": 8, "h_pct": 0, "stride_s": 1.1}
    assert picked(rows(tables, "leg_metrics", recording="b")[0], expected) == pytest.approx(
        expected
    )
    expected = {
        "n_cycles": 30,
        "reference_class": "HFPS",
        "atypical_pct": 100 * 10 / 30,
        "forefoot_pct": 90,
        "h_pct": (18 * 7 + 2 * 9 / 1.1) / 20,
        "stride_s": (18 + 12 * 1.1) / 30,
        # Each walk about its own mean: those of `b` are all alike.
        "stride_cv_pct": 100 * np.std([1] * 18 + [1.1] * 2, ddof=1) / 1.01 * (19 / 28) ** 0.5,
        "double_support_pct": None,
    }
    for table in ("session_legs", "subject_metrics"):
        assert picked(rows(tables, table)[0], expected) == pytest.approx(expected)


def test_tables_agree_with_the_truth_and_with_each_other():
    walk = simulate_walk(WalkSpec(TABLE_I[5], duration_s=100, faults=Faults(pauses=1, gaps=1)))
    tables = analyse({"a": walk.recording})
    found, cycles = (rows(tables, name, side="left") for name in ("phases", "cycles"))
    starts_s = [row["start_s"] for row in found]
    assert [row["start_s"] + row["duration_s"] for row in found] == pytest.approx(
        [*starts_s[1:], 100]
    )
    assert (found[0]["cycle"], found[-1]["cycle"]) == (None, None)
    for cycle in cycles:
        spelled = "".join(row["phase"] for row in found if row["cycle"] == cycle["cycle"])
        assert cycle["class"] == (None if "?" in spelled else spelled)
    assert [cycle["excluded"] for cycle in cycles if cycle["excluded"]] == ["gap", "pause"]
    classes = rows(tables, "classes", side="left")
    assert sum(row["n_cycles"] for row in classes) == len(cycles) - 2
    assert sum(row["share_pct"] for row in classes) == pytest.approx(100)
    expected = {"source": "switches", "estimated": False, "n_gaps": 1, "gap_s": 1.5, "mode_s": 1.1}
    (leg,) = rows(tables, "contact_legs", side="left")
    assert picked(leg, expected) == pytest.approx(expected, abs=0.02)


def test_cycles_on_stairs_are_excluded():
    walk = simulate_walk(WalkSpec(imu=("level",) * 15 + ("up",) * 10, duration_s=45))
    found = [row["excluded"] for row in rows(analyse({"a": walk.recording}), "cycles", side="left")]
    assert found[:12] + found[28:] == [None] * (len(found) - 16)
    assert found.count("near_stairs") == 4
    assert found[16:24] == ["stairs"] * 8


def test_als5_yields_its_good_stretches(data):
    tables = analyse({"a": load(data / "gaitndd" / "als5.hea")})
    (right,) = rows(tables, "contact_legs", side="right")
    assert (right["n_gaps"], right["gap_s"]) == (1, pytest.approx(132, abs=1))
    assert len(rows(tables, "warnings", code="contact_gaps", side="right")) == 1
    assert max(row["start_s"] for row in rows(tables, "cycles", side="right", excluded=None)) < 168
    late = [row for row in rows(tables, "cycles", side="left") if row["start_s"] > 170]
    assert len(late) > 80
    assert {row["double_support_pct"] for row in late} == {None}
    for leg in rows(tables, "leg_metrics"):
        assert leg["n_cycles"] > 110
        assert leg["stride_s"] == pytest.approx(1.27, abs=0.05)
        assert leg["atypical_pct"] is None
    assert rows(tables, "classes") == []


def test_markers_stand_in_where_there_is_no_contact_signal(data):
    tables = analyse({"a": load(min((data / "c3d-plug-in-gait").rglob("*.c3d")))})
    assert [row["estimated"] for row in rows(tables, "contact_legs")] == [True, True]
    assert [row["phases_estimated"] for row in rows(tables, "leg_metrics")] == [True, True]
