"""The conditions of `cohort.filter`, such as `age >= 60` or `date < 2020-03-01`."""

import math
import operator
import re
from dataclasses import dataclass
from datetime import date

from gaitmill.archive.dates import read_dates, readings

_FORM = re.compile(r"([^<>=!]+)(<=|>=|!=|==|=|<|>)([^<>=].*)", re.DOTALL)
HIDDEN_DATE = "hidden date"  # in the config that results with pseudonyms hold
_ORDERINGS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


def as_number(text: str) -> float | None:
    try:
        number = float(text)
    except ValueError:
        return None
    return number if math.isfinite(number) else None


@dataclass(frozen=True)
class Condition:
    column: str
    sign: str
    values: tuple[str, ...]

    @property
    def is_ordering(self) -> bool:
        return self.sign in _ORDERINGS

    @property
    def is_of_dates(self) -> bool:
        if self.column == "subject" or (self.column == "session" and not self.is_ordering):
            return False
        return all(x == HIDDEN_DATE or (readings(x) and as_number(x) is None) for x in self.values)

    def holds_on(self, day: date | None) -> bool:
        """A missing date passes `!=`, and fails the rest."""
        dates = list(read_dates(self.values, "cohort.filter").values())
        if self.is_ordering:
            return day is not None and _ORDERINGS[self.sign](day, dates[0])
        return (day in dates) == (self.sign == "=")

    def holds_for(self, number: float | None) -> bool:
        """Whether an ordering holds. It does not for a missing number."""
        return number is not None and _ORDERINGS[self.sign](number, float(self.values[0]))


def parse_condition(text: str) -> Condition:
    if not (match := _FORM.fullmatch(text.strip())):
        raise ValueError(
            f"cannot read the condition {text!r}: write a column, one of = != < <= > >=, "
            "and a value, as in `age >= 60` or `site = Turin | Milan`"
        )
    column, sign, rest = match.groups()
    values = tuple(value.strip().strip("'\"") for value in rest.split("|"))
    condition = Condition(column.strip().lower(), "=" if sign == "==" else sign, values)
    is_comparable = condition.is_of_dates or as_number(values[0]) is not None
    if condition.is_ordering and (len(values) > 1 or not is_comparable):
        raise ValueError(f"in the condition {text!r}, {sign} needs one number or date on its right")
    return condition


def without_dates(text: str) -> str:
    condition = parse_condition(text)
    return f"{condition.column} {condition.sign} {HIDDEN_DATE}" if condition.is_of_dates else text
