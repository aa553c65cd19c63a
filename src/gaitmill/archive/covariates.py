"""What kind of thing a sheet's column holds. With pseudonyms, only some kinds are shared."""

import re
from collections import defaultdict
from collections.abc import Mapping
from enum import Enum

from gaitmill.archive.identity import Place
from gaitmill.archive.roster import Covariate

Cells = Mapping[Place, Covariate]

MOST_CATEGORIES = 12
_LONGEST_CATEGORY = 40
_POSTCODE_DIGITS = 5  # Whole numbers that all have this many digits, or any with more, are codes.

# A second line of defence, for a list of names or a code that happens to look like data.
_IDENTIFYING_NAME = re.compile(
    r"name|naam|nazwisko|cognom|apellido|birth|geburt|geboorte|nascita|naissance|nacimiento|address"
    r"|adres|phone|telefon|mail|postcode|postal|subjnum|initials|comment|remark|nummer|insurance"
    r"|(^|[^a-z])(id|dob|born|mrn|nhs|ssn|bsn|zip|plz|nom|nome|nombre|prenom|notes?|path|file)"
    r"($|[^a-z])"
    r"|(^|[^a-z])(nr|no|num|number|code)\.?$"
    r"|^(patient|subject|participant)$"
    r"|(patient|subject|participant|record|study|case|hospital|file|nhs)(id|no|nr|num|path)"
)
# Categories even in a cohort so small that no two people share a value.
_USUAL_CATEGORY = re.compile(
    r"(.* |.*_)?(sex|gender|side|site|centre|center|diagnosis|pathology|aid|medication|condition"
    r"|arm|cohort|footwear|orthosis|gmfcs|task|speed)"
)
_DATE_OR_CODE = re.compile(
    r"\d{1,4}[-./_ ]\d{1,2}[-./_ ]\d{1,4}|\d{5,}|\d{1,2}[-. ]?[a-z]{3,9}[-., ]*\d{4}"
    r"|[a-z]{3,9}\.? \d{1,2},? \d{4}|\d{4}[-/]\d\d\b|\b\d\d?[-/]\d{4}|@"
    r"|\\|^~?/|^\w:/|\w\.(?-i:[a-z][a-z0-9]{2,3})$",  # a path; `left/right` and `St.Luke` are none
    re.IGNORECASE,
)


class Kind(Enum):
    NUMBERS = "numbers"
    CATEGORIES = "categories"
    IDENTIFYING = "identifying"  # codes, dates, and text that is each person's own


def columns_of(covariates: Mapping[Place, Mapping[str, Covariate]]) -> dict[str, Cells]:
    columns: dict[str, dict[Place, Covariate]] = defaultdict(dict)
    for at, values in covariates.items():
        for name, cell in values.items():
            columns[name][at] = cell
    return dict(sorted(columns.items()))


def kind_of(name: str, cells: Cells) -> Kind:
    if has_identifying_name(name):
        return Kind.IDENTIFYING
    numbers = {at: cell for at, cell in cells.items() if cell.number is not None}
    if 2 * len(numbers) > len(cells):
        return Kind.IDENTIFYING if _are_codes(numbers) else Kind.NUMBERS
    holders = holders_of(cells)
    if len(holders) > MOST_CATEGORIES or not all(map(is_label, holders)):
        return Kind.IDENTIFYING
    are_shared = 2 * len(holders) <= len({subject for subject, *_ in cells})
    return Kind.CATEGORIES if are_shared or is_usual_category(name) else Kind.IDENTIFYING


def holders_of(cells: Cells) -> dict[str, set[str]]:
    """The subjects who have each value."""
    holders = defaultdict(set)
    for (subject, *_), cell in cells.items():
        holders[cell.value].add(subject)
    return holders


def has_identifying_name(name: str) -> bool:
    return _IDENTIFYING_NAME.search(name) is not None


def is_usual_category(name: str) -> bool:
    return _USUAL_CATEGORY.fullmatch(name) is not None


def is_label(text: str) -> bool:
    """Short, and no date, long number, address or path."""
    return len(text) <= _LONGEST_CATEGORY and not _DATE_OR_CODE.search(text)


def _are_codes(cells: Cells) -> bool:
    digits = [re.sub(r"[ -]", "", cell.value) for cell in cells.values()]
    if not all(text.isdecimal() for text in digits):
        return False
    lengths = {len(text) for text in digits}
    is_padded = any(len(text) > 2 and text.startswith("0") for text in digits)
    repeats_the_id = len({subject for subject, *_ in cells}) > 2 and all(
        re.sub(r"\D", "", subject).lstrip("0") == text.lstrip("0")
        for (subject, *_), text in zip(cells, digits, strict=True)
    )
    is_long = max(lengths) > _POSTCODE_DIGITS or lengths == {_POSTCODE_DIGITS}
    return is_padded or repeats_the_id or is_long
