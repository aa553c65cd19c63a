"""Recordings with the same bytes, and which of them counts.

Only `extract` reads whole files, and a copy may lie in another shard. So a sample finds the few
recordings that may be copies, and only their shards wait for one another's hashes.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass

from gaitmill.archive.identities import Identities


@dataclass(frozen=True)
class Lookalike:
    recording: str  # as the results name it
    groups: tuple[int | None, ...]  # numbered within its set: by `group`, and by `cohort.group_by`


def lookalikes(
    sets: Iterable[Sequence[str]],
    identities: Identities,
    group_by: str,
    sessions: Sequence[str],
    shown: Callable[[str], str],
) -> list[tuple[Lookalike, ...]]:
    """Each set in the order of its claims to count, which no pseudonym changes."""
    rank = {session: i for i, session in enumerate(sessions)}

    def claim(name: str) -> tuple[object, ...]:
        found = identities.by_recording[name]
        who, is_unnamed = found.who, found.subject_from == "file_name"
        whose = who.group is None, is_unnamed, len(who.subject), who.subject, rank[who.session]
        # A reviewer's exclusions are to hold, and a copy's name is most often the longer.
        return *whose, name not in identities.edits, len(name), name

    def groups(name: str, seen: dict[str, int]) -> tuple[int | None, ...]:
        who = identities.by_recording[name].who
        cell = identities.covariates[who.place].get(group_by)
        own = who.group, cell and cell.value
        return tuple(seen.setdefault(each, len(seen)) if each else None for each in own)

    def ordered(names: Sequence[str]) -> tuple[Lookalike, ...]:
        seen: dict[str, int] = {}
        return tuple(Lookalike(shown(n), groups(n, seen)) for n in sorted(names, key=claim))

    return sorted(map(ordered, sets), key=lambda each: each[0].recording)


def copies_among(alike: Iterable[Lookalike], hashes: Mapping[str, str]) -> dict[str, str]:
    """Those that count nowhere, each with one that it copies. `hashes` are of the analysed."""
    same = defaultdict(list)
    for one in alike:
        if one.recording in hashes:
            same[hashes[one.recording]].append(one)
    copies: dict[str, str] = {}
    for first, *others in same.values():
        copies |= {other.recording: first.recording for other in others}
        groupings = zip(*(one.groups for one in (first, *others)), strict=True)
        if any(len({*groups} - {None}) > 1 for groups in groupings):
            rival = next(other for other in others if other.groups != first.groups)
            copies[first.recording] = rival.recording
    return copies
