"""Who counts where: the groups, the filter, and the sessions that stand for a subject."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from gaitmill.cohort import names
from gaitmill.cohort.conditions import Condition, as_number, parse_condition
from gaitmill.cohort.params import CohortParams
from gaitmill.errors import UsageError

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

# Beyond these, contrasts would be too many to read or to correct for. The largest are kept.
MOST_GROUPS = 20
MOST_SESSIONS = 12

_Key = tuple[str, str]  # subject, session
Covariate = tuple[str, str, str, str, float | None]  # subject, session, name, value, number
_Cells = dict[_Key, tuple[str, float | None]]  # as written, and as a number

# A subject whose recordings all failed is still a member, and counts as missing.
_SESSIONS = """
    SELECT subject, session, min(study_group)
    FROM (SELECT subject, session, study_group FROM subject_metrics
          UNION SELECT subject, session, study_group FROM recordings)
    WHERE subject IS NOT NULL AND session IS NOT NULL
    GROUP BY ALL ORDER BY subject, session
"""


@dataclass(frozen=True)
class Member:
    """A row of `cohort_members`."""

    subject: str
    session: str
    study_group: str | None
    session_rank: int
    filtered_by: str | None
    represents_subject: bool
    subject_group: str | None


@dataclass(frozen=True)
class Design:
    members: tuple[Member, ...]
    groups: tuple[str, ...]  # those that are compared, the reference first
    sessions: tuple[str, ...]  # those that are summarised and compared, in order
    covariates: Sequence[Covariate] = ()

    @property
    def included(self) -> list[Member]:
        return [member for member in self.members if member.filtered_by is None]


def read_design(db: "DuckDBPyConnection", params: CohortParams) -> Design:
    given = {(subject, session): group for subject, session, group in db.sql(_SESSIONS).fetchall()}
    covariates = db.sql("SELECT subject, session, name, value, number FROM covariates").fetchall()
    return make_design(given, covariates, params)


def make_design(
    given: dict[_Key, str | None], covariates: Sequence[Covariate], params: CohortParams
) -> Design:
    """From each session's group, and the rows of `covariates`. A name that fits none is refused."""
    all_sessions = {session for _, session in given}
    names.check_params(
        params,
        covariates={name for _, _, name, _, _ in covariates},
        numbers={name for _, _, name, _, number in covariates if number is not None},
        groups={group for group in given.values() if group is not None},
        sessions=all_sessions,
    )
    filtered_by: dict[_Key, str] = {}
    for text in reversed(params.filter):
        condition = parse_condition(text)
        passing = _passing(condition, _cells(covariates, condition.column, given), given)
        filtered_by.update({key: text for key in given if key not in passing})
    kept = [key for key in given if key not in filtered_by]
    chosen = params.session and names.resolve("session", params.session, all_sessions, "session")
    representing = {key for key in kept if not chosen or key[1] == chosen}

    group_of = {key: text for key, (text, _) in _cells(covariates, params.group_by, given).items()}
    sole_group = _sole_groups(kept, group_of) | _sole_groups(representing, group_of)
    rank = {one: i for i, one in enumerate(names.ordered_sessions(all_sessions, params), 1)}
    members = tuple(
        Member(
            *key,
            group_of.get(key, sole_group.get(key[0])),
            rank[key[1]],
            filtered_by.get(key),
            key in representing,
            sole_group.get(key[0]),
        )
        for key in given
    )
    sizes = Counter(group for _, group in {(k[0], group_of[k]) for k in kept if k in group_of})
    groups = names.ordered_groups(sizes, params)
    attendance = Counter(session for _, session in kept)
    return Design(
        members,
        _first_and_largest(groups, sizes, MOST_GROUPS),
        _first_and_largest(sorted(attendance, key=rank.__getitem__), attendance, MOST_SESSIONS),
        covariates,
    )


def _cells(covariates: Sequence[Covariate], column: str, given: dict[_Key, str | None]) -> _Cells:
    column = column.lower()
    if column in names.OWN_COLUMNS:
        place = {"subject": 0, "session": 1}.get(column, 2)
        texts = {key: (*key, group)[place] for key, group in given.items()}
        return {key: (text, as_number(text)) for key, text in texts.items() if text is not None}
    return {
        (subject, session): (text, number)
        for subject, session, name, text, number in covariates
        if name == column and text
    }


def _passing(condition: Condition, cells: _Cells, keys: Iterable[_Key]) -> set[_Key]:
    if condition.is_ordering:
        if all(number is None for _, number in cells.values()):
            raise UsageError(
                f"cohort.filter: {condition.column!r} holds no numbers, so use = or != with it."
            )
        return {key for key, (_, number) in cells.items() if condition.holds_for(number)}
    known, kind = {text for text, _ in cells.values()}, f"value of {condition.column!r}"
    wanted = set()
    for value in condition.values:
        # A misspelt value would otherwise keep everyone, or no one, in silence.
        # Subjects `7` and `007` are two people, whereas `F` and `f` are one sex.
        alike = names.matching if condition.column.lower() in names.OWN_COLUMNS else names.spellings
        wanted.update(alike(value, known) or [names.resolve("filter", value, known, kind)])
    equal = {key for key, (text, _) in cells.items() if text in wanted}
    return equal if condition.sign == "=" else set(keys) - equal


def _sole_groups(keys: Iterable[_Key], group_of: dict[_Key, str]) -> dict[str, str | None]:
    """Each subject's group; None for one whose sessions are in several, lest they count twice."""
    groups = defaultdict(set)
    for key in keys:
        if key in group_of:
            groups[key[0]].add(group_of[key])
    return {subject: found.pop() if len(found) == 1 else None for subject, found in groups.items()}


def _first_and_largest(ordered: list[str], sizes: Counter[str], most: int) -> tuple[str, ...]:
    largest = set(sorted(ordered[1:], key=lambda name: -sizes[name])[: most - 1])
    return tuple(name for i, name in enumerate(ordered) if i == 0 or name in largest)
