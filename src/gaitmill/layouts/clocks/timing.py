"""The clock of each of a file's channels: its own, a time column's, or a stated rate's."""

import numpy as np

from gaitmill.errors import RecordingError
from gaitmill.formats.rates import LEAST_RATE_HZ, MOST_RATE_HZ, agree
from gaitmill.formats.raw import Channel
from gaitmill.formats.units import CLOCK, FACTORS, SAMPLES, standard_unit
from gaitmill.layouts.clocks.changes import clock_from_changes, is_log_of_changes
from gaitmill.layouts.clocks.stamps import Clock, clock_from_counter, clock_from_stamps
from gaitmill.layouts.layout import Layout, Sensor
from gaitmill.layouts.matching import Channels
from gaitmill.signals import Finding, Floats, Ints

# Steps below this can only be seconds: as milliseconds they would be 20 kHz and more.
_LONGEST_STEP_IN_SECONDS = 0.05
_TIME_FIX = "Name the column time_s or time_ms, or give its `unit` under `time` in a layout"
_ROUNDING_SLACK = 1.001  # so that a step of exactly the limit passes
_LONGEST_WRAP_STEP_S = 60  # a clock that starts again falls by its period, less at most this


class Timing:
    def __init__(self, file: Channels, layout: Layout) -> None:
        self.findings: list[Finding] = []
        self.table_clock: Clock | None = None
        self._file = file
        self._layout = layout
        self._stamped: dict[int, Clock] = {}
        self._n_rows: int | None = None

    def clock_of(self, channel: Channel) -> Clock:
        if channel.rate_hz is not None:
            self._compare(channel.rate_hz, "the file's own")
            self._compare_with_stamps(channel.rate_hz)
            return Clock(channel.rate_hz, channel.start_s)
        if channel.time_s is not None:
            if id(channel.time_s) not in self._stamped:
                self._stamped[id(channel.time_s)] = self._from_stamps(channel.time_s)
            return self._stamped[id(channel.time_s)]
        if self.table_clock is None:
            self.table_clock = self._table_clock()
        if self._n_rows not in (None, len(channel.values)):
            raise RecordingError(
                f"`{channel.name}` has {len(channel.values):,} samples, but its time has"
                f" {self._n_rows:,}. Save the channels with one time for each sample"
            )
        return self.table_clock

    def _table_clock(self) -> Clock:
        layout, file = self._layout, self._file
        sensor = layout.time and file.resolve(layout.time, skip_empty=True)
        if not isinstance(sensor, Sensor):
            return Clock(self._declared_rate())
        channel = file.raw.channels[file.index(sensor)]
        if channel.values.dtype.kind != "f" or channel.values.ndim != 1:
            raise RecordingError(
                f"its time, {sensor}, holds neither numbers nor times such as 12:30:01.250. Export"
                " it as plain seconds"
            )
        stamps, self._n_rows = channel.values, len(channel.values)
        if (sensor.scale, sensor.offset) != (1, 0):
            stamps = stamps * sensor.scale + sensor.offset
        unit = self._time_unit(sensor, channel, stamps)
        if unit == SAMPLES:
            clock = clock_from_counter(stamps, self._declared_rate())
            self.findings += clock.findings
            return clock
        if unit == CLOCK:
            stamps = _past_midnight(stamps)
        elif unit != "s":
            stamps = stamps * FACTORS["time"][unit]
        clock = self._from_stamps(stamps)
        if not LEAST_RATE_HZ <= clock.rate_hz <= MOST_RATE_HZ:
            raise RecordingError(
                f"its time, {sensor}, read in {unit}, gives {clock.rate_hz:.3g} samples a second,"
                f" which is no rate for gait; its unit may be another. {_TIME_FIX}"
            )
        return clock

    def _time_unit(self, sensor: Sensor, channel: Channel, stamps: Floats) -> str:
        stated = standard_unit(channel.unit or "")
        stated = stated if stated in FACTORS["time"] and sensor.scale == 1 else None
        if stated == CLOCK or (stated and sensor.unit in (None, stated)):
            return stated
        if stated and self._layout.built_in:
            raise RecordingError(
                f"its time, {sensor}, is in {sensor.unit} by its name but in {stated} by the file's"
                f" units. Correct one of them"
            )
        if sensor.unit or sensor.scale != 1:
            return sensor.unit or "s"
        known = stamps[np.isfinite(stamps)][:1000]
        step = (known[-1] - known[0]) / (len(known) - 1) if len(known) > 1 else 0.0
        if step > _LONGEST_STEP_IN_SECONDS * _ROUNDING_SLACK:
            raise RecordingError(
                f"its time, {sensor}, has no unit, and its steps of {step:.3g} could be"
                f" milliseconds, microseconds or a count of samples. {_TIME_FIX}"
            )
        message = f"Its time, {sensor}, has no unit. Its steps only make sense as seconds."
        self.findings.append(Finding("time_unit_assumed", f"{message} {_TIME_FIX}."))
        return "s"

    def _from_stamps(self, stamps_s: Floats) -> Clock:
        columns = [c.values for c in self._file.raw.channels if len(c.values) == len(stamps_s)]

        def same_values(rows: Ints, others: Ints) -> bool:
            return all(
                np.array_equal(each[rows], each[others], equal_nan=each.dtype.kind == "f")
                for each in columns
            )

        if is_log_of_changes(stamps_s, columns):
            clock = clock_from_changes(stamps_s)
        else:
            clock = clock_from_stamps(stamps_s, same_values)
            self._compare(clock.rate_hz, "the time column's")
        self.findings += clock.findings
        return clock

    def _declared_rate(self) -> float:
        layout, stated = self._layout, self._file.raw.stated_rates_hz
        if layout.rate_hz is not None and not (layout.built_in and stated):
            if layout.built_in:
                message = (
                    f"The file holds no sampling rate; the built-in layout {layout.name} supplied"
                    f" {layout.rate_hz:g} Hz. If yours differs, write a layout with"
                    f" `extends: {layout.name}` and your `rate_hz`."
                )
                self.findings.append(Finding("rate_supplied", message))
            self._compare(layout.rate_hz, "the layout's")
            return layout.rate_hz
        if len(stated) == 1:
            return stated[0]
        cause = (
            f"its title gives the rates {' and '.join(f'{each:g}' for each in stated)} Hz"
            if stated
            else "it holds neither times nor a sampling rate"
        )
        raise RecordingError(
            f"{cause}. Add a column time_s, or write a layout with `rate_hz`"
            + (f" and `extends: {layout.name}`" if layout.built_in else "")
        )

    def _compare(self, rate_hz: float, whose: str) -> None:
        if self._layout.rate_hz and not agree(rate_hz, self._layout.rate_hz):
            self._disagree(self._layout.rate_hz, "the layout", rate_hz, whose)
        stated = self._file.raw.stated_rates_hz
        if stated and not any(agree(rate_hz, each) for each in stated):
            self._disagree(stated[0], "the file's title", rate_hz, whose)

    def _compare_with_stamps(self, rate_hz: float) -> None:
        """A file with a rate of its own may hold a time channel too."""
        sensor = self._layout.time and self._file.resolve(self._layout.time)
        if not isinstance(sensor, Sensor) or sensor.unit in (None, SAMPLES):
            return
        time = self._file.raw.channels[self._file.candidates(sensor)[0]]
        half = len(time.values) // 2  # the end may be padding
        if (
            time.rate_hz != rate_hz
            or time.values.dtype.kind != "f"
            or time.values.ndim > 1
            or not half
        ):
            return
        span_s = (
            (time.values[half] - time.values[0])
            * sensor.scale
            * FACTORS["time"][sensor.unit or "s"]
        )
        if span_s > 0 and not agree(half / span_s, rate_hz):
            self._disagree(half / span_s, "its time channel", rate_hz, "the file's own")

    def _disagree(self, declared_hz: float, by: str, used_hz: float, whose: str) -> None:
        message = (
            f"The rate is {declared_hz:.6g} Hz by {by}, but {whose} is {used_hz:.6g} Hz, which was"
            " used. Every duration depends on it: correct the one that is wrong."
        )
        self.findings.append(Finding("rate_mismatch", message))


def _past_midnight(stamps_s: Floats) -> Floats:
    """A time of day starts again at midnight, and one shown as mm:ss does so each hour."""
    known = np.isfinite(stamps_s)
    times = stamps_s[known]
    steps = np.diff(times)
    for period_s in (3600, 86400):
        if len(steps) and 0 <= times.min() <= times.max() <= period_s:
            times[1:] += period_s * np.cumsum(steps < _LONGEST_WRAP_STEP_S - period_s)
            break
    unwrapped = stamps_s.copy()
    unwrapped[known] = times
    return unwrapped
