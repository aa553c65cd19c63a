"""Extracted signals to phases, cycles and segments."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from gaitmill.analyses.core.extract import Extracted
from gaitmill.analyses.core.registry import steps
from gaitmill.analyses.core.rows import Rows
from gaitmill.analyses.core.walks import Walk


def segment(recording: str, extracted: Extracted, settings: Mapping[str, Any], out: Rows) -> Walk:
    walk = Walk(recording, extracted.sides, extracted.duration_s, extracted.results)
    out.warn(recording, extracted.findings)
    for name, step in steps("segment").items():
        if (result := step.run(walk, settings[name], out)) is not None:
            walk.segmented[name] = result
    return replace(walk, extracted={})
