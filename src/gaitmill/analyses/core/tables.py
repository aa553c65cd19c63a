"""Every table: those that all analyses share, and each one's own."""

from typing import Any

from gaitmill.analyses.core.metric import Metric
from gaitmill.analyses.core.registry import analyses, declared_metrics
from gaitmill.analyses.core.walks import Walk
from gaitmill.store.schema import (
    DURATION,
    RECORDING,
    SESSION,
    SIDE,
    STUDY_GROUP,
    SUBJECT,
    Column,
    Step,
    Table,
)

RECORDINGS = Table(
    "recordings",
    "score",
    "A recording",
    (
        RECORDING,
        SUBJECT,
        SESSION,
        STUDY_GROUP,
        Column("status", "text", "`ok` or `failed`"),
        Column("reason", "text", "Why it failed, and the fix"),
        DURATION,
        Column("format", "text", "The file's format"),
        Column("layout", "text", "The layout that gave its channels their meaning"),
        Column("analyses", "text", "The analyses that its channels allowed, joined by commas"),
        Column("content_hash", "text", "XXH3-128 over its files' bytes"),
        Column(
            "subject_from",
            "text",
            "What names its subject: a `sheet`, a `layout`'s file-name pattern, or nothing but its"
            " `file_name`, so that it counts as a person of its own",
        ),
    ),
)
WARNINGS = Table(
    "warnings",
    "score",
    "A warning",
    (
        RECORDING,
        Column("side", "text", "`left` or `right`; NULL where it concerns the whole recording"),
        Column("code", "text", "The kind of warning"),
        Column("message", "text", "What was found, and what to do about it"),
        Column("advice", "text", "The end of `message`, which says what to do; NULL if nothing"),
    ),
)
NOT_COMPUTED = Table(
    "not_computed",
    "score",
    "A reason for NULLs in one row of `leg_metrics`, `session_legs` or `subject_metrics`",
    (
        SUBJECT,
        SESSION,
        Column("recording", "text", "NULL for a pooled metric"),
        Column("side", "text", "NULL for a metric of `subject_metrics`"),
        Column("metrics", "text", "The columns that are NULL, joined by commas"),
        Column("reason", "text", "Why"),
    ),
)
PASSED_OVER = Table(
    "passed_over",
    "discover",
    "A file in the archive that is no recording",
    (Column("path", "text", "Relative to the archive"), Column("reason", "text", "What it is")),
)
COVARIATES = Table(
    "covariates",
    "discover",
    "A value from a sheet or a file's name, for a subject's session",
    (
        SUBJECT,
        SESSION,
        Column("name", "text", "The sheet's column"),
        Column("value", "text", "As written"),
        Column("number", "float", "The same as a number, where it is one"),
        Column(
            "identifying",
            "bool",
            "Whether the column holds codes, dates or free text, which no statistic uses unasked",
        ),
    ),
)
EDITS = Table(
    "edits",
    "discover",
    "A row of the edits sheet. The cycles that it touches are excluded as `edited`",
    (
        RECORDING,
        Column("side", "text", "`left` or `right`; NULL for both legs"),
        Column("from_s", "float", "On the clock of `start_s`; NULL from the recording's start"),
        Column("to_s", "float", "NULL to its end"),
        Column("reason", "text", "As the sheet gives it"),
    ),
)


# `recordings.analyses` says what a recording's channels allowed, in these words.
_ALLOWED = {"imu": "imu", "terrain": "terrain", "markers": "markers", "cycles": "contact"}


def recordings_row(walk: Walk) -> dict[str, Any]:
    """The columns of `recordings` that a walk itself gives."""
    allowed = [word for name, word in _ALLOWED.items() if name in walk.segmented]
    allowed += ["knee"] * any(c.knee is not None for c in walk.segmented.get("curves", {}).values())
    allowed += ["hip"] * ("hip_cycles" in walk.segmented)
    own = {name: getattr(walk, name) for name in ("recording", "duration_s", "format", "layout")}
    return own | {"status": "ok", "analyses": ",".join(allowed)}


def metrics_of(kind: str) -> list[tuple[str, Metric]]:
    """Those of a `leg` or of a `subject`, each with its analysis."""
    declared = declared_metrics().items()
    return [(name, each) for name, own in declared for each in own if each.only in (None, kind)]


def _metric_table(name: str, doc: str, keys: tuple[Column, ...], kind: str) -> Table:
    return Table(name, "score", doc, (*keys, *(metric.column for _, metric in metrics_of(kind))))


def all_tables() -> tuple[Table, ...]:
    session = (SUBJECT, SESSION, STUDY_GROUP)
    n_recordings = Column("n_recordings", "int", "The session's recordings that could be read")
    return (
        RECORDINGS,
        PASSED_OVER,
        WARNINGS,
        COVARIATES,
        EDITS,
        *(table for analysis in analyses().values() for table in analysis.tables),
        _metric_table("leg_metrics", "One leg's walk", (RECORDING, SIDE), "leg"),
        _metric_table(
            "session_legs",
            "One leg in a subject's session, pooled over the recordings by their cycles",
            (*session, SIDE),
            "leg",
        ),
        _metric_table(
            "subject_metrics",
            "A subject's session, pooled over the recordings by their cycles",
            (*session, n_recordings),
            "subject",
        ),
        NOT_COMPUTED,
    )


def tables_of(step: Step) -> tuple[Table, ...]:
    """What a step writes. Any step may warn, or pass a file over."""
    return tuple(t for t in all_tables() if t.step == step or t in (WARNINGS, PASSED_OVER))
