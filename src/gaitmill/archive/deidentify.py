"""The archive's names as the results show them: real, or with `pseudonymise` replaced.

With pseudonyms nothing stays because it is missing from a list of what identifies. Numbers stay,
and labels that people share. Other text stays only if the user names it.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from gaitmill.archive import covariates
from gaitmill.archive.covariates import Cells, Kind
from gaitmill.archive.discovery import Discovery, Entry
from gaitmill.archive.edits import Edit
from gaitmill.archive.identities import Identities
from gaitmill.archive.identity import Identity, Place, Who
from gaitmill.archive.inventory import Inventory
from gaitmill.archive.pseudonyms import Pseudonyms, names_in
from gaitmill.archive.roster import Covariate
from gaitmill.layouts.sources import Source
from gaitmill.phrases import HIDDEN, Phrase, ours
from gaitmill.signals import Finding

_WORD = re.compile(r"[^\W\d_]+")
_EXAMPLES = 5
_SHORTEST_NAME = 3
_MOST_WHO_SHARE_A_NAME = 3  # A word in more IDs than this is a prefix, such as `ctrl`.
# Labels that say nothing of a person, even where only one has them.
_USUAL_WORDS = frozenset(
    """after baseline barefoot before comfortable control controls crouch ctrl day dual fast follow
    followup healthy left med month months normal off on op patient patients post postop pre preop
    right session shod single slow straight task trial turn up usual visit walk week weeks year
    years""".split()  # noqa: SIM905
)


class Deidentifier:
    def __init__(
        self,
        inventory: Inventory,
        identities: Identities,
        names: Pseudonyms,
        named: Collection[str] = (),
    ) -> None:
        """`named` holds the columns, sessions and groups that the config names, which stay."""
        self._inventory, self._identities, self._names = inventory, identities, names
        self._named = {name.casefold() for name in named}
        self._columns = covariates.columns_of(identities.covariates)
        self._kinds = {name: covariates.kind_of(name, c) for name, c in self._columns.items()}
        self._subjects = {subject for subject, *_ in identities.covariates}

    def identity(self, recording: str) -> Identity:
        def shown(who: Who) -> Who:
            subject, session, condition = self.place(who.place)
            group = self._groups.get(who.group or "", who.group)
            return replace(who, subject=subject, session=session, condition=condition, group=group)

        found = self._identities.by_recording[recording]
        if self._names.key is None:
            return found
        otherwise = found.otherwise and shown(found.otherwise)
        return replace(found, who=shown(found.who), otherwise=otherwise)

    def entry(self, source: Source) -> Entry:
        who = self._identities.by_recording[source.recording].who
        return Entry(
            self._names.path(source.recording),
            self._names.key is not None,
            source.recording in self._identities.expected,
            self._identities.misread_names.get(source.recording, {}),
            self._edits.get(source.recording, ()),
            self.place(who.place),
        )

    def discovery(self) -> Discovery:
        names = self._names
        others, whole = self._inventory.passed_over, []
        if names.key:
            whole = [warning.message for warning in self._identities.warnings]
            whole += [f"{other.path}: {other.reason}" for other in others]
            others = [replace(other, reason=other.reason.hidden()) for other in others]
        passed_over = [replace(other, path=names.path(other.path)) for other in others]
        kept = [name for name in self._columns if self._stays(name)]
        warnings = [self._shown(warning, kept) for warning in self._identities.warnings]
        rows = [
            (*self.place(at), name, cell.value, cell.number)
            for name in kept
            for at, cell in self._cells(name).items()
        ]
        edits = [(names.path(path), edit) for path, own in self._edits.items() for edit in own]
        return Discovery(
            tuple(sorted(passed_over, key=lambda other: other.path)),
            tuple(sorted(rows, key=lambda row: row[:4])),
            tuple(name for name in kept if self._kinds[name] is Kind.IDENTIFYING),
            tuple(sorted(edits, key=lambda each: each[0])),
            (*warnings, *self._what_stays(kept)),
            tuple(whole),
        )

    @cached_property
    def sessions(self) -> dict[str, str]:
        """Each session as it is shown."""
        return self._labels("session", (at[:2] for at in self._identities.covariates))

    @cached_property
    def _conditions(self) -> dict[str, str]:
        held = ((subject, condition) for subject, _, condition in self._identities.covariates)
        return self._labels("condition", held, must_be_shared=False)

    @cached_property
    def _groups(self) -> dict[str, str]:
        people = (identity.who for identity in self._identities.by_recording.values())
        held = {(who.subject, who.group) for who in people if who.group}
        return self._labels("group", held, must_be_shared=False)

    @cached_property
    def _edits(self) -> dict[str, tuple[Edit, ...]]:
        edits, by_recording = self._identities.edits, self._identities.by_recording
        held = {(by_recording[r].who.subject, e.reason) for r, own in edits.items() for e in own}
        reasons = self._labels("reason", held)
        return {
            recording: tuple(replace(edit, reason=reasons[edit.reason]) for edit in own)
            for recording, own in edits.items()
        }

    def place(self, real: Place) -> Place:
        subject, session, condition = real
        session = self.sessions.get(session, session)
        return self._names.subject(subject), session, self._conditions.get(condition, condition)

    def _labels(
        self, column: str, held: Iterable[tuple[str, str]], *, must_be_shared: bool = True
    ) -> dict[str, str]:
        """From pairs of subject and label. One that cannot stay gets a pseudonym of its own."""
        labels, holders = set(), defaultdict(set)
        for subject, label in held:
            labels.add(label)
            for word in _words(label) if self._names.key else ():
                holders[word].add(subject)

        def stays(label: str) -> bool:
            if self._names.key is None or self._named & {column, label.casefold()}:
                return True
            words = [w for w in _words(label) if len(w) > 1 and w not in _USUAL_WORDS]
            is_shared = not must_be_shared or all(len(holders[word]) > 1 for word in words)
            return is_shared and covariates.is_label(label) and not self._names_someone(label)

        return {label: label if stays(label) else self._names.label(label) for label in labels}

    def _stays(self, column: str) -> bool:
        if self._names.key is None or column in self._named:
            return True
        return self._kinds[column] is not Kind.IDENTIFYING and not self._names_someone(column)

    def _cells(self, column: str) -> Cells:
        """A number is never changed, since the statistics would change with it."""
        cells = self._columns[column]
        if self._names.key is None:
            return cells
        texts = {(at[0], cell.value) for at, cell in cells.items() if cell.number is None}
        if column in self._named:  # It may name a matched control.
            shown = {text: self._names.within(text, self._subjects) for _, text in texts}
        else:
            is_usual = covariates.is_usual_category(column)
            shown = self._labels(column, texts, must_be_shared=not is_usual)
        return {
            at: cell if cell.number is not None else Covariate(shown[cell.value], None)
            for at, cell in cells.items()
        }

    def _names_someone(self, text: str) -> bool:
        ids = (name for name in names_in(text, self._subjects) if not name.isdecimal())
        return any(ids) or not self._personal_words.isdisjoint(_words(text))

    @cached_property
    def _personal_words(self) -> set[str]:
        """The words of subjects' IDs, and of columns such as `surname`."""
        texts = {subject: [subject] for subject in self._subjects}
        for name, cells in self._columns.items():
            if "nam" in name and covariates.has_identifying_name(name):
                for (subject, *_), cell in cells.items():
                    texts[subject].append(cell.value)
        counts = Counter(word for own in texts.values() for word in set(_words(*own)))
        rare = {word for word, count in counts.items() if count <= _MOST_WHO_SHARE_A_NAME}
        return {word for word in rare if len(word) >= _SHORTEST_NAME} - _USUAL_WORDS

    def _shown(self, warning: Finding, kept: Collection[str]) -> Finding:
        values = dict(warning.values)
        for key, name in (("subjects", self._names.subject), ("paths", self._names.path)):
            if key in values:
                examples = sorted(map(name, values[key][:_EXAMPLES]))
                values[key] = _first(examples, len(values[key]))
        if values.get("column") in kept:
            values["column"] = ours(values["column"])
        shown = replace(warning, values=values)
        return shown.hidden() if self._names.key else shown

    def _what_stays(self, kept: list[str]) -> Iterator[Finding]:
        if self._names.key is None:
            return
        numbers = [name for name in kept if self._kinds[name] is Kind.NUMBERS]
        lists = {"the sessions": {*self.sessions.values()}, "the groups": {*self._groups.values()}}
        for name in (name for name in kept if name not in numbers):
            lists[f"the column “{name}”"] = {cell.value for cell in self._cells(name).values()}
        lists["the columns of numbers"] = set(numbers)
        most = 2 * covariates.MOST_CATEGORIES
        parts = [
            Phrase("{what} ({values})", what=what, values=_first(sorted(own)[:most], len(own)))
            for what, own in lists.items()
            if own
        ]
        yield Finding("covariates_kept", {"kept": parts})
        if dropped := [name for name in self._columns if name not in kept]:
            shown = [HIDDEN if self._names_someone(name) else name for name in dropped]
            yield Finding("covariate_dropped", {"n": len(shown), "columns": shown})


def _words(*texts: str) -> list[str]:
    return _WORD.findall(" ".join(texts).casefold())


def _first(shown: Sequence[str], total: int) -> list[Phrase]:
    """The start of a list of names that may be shared, and how many follow."""
    more = total - len(shown)
    return [*map(ours, shown), *[Phrase("{n:,} more", n=more)] * (more > 0)]
