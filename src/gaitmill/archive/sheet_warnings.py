"""Signs that the sheets or the file names do not say what was meant."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping

from gaitmill.archive.roster import Covariate
from gaitmill.formats.sheets.sheet import Sheet
from gaitmill.phrases import ours
from gaitmill.signals import Finding

_Covariates = Mapping[tuple[str, str], Mapping[str, Covariate]]

_NUMBER_AND_UNIT = re.compile(r"[<>~]? ?[-+]?\d+([.,]\d+)? ?[^\d\s]+")
_FEWEST_VALUES_OF_A_SCALE = 4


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


def guessed_code_pages(sheets: Iterable[Sheet]) -> Iterator[Finding]:
    for sheet in sheets:
        cells = (*sheet.columns, *(cell for row in sheet.rows for cell in row.values() if cell))
        example = next((cell for cell in cells if not cell.isascii()), "")
        about = {"sheet": sheet.path.name, "encoding": ours(str(sheet.code_page))}
        yield Finding("code_page_guessed", {**about, "example": example})
