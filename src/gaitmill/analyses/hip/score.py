"""Holds each hip cycle against the healthy curve, and pools the cycles by walk and by session."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from gaitmill.analyses.core.pools import pools
from gaitmill.analyses.core.rows import Rows
from gaitmill.analyses.core.walks import Session
from gaitmill.analyses.curves.healthy import References, basis_of, references
from gaitmill.analyses.hip import summaries
from gaitmill.errors import UsageError
from gaitmill.methods.cycles.hips.quality import why_no_cycles
from gaitmill.methods.cycles.hips.types import Method
from gaitmill.methods.hip import deviation
from gaitmill.methods.hip.params import Delta
from gaitmill.methods.series.spread import of_mean

if TYPE_CHECKING:
    from gaitmill.analyses.core.config import AnalysisConfig


@dataclass(frozen=True)
class Settings:
    method: Method
    delta_deg: Delta
    references: References


def settings(config: "AnalysisConfig") -> Settings:
    hip, chosen = config.hip, references(config)
    if chosen.given is not None:
        # It fails now, and not at the end of a night.
        deviation.cut_reference(chosen.given, hip.method, hip.delta)
        if hip.delta_deg == "controls" and chosen.given.sd_deg is None:
            raise UsageError(
                f"{hip.reference}: hip.delta_deg is `controls`, but the reference has no SD. Add"
                " the column `hip_sd_deg`, or give δ in degrees"
            )
    return Settings(hip.method, hip.delta, chosen)


def run(
    sessions: Sequence[Session], settings: Settings, norms: Mapping[str, Any], out: Rows
) -> None:
    cuts: dict[str, deviation.CutReference] = {}
    by_walk = {}  # A session's pool comes after those of its recordings.
    for pool in pools(sessions, "hip_cycles"):
        reference = settings.references.choose(pool.session, norms.get("hip"))
        if reference.name not in cuts:
            cut = deviation.cut_reference(reference, settings.method, settings.delta_deg)
            cuts[reference.name] = cut
        cut, legs = cuts[reference.name], pool.legs("hip_cycles")
        if pool.recording is not None:
            age_years = pool.session.body.age_years
            out.warn(
                pool.recording, deviation.check_reference(reference, settings.delta_deg, age_years)
            )
            for side, [cycles] in legs.items():
                found = by_walk[pool.recording, side] = deviation.deviations(cycles, cut)
                keys = {"recording": pool.recording, "side": side}
                out.add("hip_cycles", **keys, **summaries.cycle_rows(cycles, found))
                out.add("subphases", **keys, **summaries.subphase_rows(cycles, found))
        both = []
        for side, walks in legs.items():
            both.append(found := deviation.pooled([by_walk[w.recording, side] for w in pool.walks]))
            out.leg_metrics(pool, side, summaries.metrics([found], why_no_cycles(walks)))
            if pool.is_compared:
                each = summaries.of_each_cycle(found)
                out.spread(pool, side, {name: of_mean(values) for name, values in each.items()})
            if len(found.offset_deg):
                rows = summaries.table_3(found, cut)
                out.add_pooled("hip_deviations", pool, side=side, method=settings.method, **rows)
        why = why_no_cycles([cycles for walks in legs.values() for cycles in walks])
        metrics = summaries.metrics(both, why) | {"hip_reference": reference.name}
        basis = basis_of(reference, norms.get("hip"))
        judged = ("hip_deviation_deg", "hip_shape_deg", "hip_offset_deg")
        out.subject_metrics(pool, metrics, **dict.fromkeys(judged, basis))
