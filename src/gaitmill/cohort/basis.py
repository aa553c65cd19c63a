"""The sessions that give each subject's one value, so that groups are compared in the same ones."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations

from gaitmill.cohort.labels import Labels
from gaitmill.cohort.occasions import SEPARATOR
from gaitmill.phrases import Phrase

Key = tuple[str, str]  # subject, session
Mix = Mapping[str, float]  # shares that sum to 1
_Visits = Mapping[str, Sequence[str]]  # by subject, the kind of each of their sessions

NOT_ALL_SHARED = "the sessions that groups share, or else each group's own"
_ANY = ""  # the kind of a session whose name does not say what was done in it
_SAME_MIX = 0.1
_MOST_NAMED = 4
_MONTH = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_DATE = re.compile(
    r"\d{1,4}([-./_ ])\d\d?\1\d{2,4}|(19|20)\d\d[-./_]?[01]\d|\d\d[-./_]?[01]\d[-./_]?(19|20)\d\d"
    rf"|{_MONTH}[-., ]*(\d\d?,? )?\d{{4}}|^(19|20)\d\d$|^\d{{5,6}}$",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Basis:
    sessions: frozenset[Key]
    unlike: frozenset[frozenset[str]] = frozenset()  # pairs of groups that share no session
    kinds: frozenset[str] = frozenset()  # of its sessions


def is_date(session: str) -> bool:
    return _DATE.search(session) is not None


def distance(one: Mix, other: Mix) -> float:
    """The share of one mix that would have to change to make the other."""
    return round(math.fsum(abs(one.get(k, 0) - other.get(k, 0)) for k in {*one, *other}) / 2, 9)


def mixes_differ(one: Mix, other: Mix, n: int, m: int) -> bool:
    """Whether that alone could move a rank test of n against m by over one standard error."""
    return distance(one, other) > max(_SAME_MIX, 2 * _rank_error(n, m))


def _rank_error(n: int, m: int) -> float:
    """The standard error of the share of pairs in which one group's subject is the higher."""
    return math.sqrt((n + m + 1) / (12 * n * m))


def mix_of(each: Iterable[Sequence[str]]) -> Mix:
    """From what each subject has. Every subject weighs the same."""
    parts, n = defaultdict(list), 0
    for own in filter(None, each):
        n += 1
        for kind in own:
            parts[kind].append(1 / len(own))
    return {kind: math.fsum(shares) / n for kind, shares in parts.items()}


def shared_sessions(
    recorded: Sequence[Key],
    group_of: Mapping[str, str | None],
    dated: Collection[str],
    least: int,
    among: frozenset[Key],
) -> Basis:
    """`recorded` are in the sessions' order. A group that lacks the shared ones keeps its own."""
    kind_of = _kinds(recorded, group_of, dated)
    keys = [key for key in recorded if key in among]
    groups: dict[str | None, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for subject, session in keys:
        groups[group_of.get(subject)][subject].append(kind_of[session])
    # A group whose sessions' names say nothing cannot be told to have done something else.
    telling = {
        group: visits
        for group, visits in groups.items()
        if group is not None and any(map(any, visits.values()))
    }
    large = [visits for visits in telling.values() if len(visits) >= least]
    voters = large if len(large) > 1 else list(telling.values())
    chosen = _chosen(list(dict.fromkeys(kind_of.values())), voters, least)
    sharing = {group for group, visits in groups.items() if _did(visits, chosen, least)}
    used = [k for k in keys if kind_of[k[1]] in chosen or group_of.get(k[0]) not in sharing]
    unlike = [
        (a, b)
        for a, b in combinations(telling, 2)
        if not {a, b} <= sharing
        and ({a, b} & sharing or _uneven([telling[a], telling[b]], {*kind_of.values()}))
    ]
    # Nor can it be told which of another group's several tasks it did.
    done = {(group_of.get(subject), kind_of[session]) for subject, session in recorded}
    tasks = Counter(group for group, kind in done if kind != _ANY)
    silent = [group for group in groups if group is not None and group not in telling]
    unlike += [(a, b) for a in silent for b in telling if tasks[b] > 1]
    kinds = frozenset(kind_of[session] for _, session in used)
    return Basis(frozenset(used), frozenset(map(frozenset, unlike)), kinds)


def _kinds(
    keys: Sequence[Key], group_of: Mapping[str, str | None], dated: Collection[str]
) -> dict[str, str]:
    """A name means something if it tells several people's visits apart, or half a group has it."""
    visits = Counter(subject for subject, _ in keys)
    sizes = Counter(map(group_of.get, visits))
    holders = defaultdict(list)
    for subject, session in keys:
        holders[session].append(subject)

    def has_meaning(session: str, subjects: Sequence[str]) -> bool:
        by_group = Counter(map(group_of.get, subjects))
        is_usual = any(2 * n >= sizes[group] for group, n in by_group.items())
        is_used = len(subjects) > 1 and (is_usual or any(visits[one] > 1 for one in subjects))
        return is_used and session not in dated

    return {one: one if has_meaning(one, subjects) else _ANY for one, subjects in holders.items()}


def _chosen(kinds: Sequence[str], groups: Sequence[_Visits], least: int) -> set[str]:
    """Those that the most groups did, less the rarest until they weigh the same in each."""
    doing = {kind: [each for each in groups if _did(each, {kind}, least)] for kind in kinds}

    def fullness(kind: str) -> tuple[int, bool, float]:
        shares = (_attending(each, {kind}) / len(each) for each in doing[kind])
        return len(doing[kind]), kind != _ANY, min(shares, default=0)

    ranked = sorted(kinds, key=fullness, reverse=True)
    if not ranked or len(sharing := doing[ranked[0]]) < 2:
        return set()
    chosen = [k for k in ranked if all(_attending(each, {k}) for each in sharing)]
    while _uneven(sharing, chosen):
        chosen.pop()
    return set(chosen)


def _attending(visits: _Visits, kinds: Collection[str]) -> int:
    return sum(any(kind in kinds for kind in own) for own in visits.values())


def _did(visits: _Visits, kinds: Collection[str], least: int) -> bool:
    """Enough of the group to test, or half of a small one."""
    return _attending(visits, kinds) >= min(least, len(visits) / 2)


def _uneven(groups: Sequence[_Visits], kinds: Collection[str]) -> bool:
    own = [[[k for k in each if k in kinds] for each in visits.values()] for visits in groups]
    sized = [(mix_of(each), sum(map(bool, each))) for each in own]
    # With one visit each, leaving a session out leaves people out, so a similar mix is enough.
    one_each = all(len(each) <= 1 for group in own for each in group)
    return any(
        mixes_differ(a, b, n, m) if one_each else distance(a, b) > min(_SAME_MIX, _rank_error(n, m))
        for (a, n), (b, m) in combinations(sized, 2)
    )


def in_words(
    basis: Basis,
    name_of: Mapping[Key, str],
    ordered: Sequence[str],
    dated: Collection[str],
    labels: Labels,
) -> str:
    """It follows "in". `ordered` are all the sessions that were analysed, by their `name_of`."""
    used = {name_of[key] for key in basis.sessions if key in name_of}
    named = [labels.session(session) for session in ordered if session in used]
    one_each = len({subject for subject, _ in basis.sessions}) == len(basis.sessions)
    has_dates = any(one.partition(SEPARATOR)[0] in dated for one in used)
    if basis.unlike:
        return NOT_ALL_SHARED
    if len(named) == 1 and len(ordered) > 1:
        return named[0]
    if (
        one_each
        and len(name_of) == len({subject for subject, _ in name_of})
        and len(named) == len(ordered)
    ):
        return "each subject's only session"
    if 1 < len(named) <= _MOST_NAMED and not has_dates:
        return str(Phrase("{named}" if one_each else "the mean of {named}", named=named))
    if one_each:
        return "each subject's first session"
    return f"the mean of each subject's {'shared ' * (len(named) < len(ordered))}sessions"
