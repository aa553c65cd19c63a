"""Whose a recording is."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Who:
    subject: str
    session: str
    group: str | None
    age_years: float | None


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

    def given(self, layout: str | None) -> Who:
        return (
            self.otherwise if self.otherwise and layout not in (None, self.if_layout) else self.who
        )
