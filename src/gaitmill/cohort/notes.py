"""Cautions about the cohort's design, for whoever reads its statistics."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator

import duckdb

from gaitmill.cohort.design import Design, Member
from gaitmill.cohort.labels import Labels
from gaitmill.cohort.names import matching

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
) -> Iterator[tuple[str, str]]:
    """Each note's code and message."""
    included = design.included
    if left_out := len(design.members) - len(included):
        yield (
            "filtered",
            f"The filter leaves {left_out} of {len(design.members)} sessions out of the "
            "statistics. They are still in the other tables.",
        )
    if uneven := _uneven_sessions(included, design, labels):
        yield (
            "uneven_sessions",
            f"The groups differ in their sessions: {uneven}. A subject's mean over sessions then "
            "mixes the group's effect with the session's. Compare the groups within one session, "
            "or set cohort.session.",
        )
    if moved := {one.subject for one in included if one.study_group and not one.subject_group}:
        yield (
            "several_groups",
            f"{len(moved)} subject(s) are in different groups in different sessions. They count in "
            "no group, except within a session. Use the paired contrasts, or set cohort.session.",
        )
    if twins := [same for one in design.groups if len(same := _spelt_like(one, design)) > 1]:
        yield (
            "similar_groups",
            f"{' and '.join(f'“{name}”' for name in twins[0])} count as different groups. If they "
            "are one, spell them alike in the sheet.",
        )
    sources = [row for row in db.sql(_INSTRUMENTS).fetchall() if row[0] in design.groups]
    if len({source for _, source in sources}) > 1:
        listed = "; ".join(f"{group}: {source.replace('_', ' ')}" for group, source in sources)
        yield (
            "uneven_sensors",
            f"Foot contact was not measured alike in all groups ({listed}). A difference in "
            "phases or timing may come from the sensors.",
        )
    for kind, kept, found, fix in (
        ("groups", design.groups, {one.study_group for one in included} - {None}, "Merge groups"),
        ("sessions", design.sessions, {one.session for one in included}, "Name visits alike"),
    ):
        if len(found) > len(kept):
            yield (
                f"many_{kind}",
                f"Only the first and the largest {kind} are compared, {len(kept)} of {len(found)}. "
                f"{fix} in the sheet, or choose some with cohort.filter.",
            )


def _spelt_like(group: str, design: Design) -> list[str]:
    return [group, *matching(group, [other for other in design.groups if other != group])]


def _uneven_sessions(included: list[Member], design: Design, labels: Labels) -> str | None:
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
        return None
    # A session that everyone has weighs unevenly too, but it is the others that make it so.
    worst = max(design.sessions, key=lambda session: spread(session)[1])
    if not spread(worst)[1]:
        return "their subjects have different numbers of them"
    parts = (
        f"{count[g, worst]} of {sizes[g]} in {labels.group(g)}" for g in design.groups if g in sizes
    )
    return f"session “{labels.value('session', worst)}” was recorded for {', '.join(parts)}"
