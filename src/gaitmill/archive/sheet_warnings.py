"""Signs that the sheets or the file names do not say what was meant."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from gaitmill.archive.body import unusable_lengths
from gaitmill.archive.roster import Covariate, SheetEntry
from gaitmill.formats.sheets.sheet import Sheet
from gaitmill.layouts.sources import Source

_EXAMPLES = 5
_NUMBER_AND_UNIT = re.compile(r"[<>~]? ?[-+]?\d+([.,]\d+)? ?[^\d\s]+")
_FEWEST_VALUES_OF_A_SCALE = 4
_WORDS_AND_NUMBERS = re.compile(r"[^\W\d_]+|\d+")


@dataclass(frozen=True)
class SheetWarning:
    code: str
    message: str
    paths: Sequence[str] = ()
    subjects: Sequence[str] = ()


def some(names: Iterable[str]) -> list[str]:
    return sorted(names)[:_EXAMPLES]


def shared_by_layouts(
    sources: Sequence[Source], rows: Mapping[str, SheetEntry]
) -> list[SheetWarning]:
    """Two data sets may well both have a subject `11`."""
    origins = defaultdict(set)
    for source in sources:
        row = rows.get(source.recording)
        if "subject" in source.named and not (row and row.subject):
            origins[source.named["subject"]].add(source.named_by)
    if not (shared := [subject for subject, found in origins.items() if len(found) > 1]):
        return []
    message = (
        f"{len(shared)} subject IDs come from the file names of more than one layout, and each is"
        " taken for one person. If they are not, give them IDs in a recordings sheet"
    )
    return [SheetWarning("subject_shared", message, subjects=some(shared))]


def similar_subjects(subjects: Iterable[str]) -> list[SheetWarning]:
    """`P001`, `p001` and `P-1` count as three people."""
    spellings = defaultdict(list)
    for subject in sorted(subjects):
        parts = _WORDS_AND_NUMBERS.findall(subject.casefold())
        spellings[tuple(part.lstrip("0") for part in parts)].append(subject)
    if not (alike := [name for names in spellings.values() if len(names) > 1 for name in names]):
        return []
    message = (
        f"{len(alike)} subject IDs differ from another only in case, leading zeros or punctuation,"
        " and each counts as a person. Where they are one, spell them alike in a recordings sheet"
    )
    return [SheetWarning("similar_subjects", message, subjects=alike[:_EXAMPLES])]


def words_among_numbers(
    covariates: Mapping[tuple[str, str], Mapping[str, Covariate]],
) -> list[SheetWarning]:
    """An age of `> 89` or `72 y` would drop out of filters and correlations unseen."""
    numbers: Counter[str] = Counter()
    words = defaultdict(list)
    with_units = defaultdict(set)
    for (subject, _), values in covariates.items():
        for name, value in values.items():
            if value.number is None:
                words[name].append(subject)
                if _NUMBER_AND_UNIT.fullmatch(value.value):
                    with_units[name].add(value.value)
            else:
                numbers[name] += 1
    return [
        SheetWarning(
            "covariate_not_number",
            f"The column `{name}` holds numbers, but other text for {len(subjects)} sessions, which"
            " correlations and filters by size leave out. Write a number alone, or nothing",
            subjects=some(set(subjects)),
        )
        for name, subjects in sorted(words.items())
        if numbers[name] >= len(subjects) or len(with_units[name]) >= _FEWEST_VALUES_OF_A_SCALE
    ]


def impossible_lengths(
    covariates: Mapping[tuple[str, str], Mapping[str, Covariate]],
) -> list[SheetWarning]:
    affected = defaultdict(set)
    for (subject, _), values in covariates.items():
        for name in unusable_lengths(values):
            affected[name].add(subject)
    return [
        SheetWarning(
            "length_impossible",
            f"The column `{name}` fits nobody's size for {len(subjects)} subjects, so it is not"
            " used for them. End its name with the unit, as in `height_cm`, and check the numbers",
            subjects=some(subjects),
        )
        for name, subjects in sorted(affected.items())
    ]


def guessed_code_pages(sheets: Iterable[Sheet]) -> list[SheetWarning]:
    warnings = []
    for sheet in sheets:
        cells = (*sheet.columns, *(cell for row in sheet.rows for cell in row.values() if cell))
        example = next((cell for cell in cells if not cell.isascii()), "")
        message = (
            f"The sheet {sheet.path.name} does not say how its text is encoded. It was read as the"
            f" Windows code page {sheet.code_page}, which gives `{example}`. If that is garbled,"
            " save it as CSV UTF-8"
        )
        warnings.append(SheetWarning("code_page_guessed", message))
    return warnings
