"""Which session stands for which visit, and who counts at each visit and in each condition."""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property

from gaitmill.cohort import names
from gaitmill.cohort.basis import Key
from gaitmill.cohort.occasions import occasion, without_condition
from gaitmill.cohort.timeline import Timeline

Occasion = tuple[str, str | None]  # a visit, and a condition if the study has several
_FEW_CONTROLS = 1 / 3


@dataclass(frozen=True)
class Recorded:
    """A subject's session in one condition."""

    subject: str
    name: str  # with the condition
    condition: str | None
    group: str | None
    day: int | None = None

    @property
    def key(self) -> Key:
        return self.subject, self.name

    @property
    def session(self) -> str:
        return without_condition(self.name, self.condition)


def window_of(day: int | None, timeline: Timeline) -> str | None:
    windows = timeline.windows.items()
    return next((name for name, (a, b) in windows if day is not None and a <= day <= b), None)


class Visits:
    def __init__(
        self,
        sessions: Sequence[Recorded],
        order: Sequence[str],
        timeline: Timeline,
        reference: str | None,
        retest: Collection[str] = (),
    ) -> None:
        """`order` is that of the visits. `reference` is the group of controls, if there is one.

        `retest` is the second session of a retest, which would be lost if only the first counted.
        """
        self._timeline, self._reference, self._retest = timeline, reference, retest
        self._rank = {visit: i for i, visit in enumerate(order)}
        self.recorded = {one.key: one for one in sessions}
        self.measured_once = self._groups_measured_once(sessions)
        followed = [one for one in sessions if one.group not in self.measured_once]
        self.visit_of = (
            self._in_windows(followed)
            if timeline.windows
            else {one.key: one.session for one in followed}
        )
        self.names = sorted(set(self.visit_of.values()), key=self._rank.__getitem__)
        self.followed = frozenset(self.visit_of)
        once = sorted((one for one in sessions if one.group in self.measured_once), key=_by_day)
        firsts = {(one.subject, one.condition): one.key for one in reversed(once)}
        self.visit_of |= dict.fromkeys(firsts.values(), (self.names or order)[0] if once else "")
        self._counted = [one for one in sessions if one.key in self.visit_of]
        counts = Counter(one.condition for one in self._counted)
        self.conditions = names.ordered_conditions(counts, timeline.real)

    @cached_property
    def has_conditions(self) -> bool:
        """Not where each group has just one, as when the column holds a diagnosis."""
        return any(
            len({(getattr(one, whose), one.condition) for one in self._counted})
            > len({getattr(one, whose) for one in self._counted})
            for whose in ("subject", "group")
        )

    def occasion_of(self, key: Key) -> Occasion:
        return self.visit_of[key], self.recorded[key].condition if self.has_conditions else None

    @cached_property
    def own(self) -> dict[Occasion, frozenset[Key]]:
        """The sessions that were recorded on each occasion, which are in order."""
        found = defaultdict(set)
        for one in self._counted:
            found[self.occasion_of(one.key)].add(one.key)
        place = {condition: i for i, condition in enumerate(self.conditions)}
        order = sorted(found, key=lambda each: (self._rank[each[0]], place.get(each[1], 0)))
        return {each: frozenset(found[each]) for each in order}

    @cached_property
    def counting(self) -> dict[Occasion, frozenset[Key]]:
        """With the sessions that serve as a reference there."""
        conditions = defaultdict(set)
        for one in self._counted:
            conditions[one.group].add(self.occasion_of(one.key)[1])
        # Controls who walked in one way only are the reference for every condition.
        for_any = {
            group
            for group, own in conditions.items()
            if own == {None} or (len(own) == 1 and group is not None and group == self._reference)
        }
        lent = [
            one for one in self._counted if one.group in self.measured_once or one.group in for_any
        ]

        def serves(one: Recorded, visit: str, condition: str | None) -> bool:
            own_visit, own_condition = self.occasion_of(one.key)
            at_visit = visit == own_visit or one.group in self.measured_once
            return at_visit and (condition == own_condition or one.group in for_any)

        found = {
            at: own | {one.key for one in lent if serves(one, *at)} for at, own in self.own.items()
        }
        only_lent = {one.key for one in lent if one.group in self.measured_once & for_any}
        return {at: keys for at, keys in found.items() if not keys <= only_lent or len(found) == 1}

    @cached_property
    def crossed(self) -> set[str | None]:
        """The groups that walked in several conditions at most of their visits."""
        counts = Counter((one.group, one.subject, self.visit_of[one.key]) for one in self._counted)
        votes = Counter[str | None]()
        for (group, *_), n in counts.items():
            votes[group] += 1 if n > 1 else -1
        return {group for group, vote in votes.items() if vote > 0}

    @cached_property
    def main(self) -> frozenset[Key]:
        """One session for each subject and visit: in the group's first condition if it walked in
        several, and else in the subject's usual one."""
        place = {condition: i for i, condition in enumerate(self.conditions)}
        usual = Counter((one.subject, one.condition) for one in self._counted)
        first: dict[str | None, str | None] = {}
        for one in sorted(self._counted, key=lambda one: place[one.condition]):
            first.setdefault(one.group, one.condition)
        chosen: dict[Key, Key] = {}
        for one in sorted(
            self._counted,
            key=lambda one: (-usual[one.subject, one.condition], place[one.condition]),
        ):
            if one.group not in self.crossed or one.condition == first[one.group]:
                chosen.setdefault((one.subject, self.visit_of[one.key]), one.key)
        return frozenset(chosen.values())

    def in_order(self, keys: Collection[Key]) -> list[Key]:
        def place(key: Key) -> tuple[int, Key]:
            return self._rank[self.visit_of[key]], key

        return sorted(keys, key=place)

    def name_of(self, key: Key) -> str:
        return occasion(*self.occasion_of(key))

    def _groups_measured_once(self, sessions: Sequence[Recorded]) -> set[str | None]:
        """Beside a group that is followed, those in which nobody has a day 0 or a later visit."""
        if not self._timeline.are_visits:
            return set()
        later = self._seen_later(sessions)
        followed = set(self._timeline.with_day_0) if self._timeline.windows else later
        groups = {one.group for one in sessions}
        once = groups - {one.group for one in sessions if one.subject in followed}
        if once == groups:
            return set()
        # A few controls who came again, or their date of enrolment, do not make theirs a follow-up.
        controls = {one.subject for one in sessions if one.group == self._reference}
        others = {one.subject for one in sessions if one.group not in {*once, self._reference}}
        are_few = len(controls & later) < _FEW_CONTROLS * len(controls)
        is_retested = any(
            (window_of(one.day, self._timeline) or one.session) in self._retest
            for one in sessions
            if one.subject in controls
        )
        are_others_followed = 2 * len(others & later) > len(others)
        if self._reference and are_few and are_others_followed and not is_retested:
            once.add(self._reference)
        return once

    def _seen_later(self, sessions: Sequence[Recorded]) -> set[str]:
        """The subjects who have several sessions, or one at a visit after the first."""
        timeline, own = self._timeline, defaultdict(set)
        for one in sessions:
            own[one.subject].add(one.session)
        returning = {subject for subject, each in own.items() if len(each) > 1}
        if timeline.windows:
            later, with_day_0 = [*timeline.windows][1:], set(timeline.with_day_0)
            counted = (one for one in sessions if one.subject in with_day_0)
            return returning | {x.subject for x in counted if window_of(x.day, timeline) in later}
        followed = {one.group for one in sessions if one.subject in returning}
        named = {one.session for one in sessions if one.group in followed} - {*timeline.dated}
        later = sorted(named, key=self._rank.__getitem__)[1:]
        # Dates alone give no visits at which a group could be the reference.
        return {s for s, each in own.items() if s in returning or each & {*later} or not named}

    def _in_windows(self, sessions: Sequence[Recorded]) -> dict[Key, str]:
        """Of two in a window, the nearer to its middle counts, or else the earlier."""
        with_day_0 = set(self._timeline.with_day_0)
        found = defaultdict(list)
        for one in sessions:
            has_day_0 = one.subject in with_day_0 or self._timeline.day_0 is None
            if has_day_0 and (visit := window_of(one.day, self._timeline)):
                off = abs(2 * (one.day or 0) - sum(self._timeline.windows[visit]))
                found[one.subject, one.condition, visit].append((off, one.day, one.key))
        return {min(own)[2]: visit for (*_, visit), own in found.items()}


def _by_day(one: Recorded) -> tuple[bool, int]:
    return one.day is None, one.day or 0
