"""What a reader is shown for the sheets' columns and their values."""

import re
from collections.abc import Mapping

from gaitmill.analyses.core.declared import Metric
from gaitmill.archive.sessions import ONLY_SESSION
from gaitmill.cohort import names
from gaitmill.cohort.metrics import metrics, of_the_sheets
from gaitmill.cohort.occasions import SEPARATOR
from gaitmill.cohort.params import CohortParams

# Columns of the public data sets, and abbreviations that are no words.
_USUAL = {
    "bmi": "BMI",
    "gmfcs": "GMFCS",
    "hoehnyahr": "Hoehn and Yahr stage",
    "mmse": "MMSE",
    "moca": "MoCA",
    "tuag": "Timed Up and Go",
    "tug": "Timed Up and Go",
    "updrs": "UPDRS",
    "updrsm": "UPDRS, motor part",
}
_UNITS = {"cm": "cm", "mm": "mm", "m": "m", "kg": "kg", "s": "s", "years": "years", "mps": "m/s"}


class Labels:
    def __init__(self, params: CohortParams) -> None:
        self._values = {_key(name): given for name, given in params.labels.items()}
        self._columns = {name.lower(): label for name, label in params.column_labels.items()}
        self._group_by = params.group_by

    def value(self, column: str, text: str) -> str:
        given: Mapping[str, str] = self._values.get(_key(column), {})
        found = names.matching(text, given)
        return given[found[0]] if found else text

    def group(self, group: str) -> str:
        return self.value(self._group_by, group)

    def session(self, session: str) -> str:
        """A label stands alone; a bare `01` would not be understood."""
        label = self.occasion(session)
        is_bare = label.partition(", ")[0] == session.partition(SEPARATOR)[0] or label == session
        return f"session {label}" if is_bare else label

    def occasion(self, name: str) -> str:
        """A session's label, with its condition's. That alone tells it from the only session."""
        session, _, condition = name.partition(SEPARATOR)
        parts = [self.value("session", session)] * (session != ONLY_SESSION or not condition)
        return ", ".join([*parts, *[self.value("condition", condition)] * bool(condition)])

    def column(self, name: str) -> str:
        if label := self._columns.get(name) or _USUAL.get(name):
            return label
        if name in metrics() and name not in of_the_sheets():
            return metrics()[name].label
        stem, _, unit = name.rpartition("_")
        words = f"{stem} ({_UNITS[unit]})" if stem and unit in _UNITS else name
        return capital(re.sub(r"(?<=\w)\(", " (", words.replace("_", " ")))


def sheet_metrics(params: CohortParams) -> list[Metric]:
    """What `cohort.metrics` names and no analysis declares is taken for a column of the sheets."""
    found = []
    for name in dict.fromkeys(
        name.lower() for name in params.metrics if name.lower() not in metrics()
    ):
        label, _, unit = Labels(params).column(name).removesuffix(")").partition(" (")
        found.append(Metric(name, label, unit or "from the sheet", only="sheet"))
    return found


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def in_sentence(label: str) -> str:
    """Without its first capital, unless it is a name or an abbreviation."""
    rest = label.partition(",")[0][1:]
    return label[:1].lower() + label[1:] if rest == rest.lower() else label


def _key(column: str) -> str:
    return "group" if column.lower() in names.GROUP_COLUMNS else column.lower()
