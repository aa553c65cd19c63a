"""A set's healthy ranges as plain data, which is how files hold them."""

import math
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from gaitmill.errors import UsageError
from gaitmill.methods.norms.distribution import Distribution
from gaitmill.methods.norms.ranges import FEWEST_PEOPLE, HealthyRange, Spread
from gaitmill.methods.norms.sets import ANGLES, PHASES, NormSet

OWN_CONTROLS = "of the site's own controls"

_KEYS = ("phases", "angles", "ranges", "sized_ranges")


def ranges_to_plain(norms: NormSet, judged: Mapping[str, Distribution]) -> dict[str, Any]:
    def plain(ranges: Mapping[str, HealthyRange]) -> dict[str, Any]:
        return {
            name: {
                "basis": each.basis,
                "scale": judged[name].scale,
                "spreads": [asdict(spread) for spread in each.spreads],
            }
            for name, each in ranges.items()
        }

    parts = (list(norms.phases), list(norms.angles), plain(norms.ranges), plain(norms.sized_ranges))
    return dict(zip(_KEYS, parts, strict=True))


def ranges_from_plain(plain: Any, judged: Mapping[str, Distribution]) -> NormSet:
    """The `norms` section of a norms file."""
    try:
        if unknown := plain.keys() - {*_KEYS}:
            raise ValueError(f"unknown key `{min(map(str, unknown))}`")
        phases, angles = tuple(plain["phases"]), tuple(plain["angles"])
        if unknown := ({*phases} - PHASES.keys()) | ({*angles} - ANGLES.keys()):
            raise ValueError(f"`{min(map(str, unknown))}` is no kind of source")
        ranges, sized = (
            {name: _range(name, entry, judged) for name, entry in plain[key].items()}
            for key in _KEYS[2:]
        )
    except (KeyError, TypeError, AttributeError, ValueError) as error:
        why = error if isinstance(error, ValueError) else "a part is missing or of the wrong form"
        raise UsageError(
            f"section `norms`: {why}. Make it again with `gaitmill fit norms`"
        ) from None
    return NormSet(OWN_CONTROLS, phases, angles, None, ranges, sized)


def _range(name: str, entry: Any, judged: Mapping[str, Distribution]) -> HealthyRange:
    if name not in judged or entry["scale"] != judged[name].scale:
        raise ValueError(f"`{name}` is not judged on that scale")
    spreads = tuple(Spread(**each) for each in entry["spreads"])
    lengths = [each.strides for each in spreads]
    sound = all(
        math.isfinite(each.strides + each.mean + each.sd)
        and each.strides >= 1
        and each.sd >= 0
        and type(each.n_people) is int
        and each.n_people >= FEWEST_PEOPLE
        and 1 < each.n_effective <= each.n_people
        for each in spreads
    )
    if not spreads or not sound or lengths != sorted(set(lengths)):
        raise ValueError(
            f"`{name}` needs a mean and an SD of {FEWEST_PEOPLE} people or more, by rising strides"
        )
    return HealthyRange(spreads, str(entry["basis"]))
