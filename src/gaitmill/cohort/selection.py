"""Which sessions the filter leaves out, by the cells of their columns."""

from collections.abc import Iterable, Sequence

from gaitmill.archive.affected_side import is_side_column, side_named
from gaitmill.cohort import names
from gaitmill.cohort.basis import Key
from gaitmill.cohort.filters import Condition, as_number, parse_condition
from gaitmill.cohort.params import CohortParams
from gaitmill.cohort.timeline import Timeline
from gaitmill.cohort.visits import Recorded, window_of
from gaitmill.errors import UsageError

Covariate = tuple[str, str, str, str, float | None]  # subject, session, name, value, number
_Cells = dict[Key, tuple[str, float | None]]  # as written, and as a number


def left_out(
    given: Sequence[Recorded],
    covariates: Sequence[Covariate],
    params: CohortParams,
    timeline: Timeline,
) -> dict[Key, str]:
    """Each session that the filter leaves out, with the first condition that it fails."""
    keys, filtered_by = {one.key for one in given}, dict[Key, str]()
    for place, text in reversed(list(enumerate(params.filter))):
        if (condition := parse_condition(text)).is_of_dates:
            failing = set(timeline.failing[place])
        else:
            cells = cells_of(covariates, condition.column, given, timeline)
            failing = keys - _passing(condition, cells, keys)
        filtered_by |= dict.fromkeys(failing, text)
    return filtered_by


def cells_of(
    covariates: Sequence[Covariate], column: str, given: Sequence[Recorded], timeline: Timeline
) -> _Cells:
    column = column.lower()
    if column in names.OWN_COLUMNS:
        texts = {
            one.key: {
                "subject": one.subject,
                "session": window_of(one.day, timeline) or one.session,
            }.get(column, one.group)
            for one in given
        }
        return {key: (text, as_number(text)) for key, text in texts.items() if text is not None}
    return {
        (subject, session): (text, number)
        for subject, session, name, text, number in covariates
        if name == column and text
    }


def _passing(condition: Condition, cells: _Cells, keys: Iterable[Key]) -> set[Key]:
    if condition.is_ordering:
        if all(number is None for _, number in cells.values()):
            raise UsageError(
                f"cohort.filter: {condition.column!r} holds no numbers, so use = or != with it."
                " To compare dates, write one as 2019-03-25."
            )
        return {key for key, (_, number) in cells.items() if condition.holds_for(number)}
    known, kind = {text for text, _ in cells.values()}, f"value of {condition.column!r}"
    wanted = set()
    for value in condition.values:
        value = (is_side_column(condition.column) and side_named(value)) or value
        # A misspelt value would otherwise keep everyone, or no one, in silence.
        # Subjects `7` and `007` are two people, whereas `F` and `f` are one sex.
        alike = names.matching if condition.column.lower() in names.OWN_COLUMNS else names.spellings
        wanted.update(alike(value, known) or [names.resolve("filter", value, known, kind)])
    equal = {key for key, (text, _) in cells.items() if text in wanted}
    return equal if condition.sign == "=" else set(keys) - equal
