"""Which of the sheets' columns hold names, birth dates, addresses or record numbers.

A column is known by its header, or else by its values.
"""

import re
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import Enum
from functools import cached_property
from statistics import median, pstdev

from gaitmill.archive.body import body_of
from gaitmill.archive.covariates import Cells, as_typed, columns_of
from gaitmill.archive.dates import readings
from gaitmill.archive.identity import Place
from gaitmill.archive.roster import Covariate
from gaitmill.archive.sessions import is_date_column
from gaitmill.archive.words import has, is_only, words_of

LEFT_OUT = "(left out)"  # what a frozen study's sheets hold in such a column

_Covariates = Mapping[Place, Mapping[str, Covariate]]

_LONG_NUMBER = 6  # digits
_FEWEST_PEOPLE = 3  # to tell birth dates by the ages
_FEWEST_WITH_DAYS = 6  # the same for Excel's day numbers, which look like any count
_LONGEST_PARTICLE = 3  # letters, as in `numero del paziente`
_OWN_SHARE = 0.7  # Relatives share a surname, but most people's values differ.
_BEFORE_MOST_VISITS, _BEFORE_ANY_EVENT = 1995, 1970
_LAST_SHORT_YEAR = 39  # 10.01.40 is in 1940.
_EMAIL = re.compile(r"\S+@\S+\.\w+")
_POSTCODE = re.compile(r"[A-Z]{1,2}\d[A-Z\d]? \d[A-Z]{2}|[1-9]\d{3} ?[A-Z]{2}")  # British, Dutch
_CODE = re.compile(r"[+(]?[A-Za-z]{0,4}[A-Z\d ()/.-]+")
_MEASURED = re.compile(r"-?\d*\.\d+(E-?\d+)?|[\d.]{1,5} ?[-/] ?[\d.]{1,5}")  # such as 130/100
_WORD_OF_A_NAME = re.compile(r"[^\W\d_]+([-'’][^\W\d_]+)*")
_PARTICLES = re.compile(r"\b(van|von|de[nrl]?|d[aio]s?|della|te[nr]|l[ae]|el|al|bin|y)\b")
_YEAR, _MONTH, _DAY = r"(?P<year>(19|20)\d\d)", r"(0[1-9]|1[0-2])", r"(0[1-9]|[12]\d|3[01])"
_DATES = [
    re.compile(pattern + r"([ T]\d\d?:\d\d.*)?")
    for pattern in (
        rf"{_YEAR}([-./ ]\d\d?[-./ ]\d\d?|{_MONTH}{_DAY}|[-/]{_MONTH})?",
        rf"(\d\d?[-./ ]+(\d\d?|[^\W\d]+)[-./, ]+|[^\W\d]+\.? (\d\d?,? )?|\d\d?/){_YEAR}",
        rf"0?([1-9]|[12]\d|3[01]){_DAY}{_YEAR}",
        r"\d\d?[-./](\d\d?|[^\W\d]+)[-./](?P<year>\d\d)",
    )
]


class Detail(Enum):
    NAMES = "names"
    BIRTH_DATES = "birth dates"
    ADDRESSES = "addresses"  # with telephone numbers and email addresses
    RECORD_NUMBERS = "record numbers"
    UNKNOWN = "personal details"


@dataclass(frozen=True)
class Personal:
    kind: Detail
    is_certain: bool  # Its header says so.


def personal_columns(covariates: _Covariates) -> dict[str, Personal]:
    found = {}
    for header, cells in columns_of(covariates).items():
        column = _Column(header, cells)
        if kind := column.by_header():
            found[header] = Personal(kind, True)
        elif kind := column.by_values(covariates):
            found[header] = Personal(kind, False)
    return found


@dataclass(frozen=True)
class _Column:
    header: str
    cells: Cells

    def by_header(self) -> Detail | None:
        if self._texts.keys() == {LEFT_OUT}:
            return Detail.UNKNOWN
        if all(is_only(text, "answer") for text in self._texts):
            return None
        is_clinical = self._has("clinical")
        is_of_people = self._has("staff", "own_name") or not (is_clinical or self._has("thing"))
        # `nombre` is a name in Spanish, and a count in French.
        if self._has("name") and is_of_people and not self._most(str.isdecimal):
            return Detail.NAMES
        if self._has("birth") and (is_of_people or self._most(_is_date)):
            return Detail.BIRTH_DATES
        is_amount = self._has("measure") or self._most(_is_small)
        if self._has("address") and not is_amount:
            return Detail.ADDRESSES
        is_long = self._most(lambda text: _n_digits(text) > 3)
        is_plain = is_only(self.header, "record") or not (is_clinical or self._has("comment"))
        if self._has("record") and (is_long or is_plain):
            return Detail.RECORD_NUMBERS
        is_numbered = self._has("holder") and self._has("number")
        if is_numbered and not (is_clinical or self._has("measure")):
            # Short numbers may be answers, as under `patient reported no`.
            words = (word for word in words_of(self.header) if len(word) > _LONGEST_PARTICLE)
            says_no_more = all(is_only(word, "holder", "number") for word in words)
            is_code = is_long or (says_no_more and self._is_each_ones_own)
            return Detail.RECORD_NUMBERS if is_code else None
        if is_only(self.header, "holder_alone") and not is_amount:
            return Detail.UNKNOWN if is_long or self._is_each_ones_own else None
        return None

    def by_values(self, covariates: _Covariates) -> Detail | None:
        if self._has("comment", "measure", "clinical"):
            return None
        if self._most(_is_address):
            return Detail.ADDRESSES
        if self._most(lambda text: bool(_year_of(text) or _year_of_day(text))):
            return Detail.BIRTH_DATES if self._are_births(covariates) else None
        if self._has("event") or not self._is_each_ones_own:
            return None
        if self._most(_is_code):
            return Detail.RECORD_NUMBERS
        are_names = len(self._texts) > 1 and self._most(_is_name)
        return Detail.NAMES if are_names and not self._has("thing", "staff") else None

    def _are_births(self, covariates: _Covariates) -> bool:
        """They are if the ages make up for their differences, or if they are long ago."""
        if is_date_column(self.header) or len(self._texts) > self._n_people:
            return False
        are_days = self._most(lambda text: _year_of_day(text) is not None)
        year_of = _year_of_day if are_days else _year_of
        years = {at: year for at, cell in self.cells.items() if (year := year_of(as_typed(cell)))}
        ages = ((at, body_of(covariates[at]).age_years) for at in years)
        both = {at[0]: (years[at], years[at] + age) for at, age in ages if age is not None}
        if len(both) >= (_FEWEST_WITH_DAYS if are_days else _FEWEST_PEOPLE):
            born, seen = zip(*both.values(), strict=True)
            if max(2 * pstdev(seen), 1) < pstdev(born):
                return True
        long_ago = _BEFORE_ANY_EVENT if self._has("event") else _BEFORE_MOST_VISITS
        return not are_days and median(years.values()) < long_ago

    def _has(self, *lists: str) -> bool:
        return has(self.header, *lists)

    def _most(self, fits: Callable[[str], bool]) -> bool:
        return 2 * sum(n for text, n in self._texts.items() if fits(text)) > len(self.cells)

    @cached_property
    def _texts(self) -> Counter[str]:
        return Counter(map(as_typed, self.cells.values()))

    @cached_property
    def _n_people(self) -> int:
        return len({subject for subject, *_ in self.cells})

    @property
    def _is_each_ones_own(self) -> bool:
        return len(self._texts) >= _OWN_SHARE * self._n_people


def _n_digits(text: str) -> int:
    return sum(map(str.isdecimal, text))


def _is_small(text: str) -> bool:
    return re.fullmatch(r"-?\d{1,3}([.,]\d+)?", text) is not None


def _is_code(text: str) -> bool:
    """Such as `44710029`, `H-4471002` or `+39 011 555 0199`."""
    is_long = _n_digits(text) >= _LONG_NUMBER
    return is_long and bool(_CODE.fullmatch(text)) and not _MEASURED.fullmatch(text)


def _is_address(text: str) -> bool:
    is_street = " " in text and _n_digits(text) > 0 and has(text, "street")
    return is_street or bool(_EMAIL.search(text) or _POSTCODE.fullmatch(text))


def _is_date(text: str) -> bool:
    """More than a year alone, which may be a weight in grams."""
    return len(text) > 4 and bool(_year_of(text) or readings(text))


def _year_of_day(text: str) -> int | None:
    """Of a date that Excel has turned into a number of five digits."""
    is_day = len(text) == 5 and text.isdecimal()
    return next((day.year for day in readings(text).values()), None) if is_day else None


def _is_name(text: str) -> bool:
    """One to four words with capitals, none of them a clinical word."""
    parts = re.split(r"[\s,.]+", _PARTICLES.sub("", text).strip(" ,."))
    if len(parts) > 4 or not all(_WORD_OF_A_NAME.fullmatch(p) and p[0].isupper() for p in parts):
        return False
    is_abbreviation = text.isupper() and len(text) <= 4
    words = (word for word in words_of(text) if len(word) > 1)
    return not is_abbreviation and not any(is_only(w, "plain", "answer", "clinical") for w in words)


def _year_of(text: str) -> int | None:
    if not (found := next(filter(None, (date.fullmatch(text) for date in _DATES)), None)):
        return None
    year = int(found["year"])
    return year if year > 99 else year + (2000 if year <= _LAST_SHORT_YEAR else 1900)
