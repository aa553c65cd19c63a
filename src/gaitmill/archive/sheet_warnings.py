"""Signs that the sheets or the file names do not say what was meant."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from gaitmill.archive.body import unusable_lengths
from gaitmill.archive.roster import Covariate, SheetEntry
from gaitmill.formats.sheets.sheet import Sheet
from gaitmill.layouts.sources import Source
from gaitmill.phrases import ours
from gaitmill.signals import Finding

_Covariates = Mapping[tuple[str, str], Mapping[str, Covariate]]

_NUMBER_AND_UNIT = re.compile(r"[<>~]? ?[-+]?\d+([.,]\d+)? ?[^\d\s]+")
_FEWEST_VALUES_OF_A_SCALE = 4
_WORDS_AND_NUMBERS = re.compile(r"[^\W\d_]+|\d+")


def shared_by_layouts(
    sources: Sequence[Source], rows: Mapping[str, SheetEntry]
) -> Iterator[Finding]:
    """Two data sets may well both have a subject `11`."""
    origins = defaultdict(set)
    for source in sources:
        row = rows.get(source.recording)
        if "subject" in source.named and not (row and row.subject):
            origins[source.named["subject"]].add(source.named_by)
    if shared := sorted(subject for subject, found in origins.items() if len(found) > 1):
        yield Finding("subject_shared", {"subjects": shared})


def similar_subjects(subjects: Iterable[str]) -> Iterator[Finding]:
    """`P001`, `p001` and `P-1` count as three people."""
    spellings = defaultdict(list)
    for subject in sorted(subjects):
        parts = _WORDS_AND_NUMBERS.findall(subject.casefold())
        spellings[tuple(part.lstrip("0") for part in parts)].append(subject)
    if alike := [name for names in spellings.values() if len(names) > 1 for name in names]:
        yield Finding("similar_subjects", {"subjects": alike})


def words_among_numbers(covariates: _Covariates) -> Iterator[Finding]:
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
    for name, held in sorted(words.items()):
        if numbers[name] >= len(held) or len(with_units[name]) >= _FEWEST_VALUES_OF_A_SCALE:
            about = {"column": name, "n": len(held), "subjects": sorted(set(held))}
            yield Finding("covariate_not_number", about)


def impossible_lengths(covariates: _Covariates) -> Iterator[Finding]:
    affected = defaultdict(set)
    for (subject, _), values in covariates.items():
        for name in unusable_lengths(values):
            affected[name].add(subject)
    for name, held in sorted(affected.items()):
        yield Finding(
            "length_impossible", {"column": name, "n": len(held), "subjects": sorted(held)}
        )


def guessed_code_pages(sheets: Iterable[Sheet]) -> Iterator[Finding]:
    for sheet in sheets:
        cells = (*sheet.columns, *(cell for row in sheet.rows for cell in row.values() if cell))
        example = next((cell for cell in cells if not cell.isascii()), "")
        about = {"sheet": sheet.path.name, "encoding": ours(str(sheet.code_page))}
        yield Finding("code_page_guessed", {**about, "example": example})
