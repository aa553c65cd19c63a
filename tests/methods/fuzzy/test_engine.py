from functools import reduce
from operator import and_, or_

import numpy as np
import pytest
import skfuzzy
from skfuzzy import control

from gaitmill.analyses.core.files import read_yaml
from gaitmill.analyses.core.shipped_norms import table_ii
from gaitmill.analyses.gis.files import load_rule_bases
from gaitmill.errors import UsageError
from gaitmill.methods.fuzzy.data import system_from_data
from gaitmill.methods.fuzzy.engine import defuzzify, infer
from gaitmill.methods.fuzzy.sets import FuzzySet
from gaitmill.methods.gis.params import GisParams
from gaitmill.methods.gis.rules import build_systems

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning:skfuzzy")

X = np.linspace(-2, 12, 281)


def example(**changes):
    return {
        "name": "example",
        "inputs": {
            "x": {"low": {"falling": [2, "D + 1"]}, "high": {"complement": "low"}},
            "y": {"mid": {"gaussian2": [1, 4, 2, 6]}, "high": {"s": [5, 9]}},
        },
        "output": {"a": {"triangle": [-1, 0, 1]}, "b": {"trapezoid": [0, "1/2", 1, 3]}},
        "groups": [
            {"reason": "why", "rules": ["if x is low and y is not high then a"]},
            {"rules": [{"rule": "if x is high or y is mid then b", "weight": 0.5}]},
        ],
    } | changes


def load(data):
    return system_from_data(data, "mine.yaml", {"x": {"D": 5}})


@pytest.mark.parametrize(
    ("shape", "points", "expected"),
    [
        ("trapezoid", (1, 3, 6, 10), skfuzzy.trapmf(X, [1, 3, 6, 10])),
        ("trapezoid", (0, 0, 6, 6), skfuzzy.trapmf(X, [0, 0, 6, 6])),
        ("triangle", (1, 3, 8), skfuzzy.trimf(X, [1, 3, 8])),
        ("rising", (1, 3), skfuzzy.trapmf(X, [1, 3, 20, 20])),
        ("falling", (1, 3), skfuzzy.trapmf(X, [-9, -9, 1, 3])),
        ("s", (1, 8), skfuzzy.smf(X, 1, 8)),
        ("z", (1, 8), skfuzzy.zmf(X, 1, 8)),
        ("gaussian", (2, 5), skfuzzy.gaussmf(X, 5, 2)),
        ("gaussian2", (1, 3, 2, 6), skfuzzy.gauss2mf(X, 3, 1, 6, 2)),
    ],
)
def test_sets_equal_scikit_fuzzy(shape, points, expected):
    assert FuzzySet(shape, points).membership(X) == pytest.approx(expected, abs=1e-12)
    assert FuzzySet(shape, points, True).membership(X) == pytest.approx(1 - expected, abs=1e-12)
    assert np.isnan(FuzzySet(shape, points).membership(np.array([np.nan]))).all()


def scikit_activations(system, inputs):
    """The same system in scikit-fuzzy, with `overrule` spelled out as AND NOT."""
    variables = {}
    for name, sets in system.inputs.items():
        variables[name] = control.Antecedent(np.unique([*inputs[name], -1e3, 1e3]), name)
        for key, one in sets.items():
            variables[name][key] = one.membership(variables[name].universe)
    output = control.Consequent(np.linspace(-1, 3, 25), "out")
    for key, one in system.output.items():
        output[key] = one.membership(output.universe)

    def antecedent(rule):
        terms = [(variables[c.variable][c.set], c.negated) for c in rule.clauses]
        join = and_ if rule.connective == "and" else or_
        return reduce(join, [~term if negated else term for term, negated in terms])

    rules, order = [], list(system.output)
    for rule in system.rules:
        later = order[order.index(rule.consequent) + 1 :] if system.overrule else []
        unless = [~antecedent(other) for other in system.rules if other.consequent in later]
        then = output[rule.consequent] % rule.weight
        rules.append(control.Rule(reduce(and_, unless, antecedent(rule)), then))
    simulation = control.ControlSystemSimulation(control.ControlSystem(rules))
    activations = []
    for values in zip(*inputs.values(), strict=True):
        simulation.inputs(dict(zip(inputs, values, strict=True)))
        simulation.compute()
        activations.append([output[key].membership_value[simulation] for key in order])
    return np.array(activations)


def test_activations_equal_scikit_fuzzy():
    system = load(example())
    inputs = dict(zip("xy", np.random.default_rng(0).uniform(0, 10, (2, 100)), strict=True))
    assert infer(system, inputs).activations == pytest.approx(scikit_activations(system, inputs))


def test_overruling_is_plain_mamdani_with_and_not():
    system = build_systems(load_rule_bases(GisParams()), table_ii())["gp"].system
    rng = np.random.default_rng(0)
    points = {name: table_ii().trapezoids[name].points for name in system.inputs}
    inputs = {name: rng.uniform(a, d, 8) for name, (a, _, _, d) in points.items()}
    inputs["h_pct"][0], inputs["p_pct"][0] = 3.4, 48  # nearly a toe walker, for the severe rules
    activations = infer(system, inputs).activations
    assert (activations > 0).any(axis=0).all()
    assert activations == pytest.approx(scikit_activations(system, inputs))


def test_equation_1_takes_each_set_at_its_own_degree():
    system = load(example())
    # At 0.5, set b runs from 0.25 to 2.
    scores = defuzzify(system, np.array([[0.3, 0], [0.25, 0.5], [0, 0]]))
    assert scores == pytest.approx([0, 0.5 * 1.125 / 0.75, np.nan], nan_ok=True)


def test_every_stage_can_be_read():
    system = load(example())
    found = infer(system, {"x": np.array([3.0]), "y": np.array([7.0])})
    assert system.input_sets == (("x", "low"), ("x", "high"), ("y", "mid"), ("y", "high"))
    assert found.memberships[0] == pytest.approx([0.75, 0.25, np.exp(-1 / 8), 0.5])
    assert found.strengths[0] == pytest.approx([0.5, np.exp(-1 / 8) / 2])
    assert system.rules[0].reason == "why"
    assert system.rules[1].text == "if x is high or y is mid then b (weight 0.5)"


def rule(text):
    return {"groups": [{"rules": [text]}]}


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (rule("if x is low and y is mid or y is high then a"), "mixes"),
        (rule("x low gives a"), "cannot read"),
        (rule("if z is low then a"), "z is no input"),
        (rule("if x is tiny then a"), "sets of x are low, high"),
        (rule("if x is low then c"), "sets are a, b"),
        (rule({"rule": "if x is low then a", "weight": 2}), "weight"),
        ({"groups": []}, "no rules"),
        ({"overule": True}, "`overule` is an unknown key. Did you mean `overrule`"),
        ({"overrule": "yes"}, "`overrule` must be true or false"),
        ({"inputs": {"x": {}}}, "`inputs.x` is empty"),
        ({"inputs": {"x": {"low": {"falling": 3}}}}, "`inputs.x.low`: `falling` must be a list"),
        ({"inputs": {"x": {"low": {"falling": [3, 1]}}}}, "ascending"),
        ({"inputs": {"x": {"low": {"falling": [1, "E"]}}}}, "not a number or one of D"),
        ({"inputs": {"x": {"low": {"bell": [1, 2]}}}}, "unknown shape"),
        ({"inputs": {"x": {"low": {"gaussian": [0, 2]}}}}, "σ"),
        ({"output": {False: {"triangle": [0, 1, 2]}}}, "quotes"),
        ({"output": {"a": {"s": [0, 1]}}}, "must be a triangle"),
    ],
)
def test_bad_systems_are_refused_with_the_cause(changes, message):
    with pytest.raises(UsageError, match=f"^mine.yaml: .*{message}"):
        load(example(**changes))


def test_a_repeated_yaml_key_is_refused(tmp_path):
    (path := tmp_path / "rules.yaml").write_text("inputs:\n  x: 1\n  x: 2\n")
    with pytest.raises(UsageError, match="`x` is given twice"):
        read_yaml(path)


def test_a_date_stays_text(tmp_path):
    (path := tmp_path / "rules.yaml").write_text("name: 2025-03-01\n")
    assert read_yaml(path) == {"name": "2025-03-01"}
