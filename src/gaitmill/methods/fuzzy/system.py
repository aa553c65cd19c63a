"""A Mamdani system: variables, their sets, and rules. It is checked when it is made."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from gaitmill.checking import about
from gaitmill.errors import UsageError
from gaitmill.methods.fuzzy.sets import FuzzySet


@dataclass(frozen=True)
class Clause:
    variable: str
    set: str
    negated: bool = False

    @property
    def text(self) -> str:
        return f"{self.variable} is {'not ' if self.negated else ''}{self.set}"


@dataclass(frozen=True)
class Rule:
    clauses: tuple[Clause, ...]
    consequent: str
    connective: Literal["and", "or"] = "and"
    weight: float = 1.0
    reason: str = ""

    @cached_property
    def text(self) -> str:
        antecedent = f" {self.connective} ".join(clause.text for clause in self.clauses)
        weight = "" if self.weight == 1 else f" (weight {self.weight:g})"
        return f"if {antecedent} then {self.consequent}{weight}"


@dataclass(frozen=True)
class System:
    """One output, whose sets are None where they are only the names of classes.

    With `overrule`, output sets are in ascending order, and every rule reads "... and no rule for
    a later output set holds". That is shorthand for a much longer list of AND and NOT rules.
    `declared_defuzzification` is what a `.fis` file asks for; `defuzzify` does not follow it.
    """

    name: str
    inputs: dict[str, dict[str, FuzzySet]]
    output: dict[str, FuzzySet | None]
    rules: tuple[Rule, ...]
    overrule: bool = False
    declared_defuzzification: str | None = None

    def __post_init__(self) -> None:
        if not self.rules:
            raise UsageError("it has no rules")
        for name, fuzzy_set in self.output.items():
            if fuzzy_set is not None:
                with about(f"output set {name!r}"):
                    fuzzy_set.midline()
        for number, rule in enumerate(self.rules, 1):
            if problem := self._problem(rule):
                raise UsageError(f"rule {number} ({rule.text}): {problem}")

    @property
    def input_sets(self) -> tuple[tuple[str, str], ...]:
        """Every (variable, set), in the order of `Inference.memberships`."""
        return tuple((variable, name) for variable, sets in self.inputs.items() for name in sets)

    def _problem(self, rule: Rule) -> str | None:
        if not rule.clauses:
            return "it names no input"
        if not 0 <= rule.weight <= 1:
            return "its weight must be from 0 to 1"
        if rule.consequent not in self.output:
            return f"the output's sets are {', '.join(self.output)}"
        for clause in rule.clauses:
            if clause.variable not in self.inputs:
                return f"{clause.variable} is no input; the inputs are {', '.join(self.inputs)}"
            if clause.set not in (sets := self.inputs[clause.variable]):
                return f"the sets of {clause.variable} are {', '.join(sets)}"
        return None
