"""Parameters of the cohort's statistics."""

from dataclasses import dataclass, field
from typing import Annotated, Literal

from annotated_types import Ge

from gaitmill.cohort.conditions import parse_condition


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
    labels: dict[str, dict[str, str]] = field(default_factory=dict, hash=False)
    column_labels: dict[str, str] = field(default_factory=dict, hash=False)

    def __post_init__(self) -> None:
        for text in self.filter:
            parse_condition(text)
        if len(set(self.session_order)) < len(self.session_order):
            raise ValueError("`session_order` names a session twice")
        if self.dual_task and not len(self.dual_task) == len(set(self.dual_task)) == 2:
            raise ValueError("`dual_task` names two sessions: the single task, then the dual task")
        if self.group_by.lower() in map(str.lower, self.adjust_for):
            raise ValueError(f"`adjust_for` cannot hold {self.group_by}, which gives the groups")
        if "subject" in map(str.lower, self.labels):
            raise ValueError("`labels` cannot name subjects: give their IDs in the sheet")
