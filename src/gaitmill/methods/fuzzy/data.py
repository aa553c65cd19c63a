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
from dataclasses import replace
from typing import Any

from gaitmill.errors import UsageError
from gaitmill.methods.fuzzy.sets import FuzzySet
from gaitmill.methods.fuzzy.system import Clause, Rule, System

Anchors = Mapping[str, Mapping[str, float]]  # variable -> anchor -> value

_POINT = re.compile(r"([A-Za-z]\w*)(?:([+-])(\d+\.?\d*))?")
_RULE = re.compile(r"if (.+) then (\S+)")
_CLAUSE = re.compile(r"(\S+) is (not )?(\S+)")


def system_from_data(data: Any, source: str, anchors: Anchors | None = None) -> System:
    """Check `data` and make a system of it. Errors start with `source`, such as a file's path."""
    try:
        top = _keys(data, "a system", {"name", "inputs", "output", "groups"}, {"overrule"})
        if not isinstance(overrule := top.get("overrule", False), bool):
            raise ValueError("`overrule` must be true or false")
        inputs = {
            name: _sets(sets, name, (anchors or {}).get(name, {}))
            for name, sets in _mapping(top["inputs"], "`inputs`").items()
        }
        output: dict[str, FuzzySet | None] = (
            dict.fromkeys(map(str, top["output"]))
            if isinstance(top["output"], list)
            else dict(_sets(top["output"], "the output", {}))
        )
        rules = [rule for group in _list(top["groups"], "`groups`") for rule in _group(group)]
        return System(str(top["name"]), inputs, output, tuple(rules), overrule)
    except ValueError as error:
        raise UsageError(f"{source}: {error}") from None


def parse_rule(text: str) -> Rule:
    """From `if x is low and y is not high then mild`. A rule has `and` or `or`, not both."""
    whole = _RULE.fullmatch(" ".join(text.split()))
    if whole and " and " in whole[1] and " or " in whole[1]:
        raise ValueError(f"{text!r} mixes `and` with `or`; write a rule for each alternative")
    found = [_CLAUSE.fullmatch(part) for part in re.split(" and | or ", whole[1])] if whole else []
    if not whole or not all(found):
        raise ValueError(f"cannot read {text!r}; write `if INPUT is [not] SET and ... then SET`")
    clauses = tuple(Clause(match[1], match[3], bool(match[2])) for match in found if match)
    return Rule(clauses, whole[2], "or" if " or " in whole[1] else "and")


def _group(data: Any) -> list[Rule]:
    group = _keys(data, "a group", {"rules"}, {"reason"})
    reason = " ".join(str(group.get("reason") or "").split())
    rules = []
    for item in _list(group["rules"], "a group's `rules`"):
        entry = {"rule": item} if isinstance(item, str) else item
        entry = _keys(entry, "a rule", {"rule"}, {"weight"})
        weight = _point(entry.get("weight", 1.0), {})
        rules.append(replace(parse_rule(str(entry["rule"])), weight=weight, reason=reason))
    return rules


def _sets(data: Any, variable: str, anchors: Mapping[str, float]) -> dict[str, FuzzySet]:
    sets: dict[str, FuzzySet] = {}
    for name, spec in _mapping(data, variable).items():
        try:
            if not isinstance(spec, dict) or len(spec) != 1:
                raise ValueError("write it as {shape: [points]} or {complement: another set}")
            [(shape, points)] = spec.items()
            if shape != "complement":
                numbers = (_point(point, anchors) for point in _list(points, "its points"))
                sets[name] = FuzzySet(shape, tuple(numbers))
            elif isinstance(points, str) and points in sets:
                sets[name] = replace(sets[points], complement=not sets[points].complement)
            else:
                raise ValueError("`complement` must name a set that stands above it")
        except ValueError as error:
            raise ValueError(f"set {name!r} of {variable}: {error}") from None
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
    raise ValueError(f"{point!r} is not a number{others}")


def _mapping(data: Any, what: str) -> dict[str, Any]:
    if not isinstance(data, dict) or not data:
        raise ValueError(f"{what} must be a mapping of names, and not empty")
    if odd := [key for key in data if not isinstance(key, str)]:
        raise ValueError(f"YAML reads a name in {what} as {odd[0]!r}; put it in quotes")
    return data


def _keys(data: Any, what: str, required: set[str], optional: set[str]) -> dict[str, Any]:
    given = _mapping(data, what).keys()
    if unknown := given - required - optional:
        known = ", ".join(sorted(required | optional))
        raise ValueError(f"unknown key {min(unknown)!r} in {what}, whose keys are {known}")
    if absent := required - given:
        raise ValueError(f"{what} needs the key `{min(absent)}`")
    return data


def _list(data: Any, what: str) -> list[Any]:
    if not isinstance(data, list | tuple):
        raise ValueError(f"{what} must be a list")
    return list(data)
