"""Whom a test may count, and when it would not compare like with like."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import compress

import numpy as np

from gaitmill.cohort.basis import Basis, Mix, mix_of, mixes_differ
from gaitmill.cohort.design import Design
from gaitmill.cohort.labels import Labels
from gaitmill.cohort.metrics import metrics
from gaitmill.methods.norms.sets import ANGLES, PHASES
from gaitmill.phrases import Phrase
from gaitmill.signals import Bools, Finding

Sensors = dict[tuple[str, str], dict[str, str | None]]  # by subject and session: phases, angles
Scope = str | Basis  # one session, or those that stand for each subject
Side = tuple[Bools, Scope]

_WORDS = {
    "phases": PHASES | {"part_of_foot": "working sensors under only part of the foot"},
    "angles": {key: f"angles from {how}" for key, how in ANGLES.items()},
}


class Fairness:
    """Masks are over `subjects`. A reason to give no p-value is kept in `notes` too."""

    def __init__(
        self, design: Design, subjects: Sequence[str], sensors: Sensors, labels: Labels, least: int
    ) -> None:
        self._subjects, self._sensors, self._labels, self._least = subjects, sensors, labels, least
        self.notes: dict[tuple[str, str], Finding] = {}
        named = {member.subject for member in design.members if member.is_named}
        self._named = np.array([subject in named for subject in subjects], bool)
        self._sessions = defaultdict(list)
        for member in design.included:
            self._sessions[member.subject].append((member.subject, member.session))

    def people(self, *masks: Bools) -> tuple[list[Bools], str | None]:
        """Without the files whose walker is unknown; or as they are, if the test needs those."""
        named = [mask & self._named for mask in masks]
        if (n := int((~self._named).sum())) and any((m & ~self._named).any() for m in masks):
            self._note(Finding("unnamed_subjects", {"n": n}, case="left_out"))
        if any(own.sum() < min(self._least, m.sum()) for own, m in zip(named, masks, strict=True)):
            return list(masks), Finding("unnamed_subjects", case="untested").message
        return named, None

    def groups(
        self, metric: str, names: tuple[str, str], masks: Sequence[Bools], *sessions: Scope
    ) -> tuple[list[Bools], str | None]:
        """Whom to compare of two groups, and why not if they may not be."""
        masks, why_not = self.people(*masks)
        if why_not or min(mask.sum() for mask in masks) < self._least:
            return masks, why_not
        shown = [self._labels.group(name) for name in names]
        if isinstance(sessions[0], Basis) and frozenset(names) in sessions[0].unlike:
            return masks, self._note(Finding("no_shared_session", {"groups": shown}))
        found = (self._unlike(metric, [(m, s) for m in masks], shown, "groups") for s in sessions)
        return masks, next(filter(None, found), None)

    def sessions(self, metric: str, mask: Bools, *sessions: str) -> str | None:
        """Why these subjects' two sessions may not be compared."""
        shown = [self._labels.session(session) for session in sessions]
        sides: list[Side] = [(mask, session) for session in sessions]
        return self._unlike(metric, sides, shown, "sessions") if mask.sum() >= self._least else None

    def _unlike(
        self, metric: str, sides: Sequence[Side], names: Sequence[str], case: str
    ) -> str | None:
        for of in metrics()[metric].sensors:
            one, other = (self._mix(of, *side) for side in sides)
            if one and other and mixes_differ(one, other, *(int(m.sum()) for m, _ in sides)):
                listed = [
                    Phrase("{name}: {own}", name=name, own=_shares(mix, _WORDS[of]))
                    for name, mix in zip(names, (one, other), strict=True)
                ]
                about = {"one": listed[0], "other": listed[1]}
                return self._note(Finding("uneven_sensors", about, case=case))
        return None

    def _mix(self, of: str, mask: Bools, scope: Scope) -> Mix:
        def counts(key: tuple[str, str]) -> bool:
            return key in scope.sessions if isinstance(scope, Basis) else key[1] == scope

        keys = (filter(counts, self._sessions[one]) for one in compress(self._subjects, mask))
        return mix_of([how for key in own if (how := self._sensors[key][of])] for own in keys)

    def _note(self, found: Finding) -> str:
        self.notes.setdefault((found.code, found.case), found)
        return found.message


def _shares(mix: Mix, words: dict[str, str]) -> list[str]:
    named = {key: " together with ".join(words[one] for one in key.split(",")) for key in mix}
    return [named[key] + f" for {100 * mix[key]:.0f} %" * (len(mix) > 1) for key in sorted(mix)]
