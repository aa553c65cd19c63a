"""Extracted signals to phases, cycles and segments."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from gaitmill.analyses.core.extract import Extracted
from gaitmill.analyses.core.registry import steps
from gaitmill.analyses.core.rows import Rows
from gaitmill.analyses.core.walks import Walk
from gaitmill.signals import Stretch

STATIC_TRIAL = "a static or calibration trial"


def segment(
    recording: str,
    extracted: Extracted,
    settings: Mapping[str, Any],
    out: Rows,
    edits: Sequence[Stretch] = (),
    static_trials: Iterable[Extracted] = (),
) -> Walk:
    """`static_trials` are those of the recording's session."""
    calibrations = defaultdict(list)
    for trial in static_trials:
        for name, value in trial.calibrations.items():
            calibrations[name].append(value)
    walk = Walk(
        recording,
        extracted.sides,
        extracted.duration_s,
        dict(extracted.results),
        exclusions=list(edits),
        calibrations=dict(calibrations),
        body=extracted.body,
    )
    out.warn(recording, extracted.findings)
    for name, step in steps("segment").items():
        if (result := step.run(walk, settings[name], out)) is not None:
            walk.segmented[name] = result
    return replace(walk, extracted={}, calibrations={})
