"""Signs that the sheets or the file names do not say what was meant."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping

from gaitmill.archive.covariates import columns_of
from gaitmill.archive.identity import Place
from gaitmill.archive.roster import Covariate
from gaitmill.formats.sheets.sheet import Sheet
from gaitmill.phrases import ours
from gaitmill.signals import Finding

_Covariates = Mapping[Place, Mapping[str, Covariate]]

KEY_COLUMNS = ("path", "subject", "session", "group", "study_group")
_NUMBER_AND_UNIT = re.compile(r"[<>~]? ?[-+]?\d+([.,]\d+)? ?[^\d\s]+")
_MAY_BE_NEGATIVE = re.compile(r"\([\d.,]+\)|[\d.,]+-")  # or an estimate, or a muscle's grade
_FEWEST_VALUES_OF_A_SCALE = 4


def words_among_numbers(covariates: _Covariates) -> Iterator[Finding]:
    """An age of `> 89` or `72 y` would drop out of filters and correlations unseen."""
    for name, cells in columns_of(covariates).items():
        words = {at: cell.value for at, cell in cells.items() if cell.number is None}
        with_units = set(filter(_NUMBER_AND_UNIT.fullmatch, words.values()))
        are_signed = 0 < len(words) < len(cells) and all(
            map(_MAY_BE_NEGATIVE.fullmatch, words.values())
        )
        is_scale = len(with_units) >= _FEWEST_VALUES_OF_A_SCALE
        if 0 < 2 * len(words) <= len(cells) or is_scale or are_signed:
            about = {"column": name, "n": len(words), "subjects": sorted({at[0] for at in words})}
            yield Finding("covariate_not_number", about)


def guessed_code_pages(sheets: Iterable[Sheet], harmless: Collection[str]) -> Iterator[Finding]:
    """Only the `harmless` columns are quoted, and a guess matters for no others."""
    for sheet in sheets:
        keys = {sheet.find(name) for name in KEY_COLUMNS}
        shown = [name for name in sheet.columns if name in keys or name.lower() in harmless]
        cells = (*sheet.columns, *(row[name] or "" for row in sheet.rows for name in shown))
        if example := next((cell for cell in cells if not cell.isascii()), ""):
            about = {"sheet": sheet.path.name, "encoding": ours(str(sheet.code_page))}
            yield Finding("code_page_guessed", {**about, "example": example})
