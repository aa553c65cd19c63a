"""Stamps that a computer set when the samples of an evenly ticking sensor reached it.

They are late by a varying delay and never early, so the rows that came soonest show the clock.
"""

import numpy as np

from gaitmill.signals import Floats, Ints

CATCHING_UP = 0.5  # of a step: rows that come sooner had been held up
_WINDOW_S = 2.0  # a radio link catches up within this
_FEWEST_WINDOWS = 3
_MOST_WANDER_S = 0.02  # of the least delay, from window to window; more is time uncounted
_LEAST_HELD_UP, _MOSTLY_HELD_UP = 0.25, 0.5  # of the rows, where they come in bursts
_FEWEST_ROWS = 100
_FEWEST_LOSSES = 0.1  # the quantile of the windows that shows the sensor's own step
_SHORT_OF_A_STEP = 0.97  # too long a step would add up over the recording, and too short a one not
_LOSS_TO_SCATTER = 6  # a rise of the least delay by this many of its usual changes is a loss


def sensor_clock(times_s: Floats, ticks: Floats) -> tuple[float, float] | None:
    """Its step and its time at tick 0, if the stamps keep catching up with the ticks."""
    step_s = (times_s[-1] - times_s[0]) / (ticks[-1] - ticks[0])
    for _ in range(2):  # the first step is rough, as the first or last row may be late
        rows = _soonest(times_s, ticks, step_s)
        step_s = np.polyfit(ticks[rows], times_s[rows] - times_s[0], 1)[0]
    least_delays = times_s[rows] - ticks[rows] * step_s
    if step_s <= 0 or np.ptp(least_delays) > _MOST_WANDER_S:
        return None
    return float(step_s), float(least_delays.mean())


def ticks_of_bursts(times_s: Floats) -> Floats | None:
    """Each row's tick, if the rows came in bursts and have no counter.

    After lost samples the stamps never catch up again, which shows how many there were.
    """
    ticks = np.arange(len(times_s), dtype=float)
    rows, steps_s = _steps_by_window(times_s)
    step_s = np.median(steps_s)
    if _share_held_up(times_s, step_s) < _LEAST_HELD_UP:
        return None
    delays = times_s - ticks * step_s
    late_s = delays - np.interp(ticks, rows, delays[rows])
    if late_s[-1] > 2 * np.median(np.maximum.reduceat(late_s, rows)):
        rows = np.append(rows, len(ticks) - 1)  # a loss too near the end for a window to show
    rises = np.diff(delays[rows])
    scatter_s = np.median(np.abs(rises))
    if scatter_s > _MOST_WANDER_S / 2:
        return None
    for at in np.flatnonzero(rises > max(_LOSS_TO_SCATTER * scatter_s, _MOST_WANDER_S / 2)):
        least_delays = _least_from_here(delays[rows[at] : rows[at + 1] + 1])
        ticks[rows[at] + 1 + np.diff(least_delays).argmax() :] += round(rises[at] / step_s)
    return ticks


def without_bursts(times_s: Floats) -> Floats | None:
    """The latest time at which each row can have been sampled, where losses are too many to count.

    None unless most rows were held up: the samples themselves may be uneven.
    """
    step_s = _SHORT_OF_A_STEP * np.quantile(_steps_by_window(times_s)[1], _FEWEST_LOSSES)
    if _share_held_up(times_s, step_s) < _MOSTLY_HELD_UP:
        return None
    even_s = np.arange(len(times_s)) * step_s
    return even_s + _least_from_here(times_s - even_s)


def _steps_by_window(times_s: Floats) -> tuple[Ints, Floats]:
    """The soonest rows, and the mean step from each to the next."""
    ticks = np.arange(len(times_s), dtype=float)
    steps_s = np.array([(times_s[-1] - times_s[0]) / ticks[-1]])
    for _ in range(3):
        rows = _soonest(times_s, ticks, float(np.median(steps_s)))
        steps_s = np.diff(times_s[rows]) / np.diff(rows)
    return rows, steps_s


def _share_held_up(times_s: Floats, step_s: float) -> float:
    is_held_up = np.diff(times_s) < CATCHING_UP * step_s
    return float(is_held_up.mean()) if len(times_s) >= _FEWEST_ROWS else 0.0


def _least_from_here(delays: Floats) -> Floats:
    return np.minimum.accumulate(delays[::-1])[::-1]


def _soonest(times_s: Floats, ticks: Floats, step_s: float) -> Ints:
    """The row of each window that was delayed least."""
    n_windows = max(int((ticks[-1] - ticks[0]) * step_s / _WINDOW_S), _FEWEST_WINDOWS)
    windows = np.array_split(np.arange(len(ticks)), min(n_windows, len(ticks)))
    delays = times_s - times_s[0] - ticks * step_s
    return np.array([rows[delays[rows].argmin()] for rows in windows])
