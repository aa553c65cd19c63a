"""The normal trapezoids: those of Table II, or fitted to a site's controls as the paper does."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Annotated, Any

import numpy as np
from annotated_types import Ge, Gt, Lt

from gaitmill.brief import brief
from gaitmill.checking import Number, Whole, checked, refuse
from gaitmill.errors import UsageError
from gaitmill.methods.gis.inputs import LABELS
from gaitmill.methods.spatiotemporal import size
from gaitmill.methods.spatiotemporal.metrics import pooled_metrics
from gaitmill.signals import Missing

TABLE_II = "Table II of Rosati et al. 2017"
CADENCE = "cadence_cpm"
MIN_CONTROLS = 3
PAPER_CONTROLS = 30

# An edge under this share of Table II's is a step, at which a hair's breadth would move the score.
_DEGENERATE = 0.02
_Point = Annotated[Number, Gt(-1e6), Lt(1e6)]  # beyond any percentage or angle


@dataclass(frozen=True)
class Trapezoid:
    points: tuple[_Point, ...]  # A, B, C, D
    n_controls: Annotated[Whole, Ge(0)]  # 0 where it is Table II's
    note: str = ""


@dataclass
class _SectionKeys:
    parameters: dict[str, Any]
    sensors: tuple[str, ...] = ()
    sized_cadence: Any = None


@brief
@dataclass(frozen=True)
class GisNorms:
    trapezoids: dict[str, Trapezoid]
    sensors: tuple[str, ...] = ()  # what the controls' phases came from, where that is known
    sized_cadence: Trapezoid | None = None  # of cadences scaled to the standard leg
    name: str = ""  # of a shipped set

    def are_fitted(self, parameters: Iterable[str]) -> bool:
        return any(self.trapezoids[name].n_controls for name in parameters)

    def for_size(self) -> "GisNorms":
        """For cadences that are scaled to the standard leg."""
        cadence = self.sized_cadence or self.trapezoids[CADENCE]
        return replace(self, trapezoids=self.trapezoids | {CADENCE: cadence})

    def label(self, parameters: Iterable[str]) -> str:
        counts = {name: self.trapezoids[name].n_controls for name in parameters}
        if not any(counts.values()):
            return TABLE_II
        fewest, most = min(filter(None, counts.values())), max(counts.values())
        number = most if fewest == most else f"{fewest} to {most}"
        fitted = f"{most} {self.name}" if self.name else f"fitted to {number} controls"
        kept = [name for name, count in counts.items() if not count]
        return f"{fitted}, but Table II for {', '.join(kept)}" if kept else fitted

    def normality(self, name: str, value: float, table_ii: "GisNorms") -> float:
        """Membership of the trapezoid, which is open on a side that is no impairment."""
        a, b, c, d = self.trapezoids[name].points
        bounded_below, bounded_above = _bounded(name, table_ii)
        if value < b and bounded_below:
            return max(0.0, (value - a) / (b - a))
        if value > c and bounded_above:
            return max(0.0, (d - value) / (d - c))
        return 1.0


def published_norms(points: Mapping[str, Any]) -> GisNorms:
    """Table II, from each parameter's four points. It is what `table_ii` stands for below."""
    return GisNorms({name: Trapezoid(tuple(map(float, points[name])), 0) for name in LABELS})


def fit_norms(
    legs: Iterable[tuple[str, Mapping[str, float | Missing | None]]],
    sensors: Iterable[str],
    table_ii: GisNorms,
    leg_lengths_m: Mapping[str, float] | None = None,
) -> GisNorms:
    """A trapezoid for each parameter, from the controls' legs as (subject, parameters)."""
    known: dict[str, list[tuple[str, float]]] = {name: [] for name in LABELS}
    for subject, parameters in legs:
        for name, value in measured(parameters).items():
            known[name].append((subject, value))
    fitted = {name: _fit(name, values, table_ii) for name, values in known.items()}
    lengths_m = leg_lengths_m or {}
    scaled = [
        (subject, value / size.size_factor(lengths_m[subject], size.CADENCE))
        for subject, value in known[CADENCE]
        if subject in lengths_m
    ]
    sized = _fit(CADENCE, scaled, table_ii)
    most_measured = sized.n_controls >= max(fitted[CADENCE].n_controls / 2, 1)
    return GisNorms(fitted, tuple(sorted(set(sensors))), sized if most_measured else None)


def measured(parameters: Mapping[str, float | Missing | None]) -> dict[str, float]:
    """Those of a caller's parameters that have a value. None, NaN and `Missing` have none."""
    if unknown := parameters.keys() - LABELS.keys() - {*pooled_metrics([]), "angles_estimated"}:
        raise UsageError(f"{min(unknown)} is no parameter of GIS; they are {', '.join(LABELS)}")
    given = {
        k: float(v)
        for k, v in parameters.items()
        if k in LABELS and not isinstance(v, Missing | None)
    }
    if infinite := [name for name, value in given.items() if math.isinf(value)]:
        raise UsageError(f"{infinite[0]} is infinite; give None for what was not measured")
    return {name: value for name, value in given.items() if not math.isnan(value)}


def norms_to_data(norms: GisNorms) -> dict[str, Any]:
    """The `gis` section of a norms file."""

    def plain(one: Trapezoid) -> dict[str, Any]:
        note = {"note": one.note} if one.note else {}
        return {"points": list(one.points), "n_controls": one.n_controls} | note

    parameters = {name: plain(one) for name, one in norms.trapezoids.items()}
    sized = {"sized_cadence": plain(norms.sized_cadence)} if norms.sized_cadence else {}
    return {"sensors": list(norms.sensors), "parameters": parameters} | sized


def norms_from_data(section: Any, table_ii: GisNorms) -> GisNorms:
    """Check the `gis` section of a norms file. A parameter that it leaves out keeps Table II."""
    given, trapezoids = checked(_SectionKeys, section, "gis"), dict(table_ii.trapezoids)
    for name, entry in given.parameters.items():
        if name not in LABELS:
            raise UsageError(f"{name} is no parameter of GIS; they are {', '.join(LABELS)}")
        trapezoids[name] = _checked(name, entry, f"gis.parameters.{name}", table_ii)
    if (sized := given.sized_cadence) is not None:
        sized = _checked(CADENCE, sized, "gis.sized_cadence", table_ii)
    return GisNorms(trapezoids, given.sensors, sized)


def _fit(name: str, known: list[tuple[str, float]], table_ii: GisNorms) -> Trapezoid:
    published = table_ii.trapezoids[name].points
    n_controls = len({subject for subject, _ in known})
    if n_controls < MIN_CONTROLS:
        why = f"{n_controls} controls have it, and {MIN_CONTROLS} are needed"
        return Trapezoid(published, 0, f"Table II is kept: {why}")
    a, b, c, d = np.percentile([value for _, value in known], [0, 25, 75, 100]).tolist()
    notes = []
    if n_controls < PAPER_CONTROLS:
        notes.append(f"under the paper's {PAPER_CONTROLS} controls, so probably too narrow")
    below, above = published[1] - published[0], published[3] - published[2]
    if below == 0:
        a = b = min(published[0], a)
    elif _bounded(name, table_ii)[0] and b - a < _DEGENERATE * below:
        a = b - below
        notes.append("the least value is the 25th percentile, so that edge has Table II's width")
    if above == 0:
        c = d = max(published[3], d)
    elif d - c < _DEGENERATE * above:
        d = c + above
        notes.append("the greatest value is the 75th percentile, so that edge has Table II's width")
    return Trapezoid(tuple(round(x, 4) for x in (a, b, c, d)), n_controls, "; ".join(notes))


def _checked(name: str, entry: Any, key: str, table_ii: GisNorms) -> Trapezoid:
    one: Trapezoid = checked(Trapezoid, entry, key)
    if len(one.points) != 4 or list(one.points) != sorted(one.points):
        refuse(f"{key}.points", "must be four numbers in ascending order: [A, B, C, D]")
    a, b, c, d = one.points
    for bounded, sloped, pair in zip(
        _bounded(name, table_ii), (a < b, c < d), ("A and B", "C and D"), strict=True
    ):
        if bounded and not sloped:
            refuse(f"{key}.points", f"must differ in {pair}, as that edge is no shoulder")
    if one.n_controls == 0 and one.points != table_ii.trapezoids[name].points:
        refuse(f"{key}.n_controls", "is 0, which stands for Table II; give the controls' number")
    return one


def _bounded(name: str, table_ii: GisNorms) -> tuple[bool, bool]:
    """Whether too low, and too high, a value is an impairment."""
    a, b, c, d = table_ii.trapezoids[name].points
    return a < b and name != "atypical_pct", c < d
