"""What kind of thing a sheet's column holds. With pseudonyms, only some kinds are shared."""

import re
from collections import defaultdict
from collections.abc import Mapping
from enum import Enum

from gaitmill.archive.identity import Place
from gaitmill.archive.roster import Covariate
from gaitmill.archive.words import has

Cells = Mapping[Place, Covariate]

MOST_CATEGORIES = 12
_LONGEST_CATEGORY = 40
_POSTCODE_DIGITS = 5  # Whole numbers that all have this many digits, or any with more, are codes.

# Headers of codes and paths, which may happen to look like data.
_CODE_OR_PATH = re.compile(
    r"(^|[^a-z])(id|path|file|filename)($|[^a-z])|(^|[^a-z])(nr|no|num|number|code)\.?$|nummer"
    r"|^(patient|subject|participant)$|(subj|subject|participant|study|file)(id|no|nr|num|path)"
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
    if _CODE_OR_PATH.search(name) or has(name, "comment"):
        return Kind.IDENTIFYING
    numbers = {at: cell for at, cell in cells.items() if cell.number is not None}
    if 2 * len(numbers) > len(cells):
        are_codes = not has(name, "measure") and _are_codes(numbers)
        return Kind.IDENTIFYING if are_codes else Kind.NUMBERS
    holders = holders_of(cells)
    if len(holders) > MOST_CATEGORIES or not all(map(is_label, holders)):
        return Kind.IDENTIFYING
    are_shared = 2 * len(holders) <= len({subject for subject, *_ in cells})
    return Kind.CATEGORIES if are_shared or has(name, "clinical", "staff") else Kind.IDENTIFYING


def holders_of(cells: Cells) -> dict[str, set[str]]:
    """The subjects who have each value."""
    holders = defaultdict(set)
    for (subject, *_), cell in cells.items():
        holders[cell.value].add(subject)
    return holders


def as_typed(cell: Covariate) -> str:
    """Without the `.0` that pandas gives whole numbers in a column with a gap."""
    is_whole = cell.number is not None and cell.number % 1 == 0
    return f"{cell.number:.0f}" if is_whole and not cell.value.isdecimal() else cell.value


def is_label(text: str) -> bool:
    """Short, and no date, long number, address or path."""
    return len(text) <= _LONGEST_CATEGORY and not _DATE_OR_CODE.search(text)


def _are_codes(cells: Cells) -> bool:
    digits = [re.sub(r"[ -]", "", as_typed(cell)) for cell in cells.values()]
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
