"""Extracted signals to phases, cycles and segments."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from gaitmill.analyses.core.extract import Extracted
from gaitmill.analyses.core.registry import steps
from gaitmill.analyses.core.rows import Rows
from gaitmill.analyses.core.walks import Walk
from gaitmill.signals import Finding, Stretch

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
        warned_of=tuple(finding.code for finding in extracted.findings),
    )
    out.warn(recording, [*extracted.findings, *_idle_edits(extracted, edits)])
    for name, step in steps("segment").items():
        if (result := step.run(walk, settings[name], out)) is not None:
            walk.segmented[name] = result
    return replace(walk, extracted={}, calibrations={})


def _idle_edits(extracted: Extracted, edits: Sequence[Stretch]) -> Iterator[Finding]:
    for edit in edits:
        if edit.side not in (None, *extracted.sides):
            message = f"An edit is for the {edit.side} leg, which it does not hold. Check the row"
            yield Finding("edit_unmatched", message)
        elif edit.from_s >= extracted.duration_s:
            message = (
                f"An edit starts at {edit.from_s:g} s, but it lasts {extracted.duration_s:.1f} s."
                " Count the seconds from its first sample"
            )
            yield Finding("edit_unmatched", message, edit.side)
