"""Who counts where: the groups, the filter, and the sessions that stand for a subject."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import cache, partial
from typing import TYPE_CHECKING

from gaitmill.cohort import names
from gaitmill.cohort.basis import Basis, Key, shared_sessions
from gaitmill.cohort.conditions import Condition, as_number, parse_condition
from gaitmill.cohort.metrics import metrics
from gaitmill.cohort.params import CohortParams
from gaitmill.errors import UsageError

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

# Beyond these, contrasts would be too many to read or to correct for. The largest are kept.
MOST_GROUPS = 20
MOST_SESSIONS = 12

Covariate = tuple[str, str, str, str, float | None]  # subject, session, name, value, number
_Cells = dict[Key, tuple[str, float | None]]  # as written, and as a number

_SESSIONS = """
    SELECT subject, session, min(study_group)
    FROM recordings WHERE subject IS NOT NULL AND session IS NOT NULL
    GROUP BY ALL ORDER BY subject, session
"""
_MEASURED = """
    SELECT subject, session FROM subject_metrics WHERE coalesce({}) IS NOT NULL
    INTERSECT SELECT subject, session FROM recordings WHERE status = 'ok' AND copy_of IS NULL
"""
_UNNAMED = """
    SELECT subject FROM recordings GROUP BY subject HAVING bool_and(subject_from = 'file_name')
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
    is_named: bool


@dataclass(frozen=True)
class Design:
    members: tuple[Member, ...]
    groups: tuple[str, ...]  # those that are compared, the reference first
    sessions: tuple[str, ...]  # those that are summarised and compared, in order
    basis: Basis
    share: Callable[[frozenset[Key]], Basis]  # those of some sessions that the groups share
    covariates: Sequence[Covariate]

    @property
    def included(self) -> list[Member]:
        return [member for member in self.members if member.filtered_by is None]


def read_design(db: "DuckDBPyConnection", params: CohortParams, dated: Collection[str]) -> Design:
    given = {(subject, session): group for subject, session, group in db.sql(_SESSIONS).fetchall()}
    covariates = db.sql("SELECT subject, session, name, value, number FROM covariates").fetchall()
    # Cycles are counted even where there are none, so a count is no measure.
    own = (m for m in metrics().values() if m.type == "float" or m.analysis == "own")
    measures = ", ".join(f'"{m.name}"::DOUBLE' for m in own if m.only != "sheet")
    failed = given.keys() - db.sql(_MEASURED.format(measures)).fetchall()
    unnamed = {subject for (subject,) in db.sql(_UNNAMED).fetchall()}
    return make_design(given, covariates, params, failed, unnamed, dated)


def make_design(
    given: dict[Key, str | None],
    covariates: Sequence[Covariate],
    params: CohortParams,
    failed: Collection[Key] = (),
    unnamed: Collection[str] = (),
    dated: Collection[str] = (),
) -> Design:
    """From each session's group, and the rows of `covariates`. A name that fits none is refused.

    The config may name a session that `failed`, which gave no number, but it is no member.
    """
    all_sessions = {session for _, session in given}
    names.check_params(
        params,
        covariates={name for _, _, name, _, _ in covariates},
        numbers={name for _, _, name, _, number in covariates if number is not None},
        groups={group for group in given.values() if group is not None},
        sessions=all_sessions,
    )
    filtered_by: dict[Key, str] = {}
    for text in reversed(params.filter):
        condition = parse_condition(text)
        passing = _passing(condition, _cells(covariates, condition.column, given), given)
        filtered_by.update({key: text for key in given if key not in passing})
    ordered = names.ordered_sessions(all_sessions, params)
    present = {key[1] for key in given if key not in failed}
    rank = {one: i for i, one in enumerate((one for one in ordered if one in present), 1)}
    group_of = {key: text for key, (text, _) in _cells(covariates, params.group_by, given).items()}
    known_groups = {group for key, group in group_of.items() if key not in filtered_by}
    if params.reference_group is not None and known_groups:
        names.resolve("reference_group", params.reference_group, known_groups, "group")

    kept = [key for key in given if key not in filtered_by and key not in failed]
    kept.sort(key=lambda key: rank[key[1]])
    chosen = params.session and names.resolve("session", params.session, all_sessions, "session")
    wanted = frozenset(key for key in kept if not chosen or key[1] == chosen)
    sole_group = _sole_groups(kept, group_of) | _sole_groups(wanted, group_of)
    share: Callable[[frozenset[Key]], Basis] = Basis
    if not chosen and params.group_by.lower() != "session":
        share = cache(partial(shared_sessions, kept, sole_group, dated, params.min_subjects))
    basis = share(wanted)
    members = tuple(
        Member(
            *key,
            group_of.get(key, sole_group.get(key[0])),
            rank[key[1]],
            filtered_by.get(key),
            key in basis.sessions,
            sole_group.get(key[0]),
            key[0] not in unnamed,
        )
        for key in given
        if key not in failed
    )
    sizes = Counter(group for _, group in {(k[0], group_of[k]) for k in kept if k in group_of})
    groups = names.ordered_groups(sizes, params)
    attendance = Counter(session for _, session in kept)
    return Design(
        members,
        _first_and_largest(groups, sizes, MOST_GROUPS),
        _first_and_largest(sorted(attendance, key=rank.__getitem__), attendance, MOST_SESSIONS),
        basis,
        share,
        [row for row in covariates if row[:2] in given and row[:2] not in failed],
    )


def _cells(covariates: Sequence[Covariate], column: str, given: dict[Key, str | None]) -> _Cells:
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


def _passing(condition: Condition, cells: _Cells, keys: Iterable[Key]) -> set[Key]:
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


def _sole_groups(keys: Iterable[Key], group_of: dict[Key, str]) -> dict[str, str | None]:
    """Each subject's group; None for one whose sessions are in several, lest they count twice."""
    groups = defaultdict(set)
    for key in keys:
        if key in group_of:
            groups[key[0]].add(group_of[key])
    return {subject: found.pop() if len(found) == 1 else None for subject, found in groups.items()}


def _first_and_largest(ordered: list[str], sizes: Counter[str], most: int) -> tuple[str, ...]:
    largest = set(sorted(ordered[1:], key=lambda name: -sizes[name])[: most - 1])
    return tuple(name for i, name in enumerate(ordered) if i == 0 or name in largest)
