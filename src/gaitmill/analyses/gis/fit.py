"""The `gis` section of a norms file."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from gaitmill.analyses.core.pools import Pool
from gaitmill.analyses.core.shipped_norms import kind_of, table_ii
from gaitmill.analyses.core.walks import Session
from gaitmill.analyses.curves.pooled import knees_of
from gaitmill.analyses.gis.findings import sensor
from gaitmill.analyses.gis.score import Settings
from gaitmill.methods.gis.measure import Bootstrap, Measured, measure_leg
from gaitmill.methods.gis.norms import GisNorms, fit_norms, norms_from_data, norms_to_data
from gaitmill.signals import Missing


@dataclass(frozen=True)
class Control:
    subject: str
    parameters: tuple[dict[str, float | Missing], ...]  # of each part of each leg
    sensors: frozenset[str]
    leg_length_m: float | None


def measure(session: Session, settings: Settings) -> Control:
    """Each leg gives one value, pooled over the session's recordings."""
    legs = knees_of(Pool(session, session.walks, True)).values()
    measured = (measure_leg(walks, settings.windows, Bootstrap()) for walks in legs)
    parts = (part for leg in measured for part in leg.values())
    return Control(
        session.subject,
        tuple(part.values for part in parts if isinstance(part, Measured)),
        frozenset(sensor(leg) for walks in legs for leg, _ in walks),
        kind_of(session).leg_length_m,
    )


def run(controls: Sequence[Control]) -> dict[str, Any] | None:
    legs = [(each.subject, values) for each in controls for values in each.parameters]
    sensors = {name for each in controls for name in each.sensors}
    lengths_m = {each.subject: each.leg_length_m for each in controls if each.leg_length_m}
    return norms_to_data(fit_norms(legs, sensors, table_ii(), lengths_m)) if legs else None


def load(section: Any) -> GisNorms:
    return norms_from_data(section, table_ii())
