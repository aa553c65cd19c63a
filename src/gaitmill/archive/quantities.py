"""Numbers that a sheet's cell gives with their unit, such as `7 y 6 m`, `122 cm` or `5'7"`."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

_PART = r"(\d+(?:[.,]\d+)?) *([^\d\s.,]+(?: old| alt| oud)?)\.?,? *"


@dataclass(frozen=True)
class Unit:
    spellings: str  # a regular expression
    size: float  # in the first unit of its kind


Units = Mapping[str, Unit]
YEARS: Units = {
    "y": Unit(r"(y|yo|y/o|yrs?|years?|j|jr|jahre?|jaar|a|ans?|anni|años|lata?)( \w+)?", 1),
    "months": Unit(r"(m|mos?|mths?|months?|monate?|mnd|maanden|mois|mesi|meses)( \w+)?", 1 / 12),
}
METRES: Units = {
    "m": Unit("m|met(er|re)s?", 1),
    "cm": Unit("cm", 0.01),
    "mm": Unit("mm", 0.001),
    "in": Unit("in|inch(es)?|\"|''|″|”", 0.0254),
    "ft": Unit("ft|feet|foot|'|′|’", 0.3048),
}
KILOGRAMS: Units = {"kg": Unit("kgs?", 1), "lb": Unit("lbs?", 0.45359237)}


def unit_named(word: str | None, units: Units) -> str | None:
    found = (name for name, unit in units.items() if re.fullmatch(unit.spellings, word or ""))
    return next(found, None)


def quantity(text: str, units: Units) -> tuple[float, str] | None:
    """Its size in the first of `units`, and the last unit that is written."""
    text = text.strip().lower()
    if not re.fullmatch(f"(?:{_PART}){{1,2}}", text):
        return None
    size, name = 0.0, None
    for number, word in re.findall(_PART, text):
        if (name := unit_named(word, units)) is None:
            return None
        size += float(number.replace(",", ".")) * units[name].size
    return (size, name) if name else None
