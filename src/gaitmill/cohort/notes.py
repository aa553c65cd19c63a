"""Cautions about the cohort's design, for whoever reads its statistics."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator

import duckdb

from gaitmill.cohort.design import Design, Member
from gaitmill.cohort.labels import Labels
from gaitmill.cohort.names import matching
from gaitmill.phrases import Phrase
from gaitmill.signals import Finding

_UNEVEN_SHARE = 0.1

# Ways of measuring that move the metrics by themselves.
_INSTRUMENTS = """
    SELECT subject_group, string_agg(DISTINCT source, ', ' ORDER BY source)
    FROM contact_legs JOIN recordings USING (recording) JOIN cohort_members USING (subject, session)
    WHERE represents_subject AND subject_group IS NOT NULL
    GROUP BY ALL ORDER BY ALL
"""


def design_notes(
    db: duckdb.DuckDBPyConnection, design: Design, labels: Labels
) -> Iterator[Finding]:
    included = design.included
    if left_out := len(design.members) - len(included):
        yield Finding("filtered", {"n": left_out, "total": len(design.members)})
    yield from _uneven_sessions(included, design, labels)
    if moved := {one.subject for one in included if one.study_group and not one.subject_group}:
        yield Finding("several_groups", {"n": len(moved)})
    if twins := [same for one in design.groups if len(same := _spelt_like(one, design)) > 1]:
        yield Finding("similar_groups", {"groups": [f"“{name}”" for name in twins[0]]})
    sources = [row for row in db.sql(_INSTRUMENTS).fetchall() if row[0] in design.groups]
    if len({source for _, source in sources}) > 1:
        listed = "; ".join(f"{group}: {source.replace('_', ' ')}" for group, source in sources)
        yield Finding("uneven_sensors", {"sensors": listed})
    if (total := len({one.study_group for one in included} - {None})) > len(design.groups):
        yield Finding("many_groups", {"n": len(design.groups), "total": total})
    if (total := len({one.session for one in included})) > len(design.sessions):
        yield Finding("many_sessions", {"n": len(design.sessions), "total": total})


def _spelt_like(group: str, design: Design) -> list[str]:
    return [group, *matching(group, [other for other in design.groups if other != group])]


def _uneven_sessions(included: list[Member], design: Design, labels: Labels) -> Iterator[Finding]:
    """The most uneven session, if some session's weight in the means differs much by group."""
    sessions_of = defaultdict(list)
    for member in included:
        if member.represents_subject and member.subject_group in design.groups:
            sessions_of[member.subject_group, member.subject].append(member.session)
    sizes = Counter(group for group, _ in sessions_of)
    parts_of: dict[tuple[str | None, str], list[float]] = defaultdict(list)
    for (group, _), sessions in sessions_of.items():
        for session in sessions:
            parts_of[group, session].append(1 / len(sessions))
    count = Counter({key: len(parts) for key, parts in parts_of.items()})

    def spread(session: str) -> tuple[float, float]:
        weights = [math.fsum(parts_of[group, session]) / size for group, size in sizes.items()]
        shares = [count[group, session] / size for group, size in sizes.items()]
        return max(weights) - min(weights), max(shares) - min(shares)

    if not sizes or all(spread(one)[0] <= _UNEVEN_SHARE for one in design.sessions):
        return
    # A session that everyone has weighs unevenly too, but it is the others that make it so.
    worst = max(design.sessions, key=lambda session: spread(session)[1])
    shares = [
        Phrase("{n} of {size} in {group}", n=count[g, worst], size=sizes[g], group=labels.group(g))
        for g in design.groups
        if g in sizes
    ]
    about = {"session": labels.value("session", worst), "shares": shares}
    yield Finding("uneven_sessions", about, case="which" if spread(worst)[1] else "how_many")
