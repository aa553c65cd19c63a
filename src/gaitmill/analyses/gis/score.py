"""Scores each recording and each session, and writes how every score came about."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from gaitmill.analyses.core.rows import Metrics, Rows
from gaitmill.analyses.core.walks import Session
from gaitmill.analyses.gis.files import load_rule_bases, table_ii
from gaitmill.analyses.gis.findings import findings
from gaitmill.analyses.gis.tables import TABLES
from gaitmill.analyses.knee.units import Unit, units
from gaitmill.methods.gis.inputs import LABELS, PARTS, Part
from gaitmill.methods.gis.measure import Bootstrap, measure_leg
from gaitmill.methods.gis.norms import GisNorms
from gaitmill.methods.gis.rules import Fis, RuleBase, build_systems
from gaitmill.methods.gis.score import Gis, Scope, Walker, score_walkers
from gaitmill.signals import SIDES, Missing

if TYPE_CHECKING:
    from gaitmill.analyses.core.config import AnalysisConfig

_Row = tuple[Any, ...]  # in the order of its table's columns

_BATCH = 8  # enough to spread NumPy's overhead, and small enough to stay in the CPU's cache
_METRICS: dict[str, Scope] = {
    "gis": ("both", "total"),
    "gis_gp": ("both", "gp"),
    "gis_jk": ("both", "jk"),
    "gis_left": ("left", "total"),
    "gis_right": ("right", "total"),
}


@dataclass(frozen=True)
class Settings:
    rule_bases: dict[Part, RuleBase]
    published: GisNorms
    resamples: int
    seed: int


def settings(config: "AnalysisConfig") -> Settings:
    gis = config.gis
    return Settings(load_rule_bases(gis), table_ii(), gis.resamples, gis.seed)


def run(sessions: Sequence[Session], settings: Settings, norms: GisNorms | None, out: Rows) -> None:
    pending = [unit for session in sessions for unit in units(session)]
    if not pending:
        return
    systems = build_systems(settings.rule_bases, norms or settings.published)
    rows: dict[str, list[_Row]] = defaultdict(list)
    for first in range(0, len(pending), _BATCH):
        batch = pending[first : first + _BATCH]
        scored = score_walkers(systems, [_measure(unit, settings) for unit in batch])
        for unit, gis in zip(batch, scored, strict=True):
            scores = list(_score_rows(unit, gis))
            _add_explanation(unit, gis, systems, rows)
            if unit.recording is not None:
                rows["gis"] += [(unit.recording, *row) for row in scores]
                out.warn(unit.recording, findings(unit, gis, systems))
            if unit.whole_session:
                who = (unit.session.subject, unit.session.session, unit.session.group)
                rows["session_gis"] += [who + row for row in scores]
                out.subject_metrics(unit.session, _subject_metrics(gis))
    for table in TABLES:
        if rows[table.name]:
            columns = zip(table.columns, zip(*rows[table.name], strict=True), strict=True)
            out.add(table.name, **{column.name: values for column, values in columns})


def _measure(unit: Unit, settings: Settings) -> Walker:
    return {
        side: measure_leg(walks, Bootstrap(settings.resamples, (settings.seed, SIDES.index(side))))
        for side, walks in unit.legs.items()
    }


def _score_rows(unit: Unit, gis: Gis) -> Iterator[_Row]:
    estimated: dict[str, bool] = {
        side: any(walk.contact.estimated for walk in walks) for side, walks in unit.legs.items()
    }
    estimated["both"] = any(estimated.values())
    for (side, part), score in gis.scores.items():
        yield (
            side,
            part,
            None if isinstance(score.value, Missing) else score.value,
            *(score.interval or (None, None)),
            score.value.reason if isinstance(score.value, Missing) else None,
            ",".join(score.assumed_normal) or None,
            score.n_cycles,
            estimated.get(side),
            score.rule_base,
            score.norms,
        )


def _add_explanation(
    unit: Unit, gis: Gis, systems: Mapping[Part, Fis], rows: dict[str, list[_Row]]
) -> None:
    for (side, part), explanation in gis.explanations.items():
        keys, fis = (*unit.keys, side, part), systems[part]
        rows["gis_parameters"] += [
            (*keys, *_parameter(fis, name, value)) for name, value in explanation.values.items()
        ]
        rows["gis_memberships"] += [
            (*keys, *key, degree) for key, degree in explanation.memberships.items() if degree > 0
        ]
        for fired in explanation.fired:
            rule = fired.rule
            row = (fired.number, rule.text, rule.consequent, fired.match, fired.strength)
            rows["gis_rules"].append((*keys, *row, rule.reason or None, fis.rule_base))


def _parameter(fis: Fis, name: str, measured: float | Missing) -> _Row:
    value = None if isinstance(measured, Missing) else measured
    if name not in fis.from_norms:
        return (name, LABELS[name], value, None, None, None, None, None)
    normality = None if value is None else fis.norms.normality(name, value, table_ii())
    return (name, LABELS[name], value, *fis.norms.trapezoids[name].points, normality)


def _subject_metrics(gis: Gis) -> Metrics:
    held = dict.fromkeys(name for score in gis.scores.values() for name in score.assumed_normal)
    # Name only the rules and norms that were used: an insole's knee norms would mislead.
    used = [part for part in PARTS if any(part == key[1] for key in gis.explanations)]
    labelled = gis.scores["both", used[0] if len(used) == 1 else "total"]
    return {
        **{name: gis.scores[scope].value for name, scope in _METRICS.items()},
        "gis_assumed_normal": ",".join(held),
        "gis_rule_base": labelled.rule_base,
        "gis_norms": labelled.norms,
    }
