"""Whose a recording is."""

from dataclasses import dataclass, field
from typing import Literal

from gaitmill.signals import AffectedSide, Body

SubjectFrom = Literal["sheet", "layout", "file_name"]
Place = tuple[str, str, str]  # subject, session, and condition or ""; its recordings are pooled


@dataclass(frozen=True)
class Who:
    subject: str
    session: str
    group: str | None
    body: Body = field(default_factory=Body)
    condition: str = ""
    affected_side: AffectedSide | None = None

    @property
    def place(self) -> Place:
        return self.subject, self.session, self.condition


@dataclass(frozen=True)
class Identity:
    """Whose a recording is.

    A built-in layout's file-name pattern can match a foreign file by chance. Where the file turns
    out to have another layout than `if_layout`, it is `otherwise`.
    """

    who: Who
    if_layout: str | None = None
    otherwise: Who | None = None
    not_in_sheet: bool = False  # There is a recordings sheet, and nothing names this one's subject.
    subject_from: SubjectFrom = "sheet"
    otherwise_from: SubjectFrom = "file_name"

    def given(self, layout: str | None) -> Who:
        return (
            self.otherwise if self.otherwise and layout not in (None, self.if_layout) else self.who
        )

    def origin(self, layout: str | None) -> SubjectFrom:
        return self.subject_from if self.given(layout) is self.who else self.otherwise_from
