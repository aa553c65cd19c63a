import numpy as np
import pytest

from gaitmill.analyses.core.extract import extract
from gaitmill.analyses.core.in_memory import analyse
from gaitmill.analyses.core.pools import Pool
from gaitmill.analyses.core.registry import settings_for
from gaitmill.analyses.core.rows import Rows
from gaitmill.analyses.core.segment import segment
from gaitmill.analyses.core.walks import Session
from gaitmill.analyses.curves.pooled import knees_of
from gaitmill.analyses.gis import fit
from gaitmill.methods.gis import measure
from gaitmill.methods.gis.params import GisParams
from gaitmill.methods.knee.params import Windows
from gaitmill.pipeline.config import Config
from support.gis import codes, reason, row, rows, walk
from validation import gis as measured

TOTAL = {"side": "both", "part": "total"}
VERTICES = {"none": 0, "mild": 1 / 3, "moderate": 2 / 3, "severe": 1}
IMPAIRED = {"classes": {"HFPS": 7, "PFPS": 2, "FPS": 1}, "stride_s": 1.3, "knee": "mild"}


def segmented(recording):
    extracted = extract(recording, settings_for("extract", Config()))
    return segment("a", extracted, settings_for("segment", Config()), Rows())


def test_a_score_can_be_traced_from_the_tables_alone():
    tables = analyse({"a": walk(**IMPAIRED | {"knee": {"left": "stiff", "right": "normal"}})})
    fired = rows(tables, "gis_rules")
    weights = [max(r["strength"] for r in fired if r["level"] == level) for level in VERTICES]
    total = row(tables, "gis", **TOTAL)
    assert total["score"] == pytest.approx(np.average(list(VERTICES.values()), weights=weights))
    assert total["score"] == row(tables, "subject_metrics")["gis"]
    assert total["score"] == row(tables, "session_gis", **TOTAL)["score"]

    rule = row(tables, "gis_rules", side="left", text="if k5_deg is decreased then moderate")
    where = {"side": "left", "parameter": "k5_deg"}
    assert (
        rule["match"]
        == row(tables, "gis_memberships", fuzzy_set="decreased", **where)["membership"]
    )
    assert rule["match"] == pytest.approx(
        (39 - row(tables, "gis_parameters", **where)["value"]) / 10
    )
    assert "Stiff-knee" in rule["reason"]
    for parameter in rows(tables, "gis_parameters"):
        leg = row(tables, "leg_metrics", side=parameter["side"])
        # The score's cadence is that of one class, and the metric's that of all steady cycles.
        tolerance = 0.2 if parameter["parameter"] == "cadence_cpm" else 0
        assert parameter["value"] == pytest.approx(leg[parameter["parameter"]], abs=tolerance)
    for name in ("gis", "session_gis", "gis_rules"):
        assert all("not the authors'" in one["rule_base"] for one in rows(tables, name))


@pytest.mark.parametrize(
    ("spec", "scored", "why"),
    [
        ({"knee": None}, {"left gp", "right gp", "both gp"}, "no usable knee angle"),
        ({"signal": "one_sensor"}, {"left jk", "right jk", "both jk"}, "heel and forefoot"),
        (
            {"sides": ("left",)},
            {"left gp", "left jk", "left total"},
            "right gait phases, right knee: no",
        ),
    ],
)
def test_partial_scores_leave_the_total_null(spec, scored, why):
    tables = analyse({"a": walk(**spec)})
    scores = rows(tables, "gis")
    assert {f"{r['side']} {r['part']}" for r in scores if r["score"] is not None} == scored
    assert all((r["score"] is None) == (r["reason"] is not None) for r in scores)
    assert why in reason(tables, "gis", side=None)


def test_what_is_held_at_normal_is_said_everywhere():
    tables = analyse({"a": walk(classes={"HFPS": 1}, duration_s=None, sides=("left",))})
    held = "k1_sd_deg,k5_sd_deg"
    score = row(tables, "gis", side="left", part="total")
    assert (score["assumed_normal"], score["n_cycles"], score["score_low"]) == (held, 1, None)
    assert row(tables, "subject_metrics")["gis_assumed_normal"] == held
    assert row(tables, "gis_parameters", parameter="k1_sd_deg")["value"] is None
    assert not rows(tables, "gis_memberships", parameter="k1_sd_deg")
    assert "gis_assumed_normal" in codes(tables)


def test_short_trials_are_pooled_by_their_cycles():
    trials = {f"t{i}": walk(i, classes={"HFPS": 2}, duration_s=None, knee="mild") for i in range(4)}
    tables = analyse(trials, subjects=dict.fromkeys(trials, ("s", "1", "g")))
    assert [(r["n_cycles"], r["score_low"]) for r in rows(tables, "gis", **TOTAL)] == [
        (2, None)
    ] * 4
    pooled = row(tables, "session_gis", **TOTAL)
    assert (pooled["n_cycles"], pooled["study_group"]) == (8, "g")
    assert pooled["score_low"] < pooled["score"] < pooled["score_high"]
    k5 = row(tables, "gis_parameters", whole_session=True, side="left", parameter="k5_deg")
    assert (k5["recording"], k5["value"]) == (
        None,
        row(tables, "session_legs", side="left")["k5_deg"],
    )


def test_warnings_for_few_cycles_and_other_sensors():
    recordings = {
        "19": walk(classes={"HFPS": 19}, duration_s=None),
        "30": walk(classes={"HFPS": 30}, duration_s=None),
        "insole": walk(classes={"HFPS": 100}, duration_s=None, signal="force"),
    }
    tables = analyse(recordings)
    found = [{c for c in codes(tables, recording=name) if "gis" in c} for name in recordings]
    assert found == [{"gis_few_cycles"}, set(), {"gis_other_sensors"}]
    trials = dict.fromkeys("ab", recordings["19"])
    assert not codes(analyse(trials, subjects=dict.fromkeys(trials, ("s", "1", None))))


def test_results_depend_on_the_seed_but_not_on_name_or_neighbours():
    recording = walk(**IMPAIRED)
    alone = rows(analyse({"a": recording}), "gis")
    crowd = {f"n{i}": walk(i, duration_s=4 + i) for i in range(17)} | {"z": recording}
    among = rows(analyse(crowd), "gis", recording="z")
    assert [r | {"recording": "a", "subject": "a"} for r in among] == alone
    for params in (GisParams(seed=1), GisParams(resamples=0)):
        other = rows(analyse({"a": recording}, Config(gis=params)), "gis")
        assert [r["score"] for r in other] == [r["score"] for r in alone]
        assert other[-1]["score_low"] != alone[-1]["score_low"]


def test_a_resample_is_the_parameters_of_the_cycles_drawn():
    session = Session("s", "1", None, (segmented(walk(**IMPAIRED, duration_s=40)),))
    [(leg, knee)] = knees_of(Pool(session, session.walks, True))["left"]
    bootstrap = measure.Bootstrap(100)
    resampled = measure.measure_leg([(leg, knee)], Windows(), bootstrap)
    n = len(leg.counted)
    drawn = np.repeat(np.arange(n), bootstrap.sums(np.eye(n))[:, 7].astype(int))
    assert len(drawn) == n > len(set(drawn))
    alone = [(leg.exclude(np.arange(n) != i, "edited"), knee) for i in drawn]
    for part, expected in measure.measure_leg(alone, Windows(), measure.Bootstrap()).items():
        found = {name: values[7] for name, values in resampled[part].resampled.items()}
        assert found == pytest.approx(expected.values)


def test_a_day_of_cycles_is_resampled_in_blocks():
    values = np.random.default_rng(0).normal(0, 1, (40_000, 1))
    [sums] = measure.Bootstrap(100).sums(values)
    assert len(set(sums)) == 100
    assert sums.std() == pytest.approx(200, rel=0.2)


def test_intervals_cover_the_score_of_a_long_walk():
    spec = {"stride_s": 1.3, "stride_cv_pct": 0, "knee": "mild"}
    truth = row(analyse({"a": walk(duration_s=2000, **spec)}), "gis", **TOTAL)["score"]
    found = rows(
        analyse({str(i): walk(i, duration_s=40, **spec) for i in range(40)}), "gis", **TOTAL
    )
    assert np.mean([r["score_low"] <= truth <= r["score_high"] for r in found]) >= 0.85
    assert np.mean([r["score_high"] - r["score_low"] for r in found]) < 0.05


def test_fitted_norms_replace_table_ii_where_the_controls_have_the_parameter():
    slow = {"signal": "force", "knee": None}
    controls = [
        Session(f"c{i}", "1", "control", (segmented(walk(i, stride_s=1.4 + i / 20, **slow)),))
        for i in range(5)
    ]
    settings = settings_for("score", Config())["gis"]
    section = fit.run([fit.measure(each, settings) for each in controls])
    assert section["parameters"]["cadence_cpm"]["points"] == pytest.approx(
        60 / np.array([1.6, 1.55, 1.45, 1.4]), abs=0.3
    )
    assert section["parameters"]["k1_deg"]["n_controls"] == 0
    assert fit.run([]) is None

    recordings = {"a": walk(stride_s=1.5, **slow), "b": walk(knee=None)}
    cadence = {"recording": "a", "side": "left", "parameter": "cadence_cpm"}
    assert row(analyse(recordings), "gis_parameters", **cadence)["normality"] == 0
    tables = analyse(recordings, norms={"gis": section})
    assert row(tables, "gis_parameters", **cadence)["normality"] == 1
    assert row(tables, "subject_metrics", subject="a")["gis_norms"].startswith("fitted to 5")
    warning = row(tables, "warnings", recording="b", code="gis_other_sensors")
    assert all(words in warning["message"] for words in ("foot switches", "controls"))


def test_each_plug_in_gait_trial_gets_a_gis(data):
    trials = measured.plug_in_gait_scores(data)
    assert len(trials) == 6
    assert all(trial["score"] is not None and trial["phases_estimated"] for trial in trials)


def test_every_insole_walk_gets_a_gp_score_with_either_norms(data):
    by_norms = measured.gaitpdb_scores(data)
    for scores in (by_norms["Table II"], by_norms["Fitted"]):
        assert len(scores) == 28
        assert all(0 <= score <= 1 for score in scores.values())
