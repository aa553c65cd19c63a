"""A subject's age and size, from the sheets' columns."""

import re
from collections.abc import Mapping

from gaitmill.archive.roster import Covariate
from gaitmill.signals import Body

_AGE = re.compile(r"age([ _(\[]*(y|yrs?|years?)[)\]]?)?")
_UNIT = r"([ _(\[]*(?P<unit>m|met(er|re)s?|cm|mm|in|inches)[)\]]?)?"
_HEIGHT = re.compile(rf"(body[ _]?)?(height|stature){_UNIT}")
_LEG_LENGTH = re.compile(rf"leg[ _]?length{_UNIT}")
_METRES = {"cm": 0.01, "mm": 0.001, "in": 0.0254, "inches": 0.0254}
# Of anyone who walks. The lower ends keep a number in inches from passing for centimetres.
_HEIGHT_M, _HEIGHT_WITHOUT_UNIT_M = (0.6, 2.4), (0.95, 2.4)
_LEG_M, _LEG_WITHOUT_UNIT_M = (0.2, 1.3), (0.5, 1.3)


def age_years(covariates: Mapping[str, Covariate]) -> float | None:
    return next((cell.number for name, cell in covariates.items() if _AGE.fullmatch(name)), None)


def body_of(covariates: Mapping[str, Covariate]) -> Body:
    return Body(
        _length_m(covariates, _HEIGHT, _HEIGHT_M, _HEIGHT_WITHOUT_UNIT_M),
        _length_m(covariates, _LEG_LENGTH, _LEG_M, _LEG_WITHOUT_UNIT_M),
    )


def unusable_lengths(covariates: Mapping[str, Covariate]) -> list[str]:
    """The columns of height or leg length whose number fits nobody in its unit, or in any."""
    return [
        name
        for name, cell in covariates.items()
        if cell.number is not None
        and (_HEIGHT.fullmatch(name) or _LEG_LENGTH.fullmatch(name))
        and body_of({name: cell}) == Body()
    ]


def _length_m(
    covariates: Mapping[str, Covariate],
    column: re.Pattern[str],
    possible_m: tuple[float, float],
    without_unit_m: tuple[float, float],
) -> float | None:
    """With no unit in the column's name, at most one of m, cm and mm gives a possible length."""
    for name, cell in covariates.items():
        if cell.number is not None and (found := column.fullmatch(name)):
            if found["unit"]:
                readings = [(_METRES.get(found["unit"], 1.0), possible_m)]
            else:
                readings = [(1.0, possible_m), (0.01, without_unit_m), (0.001, possible_m)]
            for metres, (least, most) in readings:
                if least <= cell.number * metres <= most:
                    return cell.number * metres
    return None
