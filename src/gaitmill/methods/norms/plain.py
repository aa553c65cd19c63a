"""A set's healthy ranges as plain data, which is how files hold them."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any, Literal

from gaitmill.checking import about, checked, refuse
from gaitmill.methods.norms.distribution import Distribution
from gaitmill.methods.norms.ranges import HealthyRange, Spread
from gaitmill.methods.norms.sets import ANGLES, PHASES, NormSet

OWN_CONTROLS = "of the site's own controls"


@dataclass
class _RangeKeys:
    basis: str
    scale: str
    spreads: list[Spread]


@dataclass
class _SectionKeys:
    phases: list[Literal[*PHASES]]  # type: ignore[valid-type]
    angles: list[Literal[*ANGLES]]  # type: ignore[valid-type]
    ranges: dict[str, Any]
    sized_ranges: dict[str, Any]


def ranges_to_plain(norms: NormSet, judged: Mapping[str, Distribution]) -> dict[str, Any]:
    def plain(ranges: Mapping[str, HealthyRange]) -> dict[str, _RangeKeys]:
        return {
            name: _RangeKeys(each.basis, judged[name].scale, list(each.spreads))
            for name, each in ranges.items()
        }

    sources = list(norms.phases), list(norms.angles)
    return asdict(_SectionKeys(*sources, plain(norms.ranges), plain(norms.sized_ranges)))


def ranges_from_plain(plain: Any, judged: Mapping[str, Distribution]) -> NormSet:
    """The `norms` section of a norms file."""
    with about("section `norms`", "Make it again with `gaitmill fit norms`"):
        given = checked(_SectionKeys, plain)
        ranges, sized = (
            {name: _range(name, entry, judged) for name, entry in entries.items()}
            for entries in (given.ranges, given.sized_ranges)
        )
    return NormSet(OWN_CONTROLS, tuple(given.phases), tuple(given.angles), None, ranges, sized)


def _range(name: str, entry: Any, judged: Mapping[str, Distribution]) -> HealthyRange:
    given = checked(_RangeKeys, entry, name)
    if name not in judged or given.scale != judged[name].scale:
        refuse(name, "is not judged on that scale")
    lengths = [each.strides for each in given.spreads]
    if not lengths or lengths != sorted(set(lengths)):
        refuse(name, "needs a mean and an SD for each number of strides, in rising order")
    if any(each.n_effective > each.n_people for each in given.spreads):
        refuse(name, "has an `n_effective` above its `n_people`")
    return HealthyRange(tuple(given.spreads), given.basis)
