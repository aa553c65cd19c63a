"""A metric, declared once beside its analysis. The tables, statistics and report follow from it."""

from dataclasses import KW_ONLY, dataclass
from functools import partial
from typing import Literal

from gaitmill.methods.norms.distribution import Distribution
from gaitmill.store.schema import Column, ColumnType

OF_CYCLE, OF_CYCLES = "% of cycle", "% of cycles"


@dataclass(frozen=True)
class Metric:
    """A column of `leg_metrics`, `session_legs` and `subject_metrics`."""

    name: str  # with its unit, as in `speed_mps`
    label: str  # what a reader sees
    unit: str = "no unit"
    doc: str = ""  # for the data dictionary
    _: KW_ONLY
    worse: Literal["higher", "lower"] | None = None
    # Tested by default. Each outcome widens the correction, so one that restates another is none.
    outcome: bool = True

    # The rest is no part of the public interface.
    type: ColumnType = "float"
    # Where it is not of both legs and subjects. One of a `sheet` is in the statistics alone.
    only: Literal["leg", "subject", "sheet"] | None = None
    stands_in_for: str | None = None  # It is an outcome where nobody has this fuller metric.
    # A dual-task cost is a share of the value, which means nothing for one that may be near zero.
    has_cost: bool = False
    healthy: Distribution | None = None  # With one, it is judged in `against_norms`.
    beyond: tuple[str | None, str | None] = (None, None)  # below and above that range, in words
    gloss: str = ""  # where a reader would draw the wrong conclusion from the label alone
    # Its place on a subject's page. One that is `first` has a row even where it was not measured.
    shown: Literal["first", "next", "step"] | None = None
    compared: Literal["both", "legs"] | None = None  # its rows where two sessions are compared
    per_stride: str | None = None  # the column of `cycles` that shows its spread

    @property
    def column(self) -> Column:
        return Column(self.name, self.type, self.doc or f"{self.label} ({self.unit})")


described = partial(Metric, outcome=False)


def count(name: str, label: str, doc: str, only: Literal["leg", "subject"] | None = None) -> Metric:
    return described(name, label, "count", doc, type="int", only=only)


def text(name: str, doc: str, only: Literal["leg", "subject"] | None = None) -> Metric:
    return described(name, "", doc=doc, type="text", only=only)
