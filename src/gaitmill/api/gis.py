"""The Gait Impairment Score and its norms, on parameters given by name."""

from collections.abc import Iterable, Mapping

from gaitmill.analyses.core.shipped_norms import table_ii
from gaitmill.analyses.gis.files import load_rule_bases
from gaitmill.methods.gis.inputs import PARAMETERS, Part
from gaitmill.methods.gis.measure import Measured
from gaitmill.methods.gis.norms import GisNorms, fit_norms, measured
from gaitmill.methods.gis.params import GisParams
from gaitmill.methods.gis.rules import build_systems
from gaitmill.methods.gis.score import Gis, score_walkers
from gaitmill.signals import SIDES, Missing, Side


def gait_impairment_score(
    left: Mapping[str, float | Missing | None] | None = None,
    right: Mapping[str, float | Missing | None] | None = None,
    *,
    norms: GisNorms | None = None,
    params: GisParams | None = None,
) -> Gis:
    """Score the legs' parameters, named as in `leg_metrics`. There is no interval without cycles.

    The defaults are Table II and our reconstruction of the rules.
    """
    walker: dict[Side, dict[Part, Measured | Missing]] = {}
    for side, given in zip(SIDES, (left, right), strict=True):
        known = measured(given or {})
        walker[side] = {
            part: Measured({name: known.get(name, Missing(f"no {name}")) for name in names})
            for part, names in PARAMETERS.items()
        }
    systems = build_systems(load_rule_bases(params or GisParams()), norms or table_ii())
    return score_walkers(systems, [walker])[0]


def fit_gis_norms(
    legs: Iterable[tuple[str, Mapping[str, float | Missing | None]]], sensors: Iterable[str] = ()
) -> GisNorms:
    """Min, P25, P75 and max over the controls' legs, each given as (subject, parameters).

    Shoulders stay shoulders. A parameter that too few controls have keeps Table II.
    """
    return fit_norms(legs, sensors, table_ii())
