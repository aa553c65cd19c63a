"""The archive's names as the results show them: real, or with `pseudonymise` replaced."""

import posixpath
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from gaitmill.archive.discovery import Discovery, Entry
from gaitmill.archive.identities import Identities
from gaitmill.archive.identity import Identity, Who
from gaitmill.archive.inventory import Inventory
from gaitmill.archive.listing import as_text
from gaitmill.archive.pseudonyms import Pseudonyms, is_identifying, is_path, names_in, scrub
from gaitmill.archive.roster import Covariate
from gaitmill.layouts.sources import PassedOver, Source


class Deidentifier:
    def __init__(self, inventory: Inventory, identities: Identities, names: Pseudonyms) -> None:
        self._inventory, self._identities, self._names = inventory, identities, names
        self._attendance = Counter(session for _, session in identities.covariates)
        self._subjects = {subject for subject, _ in identities.covariates}

    def identity(self, recording: str) -> Identity:
        def shown(who: Who) -> Who:
            subject, session = self._place(who.subject, who.session)
            return replace(who, subject=subject, session=session)

        found = self._identities.by_recording[recording]
        if self._names.key is None:
            return found
        otherwise = found.otherwise and shown(found.otherwise)
        return replace(found, who=shown(found.who), otherwise=otherwise)

    def entry(self, source: Source) -> Entry:
        subject = self._identities.by_recording[source.recording].who.subject
        return Entry(
            self._names.path(source.recording),
            self._hidden(source.files, [subject]),
            source.recording in self._identities.expected,
            self._identities.misread_names.get(source.recording, {}),
        )

    def discovery(self) -> Discovery:
        names = self._names
        passed_over = [
            PassedOver(names.path(o.path), as_text(scrub(o.reason, self._hidden([o.path], []))))
            for o in self._inventory.passed_over
        ]
        warnings = []
        for warning in self._identities.warnings:
            examples = [*map(names.path, warning.paths), *map(names.subject, warning.subjects)]
            warnings.append(
                (warning.code, f"{warning.message}. Such as: {', '.join(sorted(examples))}")
            )
        columns = {name for values in self._identities.covariates.values() for name in values}
        if dropped := sorted(filter(is_identifying, columns)) if names.key else []:
            message = (
                f"With pseudonyms, these columns are left out as identifiers: {', '.join(dropped)}"
            )
            warnings.append(("covariate_dropped", f"{message}. To keep one, rename it"))
        covariates = []
        for (subject, session), values in self._identities.covariates.items():
            place = self._place(subject, session)
            for name in values.keys() - dropped:
                text = self._cell(values[name], subject) if names.key else values[name].value
                number = values[name].number if text == values[name].value else None
                covariates.append((*place, name, text, number))
        return Discovery(
            tuple(sorted(passed_over, key=lambda other: other.path)),
            tuple(sorted(covariates, key=lambda row: row[:3])),
            tuple(warnings),
        )

    def _cell(self, cell: Covariate, subject: str) -> str:
        """A sheet may name a matched control, or a video. A number is no one else's ID."""
        if is_path(cell.value):
            return self._names.path(cell.value)
        others = names_in(cell.value, self._subjects) if cell.number is None else []
        return scrub(cell.value, self._hidden([], [subject, *others]))

    def _place(self, subject: str, session: str) -> tuple[str, str]:
        """A session that others attend too says nothing of this subject, and has to pair up."""
        if self._attendance[session] == 1:
            session = scrub(session, self._hidden([], [subject]))
        return self._names.subject(subject), session

    def _hidden(self, paths: Sequence[str], subjects: Sequence[str]) -> dict[str, str]:
        """The names that must not show in a message on these files, and what stands for them."""
        if self._names.key is None:
            return {}
        hidden = {subject: self._names.subject(subject) for subject in subjects}
        for path in paths:
            name = posixpath.basename(path.rstrip("/"))
            spellings = (name.partition(".")[0], name, path, str(self._inventory.root / path))
            hidden = dict.fromkeys(filter(None, spellings), self._names.path(path)) | hidden
        return hidden
