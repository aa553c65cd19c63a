"""The workflow's steps in one process, with no results folder: for fitting and validation."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

import pyarrow as pa

from gaitmill.analyses.core.config import AnalysisConfig
from gaitmill.analyses.core.extract import extract
from gaitmill.analyses.core.registry import fits, settings_for
from gaitmill.analyses.core.rows import Rows
from gaitmill.analyses.core.score import score
from gaitmill.analyses.core.segment import segment
from gaitmill.analyses.core.tables import tables_of
from gaitmill.analyses.core.walks import Session
from gaitmill.signals import Recording
from gaitmill.store import codec

_DEFAULTS = AnalysisConfig()


def analyse(
    recordings: Mapping[str, Recording],
    config: AnalysisConfig = _DEFAULTS,
    *,
    subjects: Mapping[str, tuple[str, str, str | None]] | None = None,
    norms: Mapping[str, Any] | None = None,
) -> dict[str, pa.Table]:
    """Extract, segment and score. `subjects` gives a recording's subject, session and group.

    `norms` holds the sections of a norms file.
    """
    settings = {
        step: _stored(settings_for(step, config)) for step in ("extract", "segment", "score")
    }
    out = Rows()
    walks = defaultdict(list)
    for name, recording in recordings.items():
        extracted = _stored(extract(recording, settings["extract"]))
        walk = _stored(segment(name, extracted, settings["segment"], out))
        walks[(subjects or {}).get(name, (name, "1", None))].append(walk)
    sessions = [Session(*who, tuple(found)) for who, found in walks.items()]
    loaded = {name: fits()[name].load(section) for name, section in (norms or {}).items()}
    segmented = out.tables(tables_of("segment"))
    scored = score(sessions, settings["score"], loaded).tables(tables_of("score"))
    warnings = pa.concat_tables([segmented["warnings"], scored["warnings"]])
    return segmented | scored | {"warnings": warnings}


def _stored(value: Any) -> Any:
    """As the next job would find it, so that results equal the workflow's."""
    return codec.loads(codec.dumps(value))
