"""Logs that hold a row for each change of a switch or a phase, and none in between."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gaitmill.errors import RecordingError
from gaitmill.formats.clocks.stamps import Clock
from gaitmill.signals import Finding, Floats

_ROWS_JUDGED = 256
_MOST_STATES = 8
_LEAST_STEP_SPREAD_S = 0.05  # between a brief phase and a long one; more than any clock's jitter
_RATE_HZ = 1000.0
_MOST_TICKS = 20_000_000
_LEAST_CHANGING = 0.9  # of the rows; a sampled signal mostly repeats its state


def is_log_of_changes(stamps_s: Floats, columns: Sequence[NDArray[Any]]) -> bool:
    """Whether the steps are as unlike as phases are, and nearly each comes with a new state."""
    steps_s = np.sort(np.diff(stamps_s[:_ROWS_JUDGED]))
    tenth = len(steps_s) // 10
    if not tenth or not steps_s[-tenth - 1] - steps_s[tenth] > _LEAST_STEP_SPREAD_S:
        return False
    heads = [column[:_ROWS_JUDGED] for column in columns if column.ndim == 1]
    distinct = [np.unique(head, return_inverse=True) for head in heads]
    states = [index for values, index in distinct if len(values) <= _MOST_STATES]
    # The one column of many values is the time.
    if not states or len(columns) - len(states) > 1:
        return False
    return bool(np.diff(states).any(axis=0).mean() > _LEAST_CHANGING)


def clock_from_changes(stamps_s: Floats) -> Clock:
    if len(wrong := np.flatnonzero(~(np.diff(stamps_s) >= 0))):
        raise RecordingError(
            "It has a row for each change, and its time is missing or runs backwards at row"
            " {row:,}. Correct that time.",
            row=wrong[0] + 2,
        )
    duration_s = stamps_s[-1] - stamps_s[0]
    rate_hz = float(min(_RATE_HZ, _MOST_TICKS // duration_s))
    ticks = np.rint((stamps_s - stamps_s[0]) * rate_hz).astype(np.int64)
    # The last state must outlast anti-bounce, or the cycle that it closes would be lost.
    counts = np.diff(ticks, append=ticks[-1] + round(_LEAST_STEP_SPREAD_S * rate_hz))
    held = Finding("states_held", {"rate_hz": rate_hz})
    rows = np.arange(len(ticks)).repeat(counts)
    return Clock(rate_hz, float(stamps_s[0]), rows, findings=(held,))
