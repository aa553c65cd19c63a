"""Time stamps that leave the clock and return to it, as after bit errors in a logger's memory."""

from collections.abc import Iterable
from functools import reduce

import numpy as np

from gaitmill.signals import Bools, Floats

_BACK_STEPS = 5  # a shorter way back comes from rows that were swapped
_JUMP_STEPS = 1.5  # less is jitter
_MOST_GARBLED = 0.2  # of the rows; with more, it is not plain which stamps are the sound ones
_MOST_NESTED_JUMPS = 100  # within one stretch of garbled stamps
_END_SHARE = 0.02  # of the rows: a jump this near the end has no time to return
_ROOM_STEPS, _ROOM_PER_ROW = 1.0, 0.02  # how exactly the clock must go on after the stretch


def garbled(stamps: Floats) -> Bools:
    """The rows of a stretch after which the time goes on as if nothing had happened.

    Lost samples and a second recording never return to the clock, so they are not marked.
    """
    is_garbled = np.zeros(len(stamps), bool)
    rows = np.flatnonzero(np.isfinite(stamps))
    times = stamps[rows]
    steps = np.diff(times) / np.diff(rows)
    if not len(steps) or (usual := np.median(steps)) <= 0 or steps.min() >= -_BACK_STEPS * usual:
        return is_garbled
    is_jump = np.abs(steps - usual) > _JUMP_STEPS * usual
    usual = steps[~is_jump].mean()
    jumps = np.flatnonzero(is_jump)
    for at, before in enumerate(jumps):
        if is_garbled[rows[before]]:
            continue
        after = jumps[at + 1 : at + _MOST_NESTED_JUMPS] + 1
        n_steps = rows[after] - rows[before]
        off_steps = np.abs((times[after] - times[before]) / usual - n_steps)
        half_jump = abs(steps[before] / usual - 1) / 2
        returns = after[off_steps < np.minimum(_ROOM_STEPS + _ROOM_PER_ROW * n_steps, half_jump)]
        if len(returns):
            is_garbled[rows[before + 1 : returns[0]]] = True
        elif before >= (1 - _END_SHARE) * len(steps):
            is_garbled[rows[before + 1 :]] = True
    return is_garbled & (is_garbled.mean() <= _MOST_GARBLED)


def unwritten(columns: Iterable[Floats]) -> Bools:
    """Rows with nothing but zeros, their time too, as a failed frame or an unused buffer leaves.

    The first row may truly be so.
    """
    is_empty = reduce(np.logical_and, (np.nan_to_num(each) == 0 for each in columns))
    is_empty[0] = False
    return is_empty
