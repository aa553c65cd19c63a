"""The Gait Impairment Score: GP-FIS and JK-FIS on each leg, joined by MAX, then equation 1."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Any, Literal

import numpy as np

from gaitmill.brief import brief
from gaitmill.methods.fuzzy.engine import defuzzify, infer
from gaitmill.methods.fuzzy.system import Rule
from gaitmill.methods.gis.inputs import PART_NAMES, PARTS, Part
from gaitmill.methods.gis.measure import Measured
from gaitmill.methods.gis.rules import Fis, norms_label, rules_label
from gaitmill.signals import OTHER_SIDE, SIDES, Floats, Missing, Side

Scope = tuple[Side | Literal["both"], Part | Literal["total"]]
Walker = Mapping[Side, Mapping[Part, Measured | Missing]]

_SIDES: dict[Side | Literal["both"], tuple[Side, ...]] = {s: (s,) for s in SIDES} | {"both": SIDES}
_PARTS: dict[Part | Literal["total"], tuple[Part, ...]] = {p: (p,) for p in PARTS} | {
    "total": PARTS
}
# Each score, and the legs' parts that it joins.
SCOPES: dict[Scope, tuple[tuple[Side, Part], ...]] = {
    (side, part): tuple((s, p) for s in sides for p in parts)
    for side, sides in _SIDES.items()
    for part, parts in _PARTS.items()
}

_NO_LEG = Missing("no usable foot-contact signal")
_NO_RULE = Missing("no rule of the rule base fires for these parameters")
_SUPPORT = "double_support_pct"
_TAIL = 0.025
_DIGITS = 9  # so that equal scores tie in a ranking, whatever the rounding on the way


@dataclass(frozen=True)
class FiredRule:
    number: int  # from 1
    rule: Rule
    match: float
    strength: float


@brief
@dataclass(frozen=True)
class Explanation:
    """How one part of one leg was scored."""

    values: dict[str, float | Missing]  # what is `Missing` was held at normal
    memberships: dict[tuple[str, str], float]  # by (parameter, set), of what was measured
    fired: tuple[FiredRule, ...]
    activations: dict[str, float]  # by output set


@dataclass(frozen=True)
class Score:
    value: float | Missing
    interval: tuple[float, float] | None  # 95 %
    assumed_normal: tuple[str, ...]
    n_cycles: int | None
    rule_base: str
    norms: str


@dataclass(frozen=True)
class Gis:
    scores: dict[Scope, Score]  # by (left, right or both; gp, jk or total)
    explanations: dict[tuple[Side, Part], Explanation]

    def __repr__(self) -> str:
        def shown(part: str) -> str:
            value = next(s.value for scope, s in self.scores.items() if scope == ("both", part))
            return "missing" if isinstance(value, Missing) else f"{value:.2f}"

        worst = self.worst()
        where = f"; worst part {worst[0]:.2f}, {worst[1]} {worst[2]}" if worst else ""
        return f"<Gis: total {shown('total')}, gp {shown('gp')}, jk {shown('jk')}{where}>"

    @property
    def total(self) -> float | None:
        """The subject's score. None unless both parts of both legs were scored."""
        value = self.scores["both", "total"].value
        return None if isinstance(value, Missing) else value

    def worst(self, scope: Scope = ("both", "total")) -> tuple[float, Side, Part] | None:
        """The highest of the legs' parts that a score joins, which MAX can put above it."""
        values = ((self.scores[side, part].value, side, part) for side, part in SCOPES[scope])
        scored = [(value, side, part) for value, side, part in values if isinstance(value, float)]
        return max(scored, key=lambda each: each[0], default=None)


@dataclass(frozen=True)
class _Output:
    activations: Floats  # the estimate's, then each resample's
    explanation: Explanation
    n_cycles: int | None


def score_walkers(systems: Mapping[Part, Fis], walkers: Sequence[Walker]) -> list[Gis]:
    """Score many at once. Every step is elementwise, so none affects another."""
    legs = [_with_double_support(walker, side) for walker in walkers for side in SIDES]
    by_part = {p: _run_fis(systems[p], [leg.get(p, _NO_LEG) for leg in legs]) for p in PARTS}
    labels = {
        name: (
            rules_label({part: systems[part] for part in parts}),
            norms_label(systems[part] for part in parts),
        )
        for name, parts in _PARTS.items()
    }
    results = []
    for first in range(0, len(legs), len(SIDES)):
        outputs = {(s, p): by_part[p][first + i] for i, s in enumerate(SIDES) for p in PARTS}
        scores = {
            scope: _join(systems[keys[0][1]], {key: outputs[key] for key in keys}, labels[scope[1]])
            for scope, keys in SCOPES.items()
        }
        explained = {k: out.explanation for k, out in outputs.items() if isinstance(out, _Output)}
        results.append(Gis(scores, explained))
    return results


def _with_double_support(walker: Walker, side: Side) -> Mapping[Part, Measured | Missing]:
    """Where it was not measured, the two swings leave the rest of the cycle to double support.

    A leg that was not recorded is taken to swing as long as this one.
    """
    leg = walker.get(side, {})
    own, other = leg.get("gp"), walker.get(OTHER_SIDE[side], {}).get("gp")
    if not isinstance(own, Measured) or not isinstance(own.values[_SUPPORT], Missing):
        return leg
    if isinstance(swing := own.values["s_pct"], Missing):
        return leg
    others = other.values["s_pct"] if isinstance(other, Measured) else None

    def support(swing_pct: Any) -> Any:
        return np.maximum(100 - swing_pct - (others if isinstance(others, float) else swing_pct), 0)

    resampled = own.resampled and own.resampled | {_SUPPORT: support(own.resampled["s_pct"])}
    values = own.values | {_SUPPORT: float(support(swing))}
    return {**leg, "gp": Measured(values, own.n_cycles, resampled)}


def _run_fis(fis: Fis, legs: Sequence[Measured | Missing]) -> list[_Output | Missing]:
    system = fis.system
    checked = [leg if isinstance(leg, Missing) else _usable(fis, leg) for leg in legs]
    blocks = [_inputs(fis, leg) for leg in checked if isinstance(leg, Measured)]
    if not blocks:
        return [leg for leg in checked if isinstance(leg, Missing)]
    inference = infer(system, dict(zip(system.inputs, np.hstack(blocks), strict=True)))
    input_sets = system.input_sets
    widths = (block.shape[1] for block in blocks)
    outputs: list[_Output | Missing] = []
    end = 0
    for leg in checked:
        if isinstance(leg, Missing):
            outputs.append(leg)
            continue
        row, end = end, end + next(widths)
        degrees = zip(input_sets, inference.memberships[row].tolist(), strict=True)
        matches, strengths = inference.matches[row].tolist(), inference.strengths[row].tolist()
        explanation = Explanation(
            leg.values,
            {key: mu for key, mu in degrees if not isinstance(leg.values[key[0]], Missing)},
            tuple(
                FiredRule(i + 1, rule, matches[i], strengths[i])
                for i, rule in enumerate(system.rules)
                if strengths[i] > 0
            ),
            dict(zip(system.output, inference.activations[row].tolist(), strict=True)),
        )
        outputs.append(_Output(inference.activations[row:end], explanation, leg.n_cycles))
    return outputs


def _usable(fis: Fis, leg: Measured) -> Measured | Missing:
    """The leg's values of this system's inputs, or why it cannot be scored."""
    values = {name: leg.values[name] for name in fis.system.inputs}
    if leg.values.get("atypical_pct") == 0 and isinstance(values.get("forefoot_pct"), Missing):
        values["forefoot_pct"] = 0.0  # with no atypical cycle there is no forefoot cycle
    absent = {name: value for name, value in values.items() if isinstance(value, Missing)}
    for name, reason in absent.items():
        if name not in fis.stand_ins or len(absent) == len(values):
            return reason
    return Measured(values, leg.n_cycles, leg.resampled)


def _inputs(fis: Fis, leg: Measured) -> Floats:
    """A row for each input: the estimate, then the resamples. One that lacks it keeps it."""
    values = [fis.stand_ins[k] if isinstance(v, Missing) else v for k, v in leg.values.items()]
    estimate = np.array(values)[:, None]
    if not leg.resampled:
        return estimate
    resampled = np.stack([leg.resampled[name] for name in leg.values])
    return np.hstack([estimate, np.where(np.isnan(resampled), estimate, resampled)])


def _join(
    fis: Fis, outputs: Mapping[tuple[Side, Part], _Output | Missing], labels: tuple[str, str]
) -> Score:
    """Figure 4: fuzzy outputs are joined by MAX, and only then defuzzified."""
    scored, absent = [], {}
    for key, output in outputs.items():
        if isinstance(output, _Output) and output.explanation.fired:
            scored.append(output)
        else:
            absent[key] = output if isinstance(output, Missing) else _NO_RULE
    if absent:
        return Score(_reason(absent, len(outputs)), None, (), None, *labels)
    n_rows = min(len(output.activations) for output in scored)
    joined = reduce(np.maximum, (output.activations[:n_rows] for output in scored))
    values = defuzzify(fis.system, joined).round(_DIGITS).clip(0, 1)
    held = (k for o in scored for k, v in o.explanation.values.items() if isinstance(v, Missing))
    counts = [output.n_cycles for output in scored if output.n_cycles is not None]
    value = float(values[0])
    return Score(
        value,
        _interval(value, values[1:]),
        tuple(dict.fromkeys(held)),
        min(counts, default=None),
        *labels,
    )


def _interval(value: float, resampled: Floats) -> tuple[float, float] | None:
    """Percentiles, widened to hold the score: MAX biases resamples upwards."""
    ordered = np.sort(resampled)
    if not len(ordered) or np.isnan(ordered[-1]):
        return None
    tail = int(_TAIL * len(ordered))
    return min(value, float(ordered[tail])), max(value, float(ordered[-1 - tail]))


def _reason(absent: Mapping[tuple[Side, Part], Missing], n_joined: int) -> Missing:
    if n_joined == 1:
        return next(iter(absent.values()))
    by_reason: dict[str, list[str]] = {}
    for (side, part), missing in absent.items():
        by_reason.setdefault(missing.reason, []).append(f"{side} {PART_NAMES[part]}")
    return Missing("; ".join(f"{', '.join(who)}: {why}" for why, who in by_reason.items()))
