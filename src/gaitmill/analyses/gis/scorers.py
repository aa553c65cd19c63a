"""Chooses the norms for each part of a walker's score."""

from dataclasses import dataclass, field

from gaitmill.analyses.core.pools import Pool
from gaitmill.analyses.core.shipped_norms import FITTED, kind_of
from gaitmill.methods.gis.inputs import PARAMETERS, PARTS, Part
from gaitmill.methods.gis.norms import TABLE_II, GisNorms
from gaitmill.methods.gis.rules import Fis, RuleBase, build_system
from gaitmill.methods.norms.sets import Kind, NormSet, by_likeness
from gaitmill.methods.spatiotemporal import size


@dataclass(frozen=True, eq=False)
class Scorer:
    systems: dict[Part, Fis]
    bases: dict[str, str]  # by metric: the rules and norms, for `Rows.scored_with`


@dataclass
class Scorers:
    """Builds each pair of fuzzy systems once."""

    rule_bases: dict[Part, RuleBase]
    published: GisNorms
    shipped: tuple[NormSet, ...] | None
    fitted: GisNorms | None
    _built: dict[tuple[str, str, bool], Scorer] = field(default_factory=dict)

    def choose(self, pool: Pool) -> tuple[Scorer, float]:
        """Also the factor by which the walker's size changes a cadence."""
        walks = pool.walks if pool.recording else pool.session.walks
        kind = kind_of(pool.session, walks)
        chosen = {part: self._norms(part, kind) for part in PARTS}
        can_scale = self.shipped is not None and chosen["gp"][1].sized_cadence is not None
        leg_m = kind.leg_length_m if can_scale else None
        key = (chosen["gp"][0], chosen["jk"][0], bool(leg_m))
        if key not in self._built:
            self._built[key] = self._build(chosen, for_size=bool(leg_m))
        return self._built[key], size.size_factor(leg_m, size.CADENCE) if leg_m else 1.0

    def _norms(self, part: Part, kind: Kind) -> tuple[str, GisNorms]:
        if self.fitted and (self.shipped is None or self.fitted.are_fitted(PARAMETERS[part])):
            return FITTED, self.fitted
        sources = (kind.phases if part == "gp" else kind.angles)[:1]
        for each in by_likeness(self.shipped or (), kind):
            if (
                each.gis
                and sources
                and sources[0] in (each.phases if part == "gp" else each.angles)
            ):
                return each.name, each.gis
        return TABLE_II, self.published

    def _build(self, chosen: dict[Part, tuple[str, GisNorms]], for_size: bool) -> Scorer:
        systems, bases = {}, {}
        for part, (name, norms) in chosen.items():
            rules = self.rule_bases[part]
            systems[part] = build_system(part, rules, norms.for_size() if for_size else norms)
            bases[f"gis_{part}"] = bases[f"gis_{part}_worse_leg"] = f"{rules.label}, on {name}"
        return Scorer(systems, bases | {"gis": "; ".join(dict.fromkeys(bases.values()))})
