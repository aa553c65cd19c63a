"""Cautions about a study's visits, conditions and affected sides."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping

from gaitmill.cohort.basis import Key
from gaitmill.cohort.design import NO_VISIT, Design
from gaitmill.cohort.labels import Labels
from gaitmill.cohort.params import CohortParams
from gaitmill.cohort.visits import missed, window_of
from gaitmill.phrases import Phrase
from gaitmill.signals import Finding

_MOST_NAMED = 8


def visit_notes(
    design: Design, params: CohortParams, labels: Labels, sides: Mapping[Key, str | None]
) -> Iterator[Finding]:
    visits, timeline = design.visits, design.timeline
    if timeline.windows and not params.follow_up:
        listed = ", ".join(f"{name}: [{a}, {b}]" for name, (a, b) in timeline.windows.items())
        about = {"n": len(timeline.windows), "column": timeline.day_0, "windows": f"{{{listed}}}"}
        yield Finding("visits_from_dates", about)
    if timeline.windows:
        yield from _about_windows(design, labels)
    else:
        dated = set(timeline.dated)
        n_dated = Counter(
            s for s, visit in {(k[0], v) for k, v in visits.visit_of.items()} if visit in dated
        )
        if returning := sum(n > 1 for n in n_dated.values()):
            yield Finding("dates_without_visits", {"n": returning})
    if once := [labels.group(group) for group in design.groups if group in visits.measured_once]:
        yield Finding("reference_at_every_visit", {"groups": once, "n": len(once)})
    if visits.has_conditions:
        counts = Counter(
            c for _, c in {(k[0], visits.recorded[k].condition) for k in design.basis.sessions}
        )
        shares = [
            Phrase(
                "{n} in {name}",
                n=counts[name],
                name=f"“{labels.value('condition', name)}”" if name else "no stated condition",
            )
            for name in visits.conditions
            if name in counts
        ]
        yield Finding("one_condition_each", {"shares": shares})
    sided = {one.subject_group for one in design.included if sides[one.key] in ("left", "right")}
    if unknown := {
        m.subject for m in design.included if m.subject_group in sided - {None} and not sides[m.key]
    }:
        yield Finding("affected_side_missing", _subjects(unknown))


def _about_windows(design: Design, labels: Labels) -> Iterator[Finding]:
    timeline, with_day_0 = design.timeline, set(design.timeline.with_day_0)
    absent = [
        Phrase(
            "{subjects} at “{visit}”",
            subjects=_subjects([one.subject for one in own])["subjects"],
            visit=labels.value("session", visit),
        )
        for visit, own in missed(design.visits, timeline.windows).items()
        if own
    ]
    if absent:
        yield Finding("visit_missed", {"absent": "; ".join(map(str, absent))})
    unused: dict[str, list[str]] = {"no_day_0": [], "no_date": [], "outside": [], "second": []}
    for one in (one for one in design.members if one.filtered_by == NO_VISIT):
        is_followed = one.subject_group not in design.visits.measured_once
        if is_followed and timeline.day_0 and one.subject not in with_day_0:
            unused["no_day_0"].append(one.subject)
        elif one.day is None:
            unused["no_date"].append(one.subject)
        else:
            case = "second" if window_of(one.day, timeline) or not is_followed else "outside"
            unused[case].append(f"{one.subject} on day {one.day}")
    for case, own in unused.items():
        if own:
            yield Finding("session_at_no_visit", _subjects(set(own)), case=case)


def _subjects(names: Collection[str]) -> dict[str, object]:
    more = len(names) - _MOST_NAMED
    return {
        "n": len(names),
        "subjects": [*sorted(names)[:_MOST_NAMED], *[f"{more} more"] * (more > 0)],
    }
