"""Extracted signals to phases, cycles and segments."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from gaitmill.analyses import modules
from gaitmill.analyses.rows import Rows
from gaitmill.analyses.steps.extract import Extracted
from gaitmill.analyses.walks import Walk


def segment(recording: str, extracted: Extracted, settings: Mapping[str, Any], out: Rows) -> Walk:
    walk = Walk(recording, extracted.sides, extracted.duration_s, extracted.results)
    out.warn(recording, extracted.findings)
    for name, module in modules("segment").items():
        if (result := module.run(walk, settings[name], out)) is not None:
            walk.segmented[name] = result
    return replace(walk, extracted={})
