"""Which IDs are one person's, and which ID is several people's."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field

from gaitmill.signals import Finding

_WORDS_AND_NUMBERS = re.compile(r"[^\W\d_]+|\d+")


@dataclass(frozen=True)
class Mention:
    """A recording's subject, as it is written."""

    subject: str
    layout: str | None  # whose file-name pattern gave it; None for a sheet
    group: str | None


@dataclass
class People:
    renamed: dict[tuple[str, str | None], str] = field(default_factory=dict)  # by ID and layout
    warnings: list[Finding] = field(default_factory=list)

    def person(self, subject: str, layout: str | None) -> str:
        return self.renamed.get((subject, layout), subject)


def people_of(
    mentions: Iterable[Mention], listed: Collection[str], built_in: Collection[str]
) -> People:
    """`listed` are the IDs in the user's subjects sheet, where each row is one person."""
    alike = defaultdict(set)
    for one in mentions:
        parts = _WORDS_AND_NUMBERS.findall(one.subject.casefold())
        alike[tuple(part.lstrip("0") for part in parts) or one.subject].add(one)
    people, concerned = People(), defaultdict[tuple[str, str], set[str]](set)
    for own in (each for each in alike.values() if len(each) > 1):
        for code, case, renamed in _resolved(own, listed, built_in):
            people.renamed |= {(one.subject, one.layout): new for one, new in renamed.items()}
            concerned[code, case].update(renamed.values())
    for (code, case), subjects in sorted(concerned.items()):
        people.warnings.append(Finding(code, {"subjects": sorted(subjects)}, case=case))
    return people


def _resolved(
    own: Collection[Mention], listed: Collection[str], built_in: Collection[str]
) -> Iterator[tuple[str, str, Mapping[Mention, str]]]:
    """For mentions whose IDs differ at most in capitals, leading zeros or punctuation."""
    spellings = sorted({one.subject for one in own})
    rows = [subject for subject in spellings if subject in listed]
    of_sets = {one.layout for one in own if one.layout in built_in}
    for subject in spellings:
        named = [one for one in own if one.subject == subject and one.layout]
        layouts = {one.layout for one in named}
        if len(layouts & of_sets) > 1 and subject not in listed:
            yield "subject_shared", "apart", {one: f"{subject} ({one.layout})" for one in named}
        elif len(layouts) > 1:
            yield "subject_shared", "one", dict.fromkeys(named, subject)
    if len(spellings) > 1 and len(of_sets) < 2 and len(rows) < 2:
        if len({one.group for one in own} - {None}) < 2:
            yield "similar_subjects", "one", dict.fromkeys(own, (rows or spellings)[0])
        else:
            yield "similar_subjects", "apart", {one: one.subject for one in own}
