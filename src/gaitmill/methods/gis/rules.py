"""Rule bases, ours or a user's, and the two fuzzy systems that they make with some norms."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from gaitmill.errors import UsageError
from gaitmill.methods.fuzzy.data import system_from_data
from gaitmill.methods.fuzzy.system import System
from gaitmill.methods.gis.inputs import LABELS, OPTIONAL, PARAMETERS, PART_NAMES, PARTS, Part
from gaitmill.methods.gis.norms import GisNorms

_OWN_SETS = "the rule base's own sets"
_SAME_OUTPUT = 0.01  # a .fis file holds 1/3 to a few digits


@dataclass(frozen=True)
class RuleBase:
    """One part's rules as read, before norms place the sets that depend on them."""

    label: str
    source: str  # for error messages
    content: System | dict[str, Any]  # of a .fis file, or of a YAML file


@dataclass(frozen=True)
class Fis:
    """GP-FIS or JK-FIS. Its inputs are named as in `inputs.PARAMETERS`."""

    system: System
    rule_base: str
    norms: GisNorms
    from_norms: tuple[str, ...]  # the inputs whose sets the norms place
    stand_ins: dict[str, float]  # a normal value of each optional input


def build_systems(bases: dict[Part, RuleBase], norms: GisNorms) -> dict[Part, Fis]:
    systems = {part: build_system(part, base, norms) for part, base in bases.items()}
    gp, jk = (_midlines(systems[part].system, bases[part].source) for part in PARTS)
    if len(gp) != len(jk) or not np.allclose(gp, jk, rtol=0, atol=_SAME_OUTPUT):
        raise UsageError(
            f"{bases['gp'].source} and {bases['jk'].source} have different output sets, so their"
            " outputs cannot be joined by MAX. Give both the same sets in the same order; the"
            " paper's are symmetric triangles with vertices at 0, 1/3, 2/3 and 1"
        )
    return systems


def rules_label(systems: dict[Part, Fis]) -> str:
    if len(labels := {fis.rule_base for fis in systems.values()}) == 1:
        return labels.pop()
    return "; ".join(f"{PART_NAMES[part]}: {fis.rule_base}" for part, fis in systems.items())


def norms_label(systems: Iterable[Fis]) -> str:
    """Where the normal ranges of one system, or of both together, come from."""
    systems = list(systems)
    placed = [name for fis in systems for name in fis.from_norms]
    if not placed:
        return _OWN_SETS
    label = systems[0].norms.label(placed)
    if len({fis.norms.name for fis in systems}) > 1:
        own = (fis.norms.label(fis.from_norms) if fis.from_norms else _OWN_SETS for fis in systems)
        return "; ".join(f"{PART_NAMES[p]}: {each}" for p, each in zip(PARTS, own, strict=True))
    whole = len(placed) == sum(len(fis.system.inputs) for fis in systems)
    return label if whole else f"{label}; in part {_OWN_SETS}"


def build_system(part: Part, base: RuleBase, norms: GisNorms) -> Fis:
    if isinstance(base.content, System):
        system, from_norms = _renamed(base.content, part, base.source), []
    else:
        anchors = {
            name: dict(zip("ABCD", one.points, strict=True))
            for name, one in norms.trapezoids.items()
        }
        system = system_from_data(base.content, base.source, anchors)
        from_norms = [name for name, sets in base.content["inputs"].items() if _has_anchor(sets)]
        system = _renamed(system, part, base.source)
    stand_ins = {name: _stand_in(system, name) for name in OPTIONAL if name in system.inputs}
    return Fis(system, base.label, norms, tuple(from_norms), stand_ins)


def _has_anchor(sets: dict[str, dict[str, Any]]) -> bool:
    lists = (points for spec in sets.values() for points in spec.values() if type(points) is list)
    return any(str(point).lstrip()[0] in "ABCD" for points in lists for point in points)


def _renamed(system: System, part: Part, source: str) -> System:
    """Inputs may bear Table I's names. They are never matched by position."""
    known = {_key(alias): name for name in PARAMETERS[part] for alias in (name, LABELS[name])}
    names: dict[str, str] = {}
    for given in system.inputs:
        name = known.get(_key(given))
        if name is None or name in names.values():
            problem = f"repeats {name}" if name else f"is no parameter of {part.upper()}-FIS"
            raise UsageError(
                f"{source}: the input {given!r} {problem}. Name each input as one of"
                f" {', '.join(PARAMETERS[part])}, or as in the paper's Table I"
            )
        names[given] = name
    rules = tuple(
        replace(rule, clauses=tuple(replace(c, variable=names[c.variable]) for c in rule.clauses))
        for rule in system.rules
    )
    inputs = {names[given]: sets for given, sets in system.inputs.items()}
    return replace(system, inputs=inputs, rules=rules)


def _key(name: str) -> str:
    bare = re.sub(r"\(.*\)|phase|cycles", "", name.lower())
    return re.sub(r"[\W_]", "", re.sub("σ|sigma|std", "sd", bare))


def _stand_in(system: System, name: str) -> float:
    """The least value that is fully in the input's set called normal, or 0 if it has none."""
    grid = np.linspace(0, 100, 1001)
    normal = [one for key, one in system.inputs[name].items() if key.lower() == "normal"]
    return float(grid[normal[0].membership(grid).argmax()]) if normal else 0.0


def _midlines(system: System, source: str) -> list[tuple[float, float]]:
    midlines = [one.midline() for one in system.output.values() if one is not None]
    if not midlines or np.abs(np.array(midlines) - 0.5).max() > 0.5 + _SAME_OUTPUT:
        raise UsageError(f"{source}: the output needs sets with shapes, centred from 0 to 1")
    return midlines
