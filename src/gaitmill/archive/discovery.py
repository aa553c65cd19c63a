"""The archive as the results may show it."""

from dataclasses import dataclass

from gaitmill.layouts.sources import PassedOver


@dataclass(frozen=True)
class Discovery:
    passed_over: tuple[PassedOver, ...]
    covariates: tuple[tuple[str, str, str, str, float | None], ...]  # rows of that table
    warnings: tuple[tuple[str, str], ...]  # code and message


@dataclass(frozen=True)
class Entry:
    """How one of a shard's sources is to appear in the tables."""

    name: str
    hidden: dict[str, str]  # the words to replace in messages
    expected: bool  # A sheet says whose it is, so it cannot be passed over.
    refusals: dict[str, str]  # layout -> why it must fail, should that layout have read it
