"""MATLAB's `.fis` files: type-1 Mamdani systems with one output, MIN and MAX."""

import math
import re
from dataclasses import dataclass, field

from gaitmill.checking import about
from gaitmill.errors import UsageError
from gaitmill.methods.fuzzy.sets import FuzzySet
from gaitmill.methods.fuzzy.system import Clause, Rule, System

_SHAPES = {
    "trapmf": "trapezoid",
    "trimf": "triangle",
    "linsmf": "rising",
    "linzmf": "falling",
    "smf": "s",
    "zmf": "z",
    "gaussmf": "gaussian",
    "gauss2mf": "gaussian2",
}
_SUPPORTED = {
    "Type": "mamdani",
    "NumOutputs": "1",
    "AndMethod": "min",
    "OrMethod": "max",
    "ImpMethod": "min",
    "AggMethod": "max",
}
_SET = re.compile(r"'(.*)'\s*:\s*'(\w+)'\s*,\s*(\[.*\])")
_RULE = re.compile(r"([^,]*),([^(]*)\(([^)]*)\)\s*:\s*([12])")


@dataclass
class _Section:
    name: str
    lines: list[str] = field(default_factory=list)

    def values(self, pattern: str) -> list[str]:
        pairs = (line.partition("=") for line in self.lines)
        return [value.strip() for key, _, value in pairs if re.fullmatch(pattern, key.strip())]

    def raw(self, key: str) -> str:
        if len(found := self.values(key)) != 1:
            raise UsageError(f"[{self.name}] needs one line `{key}=`, and has {len(found)}")
        return found[0]

    def text(self, key: str) -> str:
        return self.raw(key).strip("'")

    def check_count(self, key: str, found: int) -> None:
        if self.raw(key) != str(found):
            raise UsageError(
                f"[{self.name}] says {key}={self.raw(key)}, but the file holds {found}. It is"
                " damaged or cut short: save it again from MATLAB"
            )


def parse_fis(text: str, source: str) -> System:
    """Errors start with `source`, such as the file's path."""
    with about(source):
        return _system(_sections(text))


def _sections(text: str) -> dict[str, _Section]:
    sections: dict[str, _Section] = {}
    current = None
    for line in map(str.strip, text.splitlines()):
        if not line or line[0] in "%#":
            continue
        if header := re.fullmatch(r"\[(\w+)\]", line):
            if header[1] in sections:
                raise UsageError(f"the section {line} occurs twice")
            current = sections[header[1]] = _Section(header[1])
        elif current is None:
            raise UsageError("not a .fis file, which starts with [System]; save it with writeFIS")
        else:
            current.lines.append(line)
    return sections


def _system(sections: dict[str, _Section]) -> System:
    def section(name: str) -> _Section:
        if name not in sections:
            raise UsageError(f"it has no section [{name}]; save it again from MATLAB")
        return sections[name]

    head = section("System")
    for key, supported in _SUPPORTED.items():
        if head.text(key).lower() != supported:
            raise UsageError(f"{key}={head.raw(key)} is not supported; it must be {supported}")
    n_inputs = sum(name.startswith("Input") for name in sections)
    head.check_count("NumInputs", n_inputs)
    head.check_count("NumRules", len(section("Rules").lines))
    inputs: dict[str, dict[str, FuzzySet]] = {}
    for variable in (section(f"Input{i + 1}") for i in range(n_inputs)):
        if (name := variable.text("Name")) in inputs:
            raise UsageError(f"two inputs are called {name!r}; rename one")
        limits = _range(variable)
        inputs[name] = {key: _shoulder(one, *limits) for key, one in _sets(variable).items()}
    limits = _range(section("Output1"))
    output = {key: _whole(one, *limits) for key, one in _sets(section("Output1")).items()}
    lines = enumerate(section("Rules").lines, 1)
    return System(
        head.text("Name"),
        inputs,
        dict(output),
        tuple(_rule(line, f"rule {number}", inputs, output) for number, line in lines),
        declared_defuzzification=head.text("DefuzzMethod"),
    )


def _range(variable: _Section) -> tuple[float, float]:
    limits = _numbers(variable.raw("Range"), f"the Range of [{variable.name}]")
    if len(limits) != 2 or not limits[0] < limits[1]:
        raise UsageError(f"the Range of [{variable.name}] must be [low high]")
    return limits[0], limits[1]


def _sets(variable: _Section) -> dict[str, FuzzySet]:
    n_sets = len(variable.values(r"MF\d+"))
    variable.check_count("NumMFs", n_sets)
    sets = {}
    for key in (f"MF{i + 1}" for i in range(n_sets)):
        where = f"{key} of [{variable.name}]"
        if not (match := _SET.fullmatch(variable.raw(key))):
            raise UsageError(f"{where} must read 'name':'shape',[points]")
        name, shape, points = match.groups()
        if shape not in _SHAPES:
            raise UsageError(f"{where}: {shape} is not supported; use {', '.join(_SHAPES)}")
        if name in sets:
            raise UsageError(f"two sets of [{variable.name}] are called {name!r}; rename one")
        with about(where):
            sets[name] = _fuzzy_set(_SHAPES[shape], _numbers(points, "its points"))
    return sets


def _fuzzy_set(shape: str, points: tuple[float, ...]) -> FuzzySet:
    if shape == "trapezoid" and len(points) == 4:
        if points[0] == points[1] == -math.inf:
            return FuzzySet("falling", points[2:])
        if points[2] == points[3] == math.inf:
            return FuzzySet("rising", points[:2])
    return FuzzySet(shape, points)


def _shoulder(fuzzy_set: FuzzySet, low: float, high: float) -> FuzzySet:
    """A vertical edge at an end of the range means "and beyond": a knee can be below 0°."""
    if fuzzy_set.shape not in ("trapezoid", "triangle"):
        return fuzzy_set
    p = fuzzy_set.points
    if p[0] == p[1] <= low:
        return FuzzySet("falling", p[-2:])
    if p[-1] == p[-2] >= high:
        return FuzzySet("rising", p[:2])
    return fuzzy_set


def _whole(fuzzy_set: FuzzySet, low: float, high: float) -> FuzzySet:
    """Mirror an output triangle that the range cuts in half, so that alone it gives its vertex."""
    if fuzzy_set.shape != "triangle":
        return fuzzy_set
    a, b, c = fuzzy_set.points
    return FuzzySet(
        "triangle", (2 * b - c if a == b <= low else a, b, 2 * b - a if c == b >= high else c)
    )


def _rule(
    line: str, where: str, inputs: dict[str, dict[str, FuzzySet]], output: dict[str, FuzzySet]
) -> Rule:
    if not (match := _RULE.fullmatch(line)):
        raise UsageError(f"{where} must read like `1 0 -2, 3 (1) : 1`")
    antecedent, consequent, weight = (_numbers(part, where) for part in match.groups()[:3])
    if (len(antecedent), len(consequent), len(weight)) != (len(inputs), 1, 1):
        raise UsageError(f"{where} needs {len(inputs)} input sets, one output set and one weight")
    if consequent[0] <= 0:
        raise UsageError(f"{where}: a negated or empty consequent is not supported; name a set")
    clauses = tuple(
        Clause(variable, _set_name(index, sets, where), negated=index < 0)
        for index, (variable, sets) in zip(antecedent, inputs.items(), strict=True)
        if index != 0  # don't care
    )
    then = _set_name(consequent[0], output, where)
    return Rule(clauses, then, "and" if match[4] == "1" else "or", weight[0])


def _set_name(index: float, sets: dict[str, FuzzySet], where: str) -> str:
    if not index.is_integer():
        raise UsageError(f"{where}: {index:g} is no set's number, and hedges are not supported")
    if abs(index) > len(sets):
        raise UsageError(f"{where} names set {abs(index):g} of a variable that has {len(sets)}")
    return list(sets)[int(abs(index)) - 1]


def _numbers(text: str, what: str) -> tuple[float, ...]:
    try:
        return tuple(map(float, text.strip().strip("[]").replace(",", " ").split()))
    except ValueError:
        raise UsageError(f"{what} must be numbers, not {text.strip()!r}") from None
