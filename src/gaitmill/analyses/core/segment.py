"""Extracted signals to phases, cycles and segments."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from gaitmill.analyses.core.extract import Extracted
from gaitmill.analyses.core.registry import steps
from gaitmill.analyses.core.rows import Rows
from gaitmill.analyses.core.walks import Walk
from gaitmill.methods.cycles.exclusions import overlap_s
from gaitmill.signals import SIDES, Finding, Stretch

STATIC_TRIAL = "a static or calibration trial"
_UNCOVERED_S = 0.05  # The report's rows for the edits sheet end just inside their strides.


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
    standing = [found for found in extracted.findings if not _is_edited_out(found, edits)]
    out.warn(recording, [*standing, *_idle_edits(extracted, edits)])
    for name, step in steps("segment").items():
        if (result := step.run(walk, settings[name], out)) is not None:
            walk.segmented[name] = result
    return replace(walk, extracted={}, calibrations={})


def _is_edited_out(found: Finding, edits: Sequence[Stretch]) -> bool:
    if not found.spans_s or not edits:
        return False
    start_s, end_s = np.array(found.spans_s).T
    for side in (found.side,) if found.side else SIDES:
        own = [(edit.from_s, edit.to_s) for edit in edits if edit.side in (None, side)]
        from_s, to_s = np.array(own, float).reshape(-1, 2).T
        covered_s = overlap_s(from_s, to_s, start_s, end_s)
        if (covered_s <= np.maximum(end_s - start_s - _UNCOVERED_S, 0)).any():
            return False
    return True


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
