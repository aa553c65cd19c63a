"""Systems as plain data, which is how YAML files hold them.

name: example
inputs:
  speed:
    slow: {falling: [0.6, 1.0]}
    usual: {trapezoid: [A, B, C, D]}     # a point may be an anchor, or one such as `D + 5`
    unusual: {complement: usual}
output:                                  # or a list of names, for a classifier
  none: {triangle: [-1, 0, 1]}
  severe: {triangle: [0, 1, 2]}
groups:
  - reason: Why these rules are here.
    rules:
      - if speed is slow and speed is not usual then severe
      - {rule: if speed is usual then none, weight: 0.5}
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Annotated, Any

from annotated_types import MinLen

from gaitmill.checking import Strict, about, checked
from gaitmill.errors import UsageError
from gaitmill.methods.fuzzy.sets import FuzzySet
from gaitmill.methods.fuzzy.system import Clause, Rule, System

Anchors = Mapping[str, Mapping[str, float]]  # variable -> anchor -> value
_Names = Annotated[dict[Annotated[str, Strict()], Any], MinLen(1)]  # YAML reads `no` as false

_POINT = re.compile(r"([A-Za-z]\w*)(?:([+-])(\d+\.?\d*))?")
_RULE = re.compile(r"if (.+) then (\S+)")
_CLAUSE = re.compile(r"(\S+) is (not )?(\S+)")


@dataclass
class _RuleKeys:
    rule: str
    weight: Any = 1.0


@dataclass
class _GroupKeys:
    rules: tuple[Any, ...]
    reason: str | None = None


@dataclass
class _SystemKeys:
    name: str
    inputs: _Names
    output: Any
    groups: tuple[_GroupKeys, ...]
    overrule: Annotated[bool, Strict()] = False


def system_from_data(data: Any, source: str, anchors: Anchors | None = None) -> System:
    """Check `data` and make a system of it. Errors start with `source`, such as a file's path."""
    with about(source):
        top = checked(_SystemKeys, data)
        inputs = {
            name: _sets(sets, f"inputs.{name}", (anchors or {}).get(name, {}))
            for name, sets in top.inputs.items()
        }
        output: dict[str, FuzzySet | None] = (
            dict.fromkeys(map(str, top.output))
            if isinstance(top.output, list)
            else dict(_sets(top.output, "output", {}))
        )
        rules = (_rule(item, group.reason or "") for group in top.groups for item in group.rules)
        return System(top.name, inputs, output, tuple(rules), top.overrule)


def parse_rule(text: str) -> Rule:
    """From `if x is low and y is not high then mild`. A rule has `and` or `or`, not both."""
    whole = _RULE.fullmatch(" ".join(text.split()))
    if whole and " and " in whole[1] and " or " in whole[1]:
        raise UsageError(f"{text!r} mixes `and` with `or`; write a rule for each alternative")
    found = [_CLAUSE.fullmatch(part) for part in re.split(" and | or ", whole[1])] if whole else []
    if not whole or not all(found):
        raise UsageError(f"cannot read {text!r}; write `if INPUT is [not] SET and ... then SET`")
    clauses = tuple(Clause(match[1], match[3], bool(match[2])) for match in found if match)
    return Rule(clauses, whole[2], "or" if " or " in whole[1] else "and")


def _rule(item: Any, reason: str) -> Rule:
    entry = checked(_RuleKeys, {"rule": item} if isinstance(item, str) else item, "groups.rules")
    weight = _point(entry.weight, {})
    return replace(parse_rule(entry.rule), weight=weight, reason=" ".join(reason.split()))


def _sets(data: Any, key: str, anchors: Mapping[str, float]) -> dict[str, FuzzySet]:
    sets: dict[str, FuzzySet] = {}
    for name, spec in checked(_Names, data, key).items():
        with about(f"`{key}.{name}`"):
            if not isinstance(spec, dict) or len(spec) != 1:
                raise UsageError("write it as {shape: [points]} or {complement: another set}")
            [(shape, points)] = spec.items()
            if shape != "complement":
                numbers = (_point(point, anchors) for point in checked(tuple, points, shape))
                sets[name] = FuzzySet(shape, tuple(numbers))
            elif isinstance(points, str) and points in sets:
                sets[name] = replace(sets[points], complement=not sets[points].complement)
            else:
                raise UsageError("`complement` must name a set that stands above it")
    return sets


def _point(point: Any, anchors: Mapping[str, float]) -> float:
    if isinstance(point, int | float | str) and not isinstance(point, bool):
        match = _POINT.fullmatch(str(point).replace(" ", ""))
        if match and match[1] in anchors:
            return anchors[match[1]] + (float(match[2] + match[3]) if match[2] else 0.0)
        try:
            numerator, slash, denominator = str(point).partition("/")  # YAML leaves 1/3 as text
            return float(numerator) / (float(denominator) if slash else 1.0)
        except (ValueError, ZeroDivisionError):
            pass
    others = f" or one of {', '.join(anchors)}, plus or minus a number" if anchors else ""
    raise UsageError(f"{point!r} is not a number{others}")
