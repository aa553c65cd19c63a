"""Parameters of the cohort's statistics."""

from dataclasses import dataclass, field
from itertools import pairwise
from typing import Annotated, Literal

from annotated_types import Ge
from typing_extensions import TypedDict  # pydantic refuses that of Python 3.11

from gaitmill.cohort.filters import parse_condition

Windows = dict[str, tuple[int, int]]  # by visit, its first and last day
FollowUp = TypedDict("FollowUp", {"from": str, "visits": Windows}, total=False)


@dataclass(frozen=True)
class CohortParams:
    """The config's `cohort` section."""

    group_by: str = "group"
    filter: tuple[str, ...] = ()
    reference_group: str | None = None
    session: str | None = None
    session_order: tuple[str, ...] = ()
    metrics: tuple[str, ...] = ()
    scales: tuple[str, ...] = ()
    correction: Literal["holm", "benjamini_hochberg"] = "holm"
    min_subjects: Annotated[int, Ge(3)] = 4
    adjust_for: tuple[str, ...] = ()
    correlations: Literal["within_groups", "also_pooled"] = "within_groups"
    dual_task: tuple[str, ...] = ()
    follow_up: FollowUp | None = field(default=None, hash=False)
    retest: tuple[str, ...] = ()
    labels: dict[str, dict[str, str]] = field(default_factory=dict, hash=False)
    column_labels: dict[str, str] = field(default_factory=dict, hash=False)

    def __post_init__(self) -> None:
        for text in self.filter:
            parse_condition(text)
        if len(set(self.session_order)) < len(self.session_order):
            raise ValueError("`session_order` names a session twice")
        if self.dual_task and not len(self.dual_task) == len(set(self.dual_task)) == 2:
            raise ValueError("`dual_task` names two sessions: the single task, then the dual task")
        if self.retest and not len(self.retest) == len(set(self.retest)) == 2:
            raise ValueError("`retest` names two sessions: the test, then the retest")
        if self.follow_up is not None:
            _check_windows(self.follow_up.get("visits", {}))
        if self.group_by.lower() in map(str.lower, self.adjust_for):
            raise ValueError(f"`adjust_for` cannot hold {self.group_by}, which gives the groups")
        if "subject" in map(str.lower, self.labels):
            raise ValueError("`labels` cannot name subjects: give their IDs in the sheet")


def _check_windows(windows: Windows) -> None:
    if not windows:
        raise ValueError("`follow_up` needs `visits`, such as {before: [-90, 0], 3m: [60, 120]}")
    for name, (first, last) in windows.items():
        if first > last:
            raise ValueError(f"the visit {name} ends before it starts. Write [first day, last day]")
    for one, other in pairwise(sorted(windows, key=windows.__getitem__)):
        if windows[other][0] <= windows[one][1]:
            raise ValueError(
                f"day {windows[other][0]} lies in both the visits {one} and {other}. A window"
                " includes its first and its last day"
            )
