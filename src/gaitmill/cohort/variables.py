"""The sheets' columns with one value for each subject: numbers, or categories."""

import math
import re
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from gaitmill.cohort.names import natural
from gaitmill.cohort.params import CohortParams
from gaitmill.cohort.selection import Covariate
from gaitmill.signals import Floats

IDENTIFIER = re.compile(r"(^|[^a-z])(id|no|nr|code|mrn)$|num(ber)?$")

_Cell = tuple[str, str, str, float | None]  # subject, session, as written, as a number


@dataclass(frozen=True)
class Variable:
    name: str
    values: Floats  # for each subject a number, or a place in `levels`; NaN where there is none
    levels: tuple[str, ...] = ()


class Sheets:
    def __init__(
        self, covariates: Sequence[Covariate], subjects: Sequence[str], params: CohortParams
    ) -> None:
        self._subjects = subjects
        self._labelled = {name.lower() for name in params.labels}
        self.columns: dict[str, list[_Cell]] = defaultdict(list)
        for subject, session, name, text, number in covariates:
            if text:
                self.columns[name].append((subject, session, text, number))

    def is_fixed(self, name: str) -> bool:
        """Whether it is the same in all the sessions of each subject."""
        cells = {(subject, text) for subject, _, text, _ in self.columns[name]}
        return len(cells) == len({subject for subject, _ in cells})

    def variable(self, name: str, sessions: Collection[tuple[str, str]]) -> Variable:
        """Over these sessions of the subjects: a number's mean, or a category that all share."""
        cells = self.columns[name]
        numbers = [number for *_, number in cells if number is not None]
        # Two numbers, or numbers that have labels, are codes.
        are_codes = len(set(numbers)) == 2 or name in self._labelled
        is_numeric = 2 * len(numbers) > len(cells)
        level_of = _levels(cells, is_numeric) if are_codes or not is_numeric else {}
        levels = sorted(set(level_of.values()), key=natural)
        place = {level: float(i) for i, level in enumerate(levels)}
        found = defaultdict(list)
        for subject, session, text, number in cells:
            if (subject, session) not in sessions:
                continue
            if text in level_of:
                found[subject].append(place[level_of[text]])
            elif not levels and number is not None:
                found[subject].append(number)
        value_of = {
            subject: min(own) if min(own) == max(own) else math.fsum(own) / len(own)
            for subject, own in found.items()
            if min(own) == max(own) or not levels
        }
        values = np.array([value_of.get(subject, np.nan) for subject in self._subjects], float)
        return Variable(name, values, tuple(levels))


def _levels(cells: Sequence[_Cell], is_numeric: bool) -> Mapping[str, str]:
    """Each text's category: `F` and `f` are one, as are `1` and `1.0`."""
    spellings = defaultdict(set)
    for text, number in {cell[2:] for cell in cells}:
        if number is not None or not is_numeric:
            spellings[text.casefold() if number is None else number].add(text)
    return {text: min(texts) for texts in spellings.values() for text in texts}
