"""Mamdani inference on many inputs at once: MIN for AND, MAX for OR and for aggregation."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from gaitmill.methods.fuzzy.system import System
from gaitmill.signals import Floats


@dataclass(frozen=True)
class Inference:
    """A row for each input. NaN in an input makes NaN of whatever depends on it."""

    memberships: Floats  # a column for each of `System.input_sets`
    matches: Floats  # a column for each rule: how far its antecedent holds, times its weight
    strengths: Floats  # the same after overruling; equal to `matches` in a system without it
    activations: Floats  # a column for each output set: the MAX of its rules' strengths


def infer(system: System, inputs: Mapping[str, Floats]) -> Inference:
    """Run `system` on one 1-D array for each of its inputs, all of one length."""
    # Rows are sets or rules here, so that each operation runs over contiguous memory.
    memberships = fuzzify(system, inputs)
    matches = evaluate_rules(system, memberships)
    strengths = _overrule(system, matches) if system.overrule else matches
    return Inference(memberships.T, matches.T, strengths.T, aggregate(system, strengths).T)


def fuzzify(system: System, inputs: Mapping[str, Floats]) -> Floats:
    return np.stack([system.inputs[v][name].membership(inputs[v]) for v, name in system.input_sets])


def evaluate_rules(system: System, memberships: Floats) -> Floats:
    degrees = dict(zip(system.input_sets, memberships, strict=True))
    matches = np.empty((len(system.rules), memberships.shape[1]))
    for match, rule in zip(matches, system.rules, strict=True):
        join = np.minimum if rule.connective == "and" else np.maximum
        match[:] = rule.connective == "and"
        for clause in rule.clauses:
            degree = degrees[clause.variable, clause.set]
            join(match, 1 - degree if clause.negated else degree, out=match)
        match *= rule.weight
    return matches


def aggregate(system: System, strengths: Floats) -> Floats:
    activations = np.zeros((len(system.output), strengths.shape[1]))
    for level, strength in zip(_levels(system), strengths, strict=True):
        np.maximum(activations[level], strength, out=activations[level])
    return activations


def defuzzify(system: System, activations: Floats) -> Floats:
    """Equation 1 of Rosati et al. 2017, over the last axis. NaN where no rule fired."""
    weighted = np.zeros(activations.shape[:-1])
    total = np.zeros(activations.shape[:-1])
    for level, (name, fuzzy_set) in enumerate(system.output.items()):
        if fuzzy_set is None:
            raise ValueError(f"the output set {name!r} has no shape, so there is no score")
        base, top = fuzzy_set.midline()
        degree = activations[..., level]
        weighted += degree * (base + degree * (top - base))
        total += degree
    return np.divide(weighted, total, out=np.full_like(total, np.nan), where=total > 0)


def _overrule(system: System, matches: Floats) -> Floats:
    by_level = aggregate(system, matches)
    room = np.ones_like(by_level)
    for level in reversed(range(len(room) - 1)):
        room[level] = np.minimum(room[level + 1], 1 - by_level[level + 1])
    return np.minimum(matches, room[_levels(system)])


def _levels(system: System) -> list[int]:
    names = list(system.output)
    return [names.index(rule.consequent) for rule in system.rules]
