"""The `gis` section of a norms file."""

from collections.abc import Iterable
from typing import Any

from gaitmill.analyses.core.walks import Session
from gaitmill.analyses.gis.files import table_ii
from gaitmill.analyses.gis.findings import sensor
from gaitmill.analyses.knee.units import legs_of
from gaitmill.methods.gis.measure import Bootstrap, Measured, measure_leg
from gaitmill.methods.gis.norms import GisNorms, fit_norms, norms_from_data, norms_to_data


def run(sessions: Iterable[Session]) -> dict[str, Any] | None:
    """Each leg of each session is one value, pooled over that session's recordings."""
    legs = []
    sensors: set[str] = set()
    for session in sessions:
        for walks in legs_of(session.walks).values():
            sensors.update(sensor(walk.contact) for walk in walks)
            for part in measure_leg(walks, Bootstrap()).values():
                if isinstance(part, Measured):
                    legs.append((session.subject, part.values))
    return norms_to_data(fit_norms(legs, sensors, table_ii())) if legs else None


def load(section: Any) -> GisNorms:
    return norms_from_data(section, table_ii())
