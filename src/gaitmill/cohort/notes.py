"""Cautions about the cohort's design, for whoever reads its statistics."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from gaitmill.cohort.contrasts import Row
from gaitmill.cohort.design import NO_VISIT, Design
from gaitmill.cohort.labels import Labels, in_sentence
from gaitmill.cohort.metrics import metrics
from gaitmill.cohort.names import matching
from gaitmill.phrases import Phrase
from gaitmill.signals import Finding


def design_notes(design: Design, labels: Labels, basis: str | None) -> Iterator[Finding]:
    """`basis` is None where the config chose the session."""
    included = design.included
    if left_out := sum(one.filtered_by not in (None, NO_VISIT) for one in design.members):
        yield Finding("filtered", {"n": left_out, "total": len(design.members)})
    if basis is not None:
        yield from _uneven_sessions(design, labels, basis)
    if moved := {one.subject for one in included if one.study_group and not one.subject_group}:
        yield Finding("several_groups", {"n": len(moved)})
    if twins := [same for one in design.groups if len(same := _spelt_like(one, design)) > 1]:
        yield Finding("similar_groups", {"groups": [f"“{name}”" for name in twins[0]]})
    if (total := len({one.study_group for one in included} - {None})) > len(design.groups):
        yield Finding("many_groups", {"n": len(design.groups), "total": total})
    if (total := len(design.visits.counting)) > len(design.occasions) and not design.timeline.dated:
        yield Finding("many_sessions", {"n": len(design.occasions), "total": total})


def own_bases(comparisons: list[Row], usual: str, labels: Labels) -> Iterator[Finding]:
    """The tests that rest on other sessions than the cohort's basis."""
    found = defaultdict(list)
    tested = [row for row in comparisons if "p_value" in row]
    n_tested = Counter((row["study_group"], row["reference_group"]) for row in tested)
    for row in tested:
        if row["basis"] != usual:
            label = in_sentence(metrics()[row["metric"]].label)
            found[row["basis"], (row["study_group"], row["reference_group"])].append(label)
    for (basis, pair), own in found.items():
        measures = "every measure" if len(own) == n_tested[pair] else "; ".join(own)
        groups = [labels.group(one) for one in pair]
        yield Finding("own_basis", {"groups": groups, "basis": basis, "measures": measures})


def _spelt_like(group: str, design: Design) -> list[str]:
    return [group, *matching(group, [other for other in design.groups if other != group])]


def _uneven_sessions(design: Design, labels: Labels, basis: str) -> Iterator[Finding]:
    """Of the sessions that are left out of the subjects' values, the one that the most did."""
    candidates = (one for one in design.included if one.key in design.candidates)
    grouped = [one for one in candidates if one.subject_group in design.groups]
    aside = Counter(
        (one.session_rank, str(one.visit)) for one in grouped if not one.represents_subject
    )
    if not aside:
        return
    _, session = max(sorted(aside), key=aside.__getitem__)
    sizes = Counter({one.subject: one.subject_group for one in grouped}.values())
    count = Counter(one.subject_group for one in grouped if one.visit == session)
    shares = [
        Phrase("{n} of {size} in {group}", n=count[g], size=sizes[g], group=labels.group(g))
        for g in design.groups
        if g in sizes
    ]
    about = {"session": labels.value("session", session), "shares": shares, "basis": basis}
    yield Finding("uneven_sessions", about)
