"""Cautions about a study's visits, conditions and affected sides."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping

from gaitmill.cohort.basis import Key
from gaitmill.cohort.design import NO_VISIT, Design, Member
from gaitmill.cohort.labels import Labels
from gaitmill.cohort.params import CohortParams
from gaitmill.cohort.visits import window_of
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
        returning = sum(n > 1 for n in n_dated.values())
        if returning and timeline.has_unclear_dates:
            yield Finding("dates_without_visits", {"n": returning}, case="unclear")
        elif returning and len({one.subject for one in design.members}) > 1:
            yield Finding("dates_without_visits", {"n": returning}, case="clear")
    if again := {one.subject for one in design.members if _came_again(one, design)}:
        yield Finding("session_at_no_visit", _subjects(again), case="again")
    if once := [labels.group(group) for group in design.groups if group in visits.measured_once]:
        yield Finding("reference_at_every_visit", {"groups": once, "n": len(once)})
    if visits.has_conditions:
        counts = Counter(
            c for _, c in {(k[0], visits.recorded[k].condition) for k in design.basis.sessions}
        )
        shares = [
            Phrase(
                ("“{name}”" if name else "no stated condition") + " for {n:subject|subjects}",
                n=counts[name],
                name=name and labels.value("condition", name),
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
    # Those with no day 0 have a note of their own.
    missing = {
        visit: [one.subject for one in own if one.subject in with_day_0 or not timeline.day_0]
        for visit, own in design.missed.items()
    }
    absent = [
        Phrase(
            "{subjects} at “{visit}”",
            subjects=_subjects(own)["subjects"],
            visit=labels.value("session", visit),
        )
        for visit, own in missing.items()
        if own
    ]
    if absent:
        yield Finding("visit_missed", {"absent": "; ".join(map(str, absent))})
    unused: dict[str, list[str]] = {"no_day_0": [], "no_date": [], "outside": [], "second": []}
    left_out = (one for one in design.members if one.filtered_by == NO_VISIT)
    for one in (one for one in left_out if not _came_again(one, design)):
        if timeline.day_0 and one.subject not in with_day_0:
            unused["no_day_0"].append(one.subject)
        elif one.day is None:
            unused["no_date"].append(one.subject)
        else:
            case = "second" if window_of(one.day, timeline) else "outside"
            unused[case].append(f"{one.subject} on day {one.day}")
    for case, own in unused.items():
        if own:
            yield Finding("session_at_no_visit", _subjects(set(own)), case=case)


def _came_again(one: Member, design: Design) -> bool:
    return one.filtered_by == NO_VISIT and one.subject_group in design.visits.measured_once


def _subjects(names: Collection[str]) -> dict[str, object]:
    more = len(names) - _MOST_NAMED
    return {
        "n": len(names),
        "subjects": [*sorted(names)[:_MOST_NAMED], *[f"{more} more"] * (more > 0)],
    }
