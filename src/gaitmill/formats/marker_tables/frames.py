"""When each row of a marker table was captured, by its time, its frame number and the header."""

import math
from dataclasses import replace

import numpy as np

from gaitmill.formats.clocks.counters import clock_from_arrivals, unwrapped
from gaitmill.formats.clocks.stamps import Clock, clock_from_counter, clock_from_stamps
from gaitmill.formats.guards import damaged
from gaitmill.signals import Finding, Floats, Ints, spans

_RATES_HZ = (10.0, 1e4)  # of cameras
_RATE_TOLERANCE = 0.01  # two statements of one rate may differ by rounding
_TIME_ROUNDING_S = 0.01  # the coarsest that exports print
_MOST_FRAMES_PER_ROW = 100  # rows may be missing, but a number this far out is a damaged one


def frame_clock(
    rows: Floats,
    frames: Floats | None,
    times_s: Floats | None,
    stated_hz: float | None,
    *,
    timed_on_arrival: bool,
) -> tuple[Clock, tuple[float, Finding] | None]:
    """The clock, whose rate is NaN if nothing gives it; and its rate, if the header has another."""
    stated_hz = stated_hz if stated_hz and _is_camera_rate(stated_hz) else math.nan
    counts = None if frames is None else _counts(frames)
    if times_s is None or not _is_camera_rate(_rough_rate_hz(times_s)):
        if counts is None:
            return Clock(stated_hz), None
        clock = clock_from_counter(counts, stated_hz)
        return replace(clock, start_s=0.0, findings=clock.findings * (stated_hz > 0)), None
    clock = _timed(rows, counts, times_s, timed_on_arrival)
    n_frames = len(rows if clock.rows is None else clock.rows)
    if n_frames > _MOST_FRAMES_PER_ROW * len(rows):
        raise damaged("Its times leave gaps that are far longer than its frames")
    span_s = n_frames / clock.rate_hz
    if abs(n_frames / stated_hz - span_s) > _RATE_TOLERANCE * span_s + _TIME_ROUNDING_S:
        rates = {"stated_hz": stated_hz, "used_hz": clock.rate_hz}
        return clock, (clock.rate_hz, Finding("rate_mismatch", rates, case="header"))
    is_resampled = clock.stamps_s is not None
    return replace(clock, rate_hz=stated_hz) if stated_hz > 0 and not is_resampled else clock, None


def _timed(rows: Floats, counts: Floats | None, times_s: Floats, on_arrival: bool) -> Clock:
    """The times decide, as many writers number their rows and not the camera's frames."""

    def same_values(some: Ints, others: Ints) -> bool:
        return np.array_equal(rows[some], rows[others], equal_nan=True)

    if counts is None:
        return clock_from_stamps(times_s, same_values)
    known = np.flatnonzero(np.isfinite(times_s + counts))
    if len(known) < 2 or times_s[known[-1]] <= times_s[known[0]]:
        return clock_from_stamps(times_s, same_values)
    first, last = known[0], known[-1]
    rate_hz = float((counts[last] - counts[first]) / (times_s[last] - times_s[first]))
    counted = clock_from_counter(counts, rate_hz)
    counted = replace(counted, start_s=counted.start_s + times_s[first] - counts[first] / rate_hz)
    if on_arrival:
        return counted
    stamped = clock_from_arrivals(times_s, counts) or clock_from_stamps(times_s, same_values)
    if stamped.stamps_s is None and all(x.code == "lost_samples" for x in stamped.findings):
        n_stamped = len(rows if stamped.rows is None else stamped.rows)
        return counted if counts[last] >= n_stamped else stamped
    # Rounded or jittery times place a row less exactly than its number does.
    n_tied = np.diff(spans(np.diff(times_s) == 0)).max(initial=0)
    rounding_s = max(_TIME_ROUNDING_S, n_tied / rate_hz)
    fits = np.ptp((times_s - counts / rate_hz)[known]) <= 2 * rounding_s
    return counted if fits else stamped


def _counts(frames: Floats) -> Floats | None:
    """From 0, in steps of 1 even if only every second frame was exported."""
    frames = np.rint(unwrapped(frames))
    known = frames[np.isfinite(frames)]
    if not (steps := np.diff(known)).any():
        return None
    if steps.min() < 0 or steps.sum() > _MOST_FRAMES_PER_ROW * len(frames):
        raise damaged("Its frame numbers are out of order")
    return (frames - known[0]) / np.gcd.reduce(steps.astype(np.int64))


def _rough_rate_hz(times_s: Floats) -> float:
    """Over stretches that are long enough for coarse times, and most of which are sound."""
    known = times_s[np.isfinite(times_s)]
    n_steps = len(known) // 8 + 1
    span_s = np.median(known[n_steps:] - known[:-n_steps]) if len(known) > 1 else 0.0
    return float(n_steps / span_s) if span_s > 0 else 0.0


def _is_camera_rate(rate_hz: float) -> bool:
    return _RATES_HZ[0] <= rate_hz <= _RATES_HZ[1]
