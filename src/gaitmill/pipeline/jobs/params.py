"""The params of each step's jobs, and what one job hands to the next."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from gaitmill.analyses.core.walks import Walk
from gaitmill.archive.copies import Lookalike
from gaitmill.archive.discovery import Entry
from gaitmill.archive.identity import Identity
from gaitmill.archive.listing import Mark
from gaitmill.formats.limits import Limits
from gaitmill.layouts.sources import Source
from gaitmill.phrases import Phrase
from gaitmill.store.history import Origin


@dataclass(frozen=True)
class ExtractParams:
    root: Path
    sources: tuple[Source, ...]
    known: dict[str, tuple[Mark, str]]  # path -> the mark that it had, and its hash then
    layouts: bytes  # encoded once, as they are large and every shard has the same
    limits: Limits
    timeout_s: float
    settings: dict[str, Any]
    recipe: str  # the digest of the layouts, the settings and the code
    not_recordings: dict[str, Phrase]  # those that a frozen study has passed over, with the reason


@dataclass(frozen=True)
class Refusal:
    """A file that gave nothing to analyse."""

    reason: Phrase
    passed_over: bool = False
    even_if_listed: bool = False  # It is known to be another result of a trial, such as its speeds.


@dataclass(frozen=True)
class Read:
    """One recording after `extract`: an entry in the cache, or a failure that may pass."""

    content_hash: str | None
    key: str | None
    trouble: str | None = None


@dataclass(frozen=True)
class SegmentParams:
    entries: tuple[Entry, ...]
    settings: dict[str, Any]


@dataclass(frozen=True)
class Outcome:
    """One recording after `segment`: a walk, or the reason that there is none."""

    recording: str
    content_hash: str | None
    reason: str | None = None
    walk: Walk | None = None
    format: str | None = None
    layout: str | None = None


@dataclass(frozen=True)
class NormsParams:
    group: str
    identities: dict[str, Identity]  # by recording
    settings: dict[str, Any]  # those of scoring
    lookalikes: tuple[Lookalike, ...]


@dataclass(frozen=True)
class ScoreParams:
    identities: dict[str, Identity]
    settings: dict[str, Any]
    norms: Any  # those of `norms.file`
    lookalikes: tuple[Lookalike, ...]  # of its recordings, in any shard


@dataclass(frozen=True)
class PagesParams:
    recordings: tuple[str, ...]  # as the results name them, in the order of `extract`'s reads
    signal_bytes: int  # the most that the report holds of each one's signals


@dataclass(frozen=True)
class PublishParams:
    config: Any  # as it may be shared
    provenance: dict[str, Any]
    timeline: Any  # of the sessions, under the names that are shown
    origin: Origin
