"""The metrics that are numbers, in the order in which they are shown."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import lru_cache

from gaitmill.analyses.core import declared
from gaitmill.analyses.core.registry import declared_metrics

_ORDER = ("spatiotemporal", "own", "gis", "knee", "hip", "profile", "terrain")
_OF = {"leg": (None, "leg"), "subject": (None, "subject", "sheet")}
_DIGITS = {"count": 0} | dict.fromkeys(("s", "m", "m/s", "0–1", "DFA α", "no unit"), 2)


@dataclass(frozen=True, kw_only=True)
class Metric(declared.Metric):
    analysis: str
    digits: int  # after the point
    place: int  # in the order of their declaration


def metrics(kind: str = "subject") -> dict[str, Metric]:
    """Those of a `subject` or of a `leg`, outcomes first."""
    return _numbers(declared_metrics()["own"], kind)


def of_the_sheets() -> list[str]:
    """The columns of the sheets that `cohort.metrics` names."""
    return [name for name, each in metrics().items() if each.only == "sheet"]


def outcomes(measured: Collection[str]) -> list[str]:
    """Of the metrics that some subject has, those that are tested unless the config says."""
    return [
        name
        for name, each in metrics().items()
        if name in measured and (each.outcome or (each.stands_in_for or name) not in measured)
    ]


@lru_cache(maxsize=4)
def _numbers(own: tuple[declared.Metric, ...], kind: str) -> dict[str, Metric]:
    """`own` is the part of the declarations that can change, and so the cache's key."""
    listed = [(analysis, each) for analysis in _ORDER for each in declared_metrics()[analysis]]
    found = [
        # The size of a user's own numbers is not known.
        Metric(**vars(each), analysis=of, digits=_DIGITS.get(each.unit, 1 + (of == "own")), place=i)
        for i, (of, each) in enumerate(listed)
        if each.type in ("int", "float") and each.only in _OF[kind]
    ]
    return {each.name: each for each in sorted(found, key=lambda each: not each.outcome)}
