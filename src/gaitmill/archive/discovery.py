"""The archive as the results may show it."""

from dataclasses import dataclass

from gaitmill.archive.edits import Edit
from gaitmill.layouts.sources import PassedOver


@dataclass(frozen=True)
class Discovery:
    passed_over: tuple[PassedOver, ...]
    covariates: tuple[tuple[str, str, str, str, float | None], ...]  # rows of that table
    identifying: tuple[str, ...]  # the covariates that are codes, dates or free text
    edits: tuple[tuple[str, Edit], ...]  # with their recordings
    warnings: tuple[tuple[str, str], ...]  # code and message


@dataclass(frozen=True)
class Entry:
    """How one of a shard's sources is to appear in the tables."""

    name: str
    # With pseudonyms: its subject's and its files' words, which no message may hold.
    personal_words: tuple[str, ...] | None
    expected: bool  # A sheet says whose it is, so it cannot be passed over.
    refusals: dict[str, str]  # layout -> why it must fail, should that layout have read it
    edits: tuple[Edit, ...]
    session: tuple[str, str]  # with its subject; a static trial serves those that share it
