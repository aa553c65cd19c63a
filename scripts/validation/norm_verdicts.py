"""Verdicts on the people of the public sets, from shipped norms refitted without them."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from gaitmill.analyses.core.score import score
from gaitmill.analyses.core.shipped_norms import set_from_plain, shipped_sets
from gaitmill.analyses.core.tables import tables_of
from gaitmill.analyses.core.walks import Session
from gaitmill.methods.norms.sets import NormSet
from validation import norm_sets, people
from validation.norm_sets import RECIPES
from validation.people import Person


@dataclass(frozen=True)
class Judged:
    person: Person
    rows: dict[str, dict]  # of `against_norms` that have a value, and the hip's verdict, by metric
    legs: list[dict]  # of `legs_against_norms` that have a value


def insoles(data: Path) -> list[Person]:
    return [person for person in people.insoles(data) if person.source == "insoles"]


def everyone(data: Path) -> list[Person]:
    readers = (insoles, people.one_sensor, people.motion_capture, people.curves, people.foot_imus)
    return [person for read in readers for person in read(data)]


def judged(persons: Sequence[Person], sets: Sequence[NormSet] | None = None) -> list[Judged]:
    """As a run with no config would, had it been shipped with these sets."""
    sets, usual = tuple(sets or shipped_sets()), norm_sets.score_settings()
    references = replace(usual["curves"], sets=tuple(each for each in sets if each.hip))
    settings = usual | {
        "gis": replace(usual["gis"], shipped=sets, resamples=0),
        "hip": replace(usual["hip"], references=references),
        "profile": replace(usual["profile"], references=references),
        "norms": replace(usual["norms"], shipped=sets),
    }
    sessions = [_numbered(person.session, i) for i, person in enumerate(persons)]
    rows = defaultdict(dict)
    tables = score(sessions, settings, {}).tables(tables_of("score"))
    for row in tables["against_norms"].to_pylist():
        person = persons[int(row["subject"])]
        if row["value"] is not None and person.has(row["metric"]):
            rows[int(row["subject"])][row["metric"]] = row
    legs = defaultdict(list)
    for row in tables["legs_against_norms"].to_pylist():
        if row["value"] is not None and persons[int(row["subject"])].has(row["metric"]):
            legs[int(row["subject"])].append(row)
    for row in tables["subject_metrics"].select(["subject", "hip_verdict"]).to_pylist():
        if "hip_shape_deg" in (own := rows[int(row["subject"])]):
            own["hip_verdict"] = {
                "outside": row["hip_verdict"] and row["hip_verdict"] == "abnormal"
            }
    return [Judged(person, rows[i], legs[i]) for i, person in enumerate(persons)]


def _numbered(session: Session, number: int) -> Session:
    """One recording may be here twice, with the model's angles and with estimated ones."""
    walks = (replace(walk, recording=f"{number}/{walk.recording}") for walk in session.walks)
    return replace(session, subject=str(number), walks=tuple(walks))


@cache
def without_lab(data: Path) -> list[Judged]:
    """Each lab's people, on sets that are fitted again without that lab."""
    return _leaving_out(data, lambda person: person.lab)


@cache
def without_person(data: Path) -> list[Judged]:
    """The same, without a tenth of the people at a time."""
    names = dict.fromkeys(person.name for person in everyone(data))
    place = {name: i for i, name in enumerate(names)}
    return _leaving_out(data, lambda person: place[person.name] % norm_sets.FOLDS)


def _leaving_out(data: Path, fold_of: Callable[[Person], object]) -> list[Judged]:
    folds = defaultdict(list)
    for person in everyone(data):
        folds[fold_of(person)].append(person)
    found = []
    for fold in folds.values():
        names = {person.name for person in fold}
        found += judged(fold, [set_without(key, data, names) for key in RECIPES])
    return found


def set_without(key: str, data: Path, names: set[str]) -> NormSet:
    """Trapezoids, curves and ranges, none of which has seen these people."""
    recipe, members = RECIPES[key], norm_sets.controls(key, data)
    others = [person for person in members if person.name not in names]
    if len(others) == len(members):
        return _whole(key, data)
    if recipe.has_scores:
        scored = norm_sets.cross_scores(recipe, data, others)
    else:  # No one's value depends on another's.
        scored = [each for each in norm_sets.all_scores(key, data) if each.person not in names]
    return set_from_plain(norm_sets.fit_set(recipe, others, scored))


@cache
def _whole(key: str, data: Path) -> NormSet:
    members, scored = norm_sets.controls(key, data), norm_sets.all_scores(key, data)
    return set_from_plain(norm_sets.fit_set(RECIPES[key], members, scored))
