import re

import numpy as np
import pytest

from gaitmill.analyses.core.shipped_norms import table_ii
from gaitmill.analyses.gis.files import load_rule_bases
from gaitmill.api.gis import fit_gis_norms, gait_impairment_score
from gaitmill.errors import UsageError
from gaitmill.methods.fuzzy.engine import defuzzify, infer
from gaitmill.methods.gis.inputs import LABELS, PARTS
from gaitmill.methods.gis.params import GisParams
from gaitmill.methods.gis.rules import build_systems
from gaitmill.shipped import CONFIG_DIR
from gaitmill.signals import Missing
from support.gis import FIS, NORMAL
from validation import gis as measured
from validation import ladders

TOE_WALKER = NORMAL | {"h_pct": 0, "f_pct": 0, "p_pct": 58, "atypical_pct": 100, "forefoot_pct": 99}
CROUCH = NORMAL | {"k1_deg": 40, "k2_deg": 46, "k3_deg": 36}


def left(changes, part, **options):
    return gait_impairment_score(NORMAL | changes, **options).scores["left", part]


def test_every_set_of_table_i_exists_and_every_rule_has_a_reason():
    three = {"decreased", "normal", "increased"}
    low = {"highly_decreased", "decreased", "slightly_decreased", "normal"}
    wave = {"negative", "positive", "small", "absent"}
    expected = dict.fromkeys(LABELS, three) | {
        "p_pct": three | {"slightly_increased", "highly_increased"},
        "double_support_pct": {"normal", "increased"},
        "atypical_pct": {"few", "medium", "many", "most"},
        "cadence_cpm": three | {"highly_decreased"},
        "forefoot_pct": {"few", "many"},
        "k1_deg": three | {"highly_increased"},
        **dict.fromkeys(("k5_deg", "k6_deg"), low),
        **dict.fromkeys(("k2_k1_deg", "k2_k3_deg"), frozenset(wave)),
        "k3_deg": three | {"highly_decreased", "highly_increased"},
    }
    expected["k1_sd_deg"] = expected["k5_sd_deg"] = {"normal", "increased", "highly_increased"}
    systems = [f.system for f in build_systems(load_rule_bases(GisParams()), table_ii()).values()]
    assert {name: set(sets) for one in systems for name, sets in one.inputs.items()} == expected
    assert all(rule.reason for one in systems for rule in one.rules)


@pytest.mark.parametrize("corner", [1, 2])
def test_all_normal_gives_0(corner):
    leg = {name: one.points[corner] for name, one in table_ii().trapezoids.items()}
    gis = gait_impairment_score(leg, NORMAL)
    assert [score.value for score in gis.scores.values()] == [0] * 9
    assert all("reconstruction" in score.rule_base for score in gis.scores.values())


@pytest.mark.parametrize("name", LABELS)
def test_each_parameter_alone_counts(name):
    a, b, _, d = table_ii().trapezoids[name].points
    worse = a if a < b and name != "atypical_pct" else d
    part = "jk" if name[0] in "kt" else "gp"
    assert left({"atypical_pct": 15, name: worse}, part).value == pytest.approx(1 / 3)


def test_a_stray_forefoot_cycle_is_no_impairment():
    assert left({"atypical_pct": 1, "forefoot_pct": 100}, "gp").value == 0


def test_a_score_by_hand():
    gis = gait_impairment_score(NORMAL | {"k5_deg": 48})  # a quarter of the way from 51 to 39
    explanation = gis.explanations["left", "jk"]
    assert explanation.memberships["k5_deg", "slightly_decreased"] == 0.25
    assert explanation.activations == {"none": 0.75, "mild": 0.25, "moderate": 0, "severe": 0}
    assert explanation.fired[1].rule.text == "if k5_deg is slightly_decreased then mild"
    assert gis.scores["left", "jk"].value == pytest.approx(1 / 12)


def test_legs_and_parts_join_by_max_before_defuzzifying():
    gis = gait_impairment_score(TOE_WALKER | {k: CROUCH[k] for k in CROUCH if k[0] == "k"}, NORMAL)
    assert (gis.scores["left", "total"].value, gis.total) == (1, 0.5)
    # The mean of the four parts' scores would be 0.25.
    assert gait_impairment_score(CROUCH, NORMAL).total == 0.5


def test_simulated_walkers_score_in_order():
    normal, mild, stiff, crouched = measured.walker_scores().values()
    assert 0 == normal < mild < stiff < crouched
    assert crouched >= 0.7


@pytest.mark.parametrize("ladder", ladders.LADDERS)
def test_a_walker_who_is_worse_in_everything_scores_higher(ladder):
    scores = ladders.scores(ladder)
    assert min(np.diff(scores["gis_gp"])) > 0.05 < min(np.diff(scores["gis"]))
    assert min(np.diff(scores["gis_jk"])) > -0.02
    assert (scores["gis_gp"][0], scores["gis_gp"][-1]) == (0, 1)


def test_slow_forefoot_walking_is_worse_than_some_atypical_cycles():
    slow = {"double_support_pct": 21, "cadence_cpm": 40, "f_pct": 38, "p_pct": 18}
    some = slow | {"atypical_pct": 40, "forefoot_pct": 50}
    only = {"cadence_cpm": 33, "h_pct": 0, "p_pct": 28, "atypical_pct": 100, "forefoot_pct": 100}
    assert left(some, "gp").value < left(only, "gp").value == 1


@pytest.mark.parametrize("part", PARTS)
def test_no_score_falls_as_every_parameter_worsens_together(part):
    rng = np.random.default_rng(2)
    system = build_systems(load_rule_bases(GisParams()), table_ii())[part].system
    rungs = np.linspace(0, 1, 21)[:, None] ** 2
    inputs = {}
    for name in system.inputs:
        away = rng.uniform(0 if name == "atypical_pct" else -50, 80, 500)
        inputs[name] = (NORMAL[name] + rungs * away).ravel()
    scores = defuzzify(system, infer(system, inputs).activations).reshape(len(rungs), -1)
    assert np.diff(scores, axis=0).min() > -1e-12
    assert scores[0].max() == 0 < 0.6 < scores[-1].mean()


def test_the_worst_part_is_given_where_max_hides_it():
    gis = gait_impairment_score(NORMAL, CROUCH)
    assert (gis.total, gis.worst()) == (0.5, (1, "right", "jk"))
    assert gait_impairment_score().worst() is None


@pytest.mark.parametrize("part", PARTS)
def test_some_rule_always_fires_and_no_score_falls(part):
    weakest, fall = measured.rule_properties(part)
    assert weakest >= 0.5
    assert fall < 1e-12


@pytest.mark.parametrize("part", PARTS)
def test_the_same_holds_for_fitted_norms(part):
    rng = np.random.default_rng(1)
    legs = [(str(i), {k: abs(rng.normal(v, 2)) for k, v in NORMAL.items()}) for i in range(9)]
    weakest, fall = measured.rule_properties(part, fit_gis_norms(legs), n=10_000)
    assert weakest >= 0.5
    assert fall < 1e-12


def test_a_partial_score_is_not_a_whole_one():
    gis = gait_impairment_score(CROUCH, NORMAL | {"k5_deg": None})
    assert gis.total is None
    assert gis.scores["both", "total"].value == Missing("right knee: no k5_deg")
    assert (gis.scores["left", "total"].value, gis.scores["both", "gp"].value) == (0.5, 0)


def test_double_support_follows_from_the_swings_where_it_was_not_measured():
    legs = [NORMAL | {"s_pct": swing, "double_support_pct": None} for swing in (30, 42)]
    both, alone = gait_impairment_score(*legs), gait_impairment_score(legs[0])
    supports = (
        gis.explanations["left", "gp"].values["double_support_pct"] for gis in (both, alone)
    )
    assert list(supports) == [28, 40]


def test_an_optional_parameter_is_held_at_normal_and_named():
    score = left({"double_support_pct": None, "k5_sd_deg": np.nan}, "total")
    assert (score.value, score.assumed_normal) == (0, ("k5_sd_deg",))


@pytest.mark.parametrize("bad", [{"k4_deg": 1}, {"k5_deg": np.inf}])
def test_bad_parameters_are_refused(bad):
    with pytest.raises(UsageError, match=next(iter(bad))):
        left(bad, "jk")


def test_amputees_are_told_from_healthy_adults(data):
    scores = measured.cohort_knee_scores(data)
    assert (len(scores["amputee"]), len(scores["healthy"])) == (18, 42)
    assert measured.auc(scores["amputee"], scores["healthy"]) >= 0.9


def own(tmp_path, text, name="knee.fis", encoding="utf-8"):
    (tmp_path / name).write_text(text, encoding)
    return GisParams(jk_rules=tmp_path / name)


def test_a_fis_file_scores_with_its_own_sets_and_says_so(tmp_path):
    params = own(tmp_path, FIS, encoding="cp1252")
    score = left({"k5_deg": 20}, "jk", params=params)
    assert score.value == pytest.approx((0.5 / 3 + 2 / 3) / 1.5, abs=1e-3)
    assert score.rule_base.startswith("user's knee.fis (")
    assert "equation 1 in place of its 'centroid'" in score.rule_base
    assert score.norms == "the rule base's own sets"
    assert re.match(
        "gait phases: gaitmill.*; knee: user", left({}, "total", params=params).rule_base
    )
    assert left({"k1_sd_deg": None}, "jk", params=params).value == 0
    assert "no rule" in left({"k1_sd_deg": 0}, "total", params=params).value.reason


def test_an_edited_copy_of_our_rules_is_labelled_as_the_users(tmp_path):
    text = (CONFIG_DIR / "gis" / "jk-rules.yaml").read_text("utf-8")
    edited = text.replace("tk5_pct is increased then mild", "tk5_pct is increased then severe")
    score = left({"tk5_pct": 80}, "jk", params=own(tmp_path, edited, "mine.yaml"))
    assert (score.value, score.rule_base[:16]) == (1, "user's mine.yaml")


@pytest.mark.parametrize("label", list(LABELS.values())[8:-1])
def test_inputs_may_bear_the_papers_names(tmp_path, label):
    params = own(tmp_path, FIS.replace("K5 (°)", label).replace("sigmaK1", "std_K5"))
    inputs = build_systems(load_rule_bases(params), table_ii())["jk"].system.inputs
    assert [LABELS[name] for name in inputs] == [label, "σK5 (°)"]


@pytest.mark.parametrize(
    ("text", "name", "message"),
    [
        (FIS.replace("sigmaK1", "input2"), "a.fis", "'input2' is no parameter of JK-FIS"),
        (FIS.replace("sigmaK1", "k5"), "a.fis", "repeats k5_deg"),
        (FIS.replace("0 0.3333 0.6666", "0 0.2 0.4"), "a.fis", "different output sets"),
        (FIS.replace("0.6667 1 1", "50 100 150"), "a.fis", "from 0 to 1"),
        (FIS, "a.txt", "must be a .yaml or a MATLAB .fis"),
        ("- 1", "a.yaml", "must be a section"),
    ],
)
def test_a_rule_base_that_does_not_fit_is_refused(tmp_path, text, name, message):
    with pytest.raises(UsageError, match=f"{name}.*{message}"):
        load_rule_bases(own(tmp_path, text, name))
