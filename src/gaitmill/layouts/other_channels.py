"""The channels that no role took. Their files are read again when someone first asks for one."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gaitmill.errors import RecordingError
from gaitmill.formats.clocks.stamps import Clock
from gaitmill.formats.opening import explained_failures
from gaitmill.formats.units import CLOCK
from gaitmill.layouts.clocks.shared import Origins, Timed
from gaitmill.layouts.clocks.timing import TableClocks, Timing, without_blanks
from gaitmill.layouts.layout import Layout, Sensor
from gaitmill.layouts.matching import Channels
from gaitmill.signals import Signal


@dataclass(frozen=True)
class Taken:
    """What the roles took from one file, and on which clocks, which the others must share."""

    sensors: list[Sensor]
    clocks: TableClocks


@dataclass(eq=False)
class OtherChannels(Mapping[str, Signal]):
    _whole_files: Sequence[Callable[[], Channels]]
    _taken: Sequence[Taken]
    _layout: Layout
    _origins: Origins

    def __getitem__(self, name: str) -> Signal:
        return self._signals[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._signals)

    def __len__(self) -> int:
        return len(self._signals)

    def __repr__(self) -> str:
        return f"<channels: {', '.join(self)}>"

    @cached_property
    def _signals(self) -> dict[str, Signal]:
        with explained_failures():
            files = zip(self._whole_files, self._taken, strict=False)
            found = [
                (name, whose, self._origins.shifted(signal, Timed(at, clock)))
                for at, (read, taken) in enumerate(files)
                for name, whose, signal, clock in _left(read(), taken, self._layout)
            ]
        counts = Counter(name for name, _, _ in found)
        signals: dict[str, Signal] = {}
        for place, (name, whose, signal) in enumerate(found, 1):
            key = f"{name} ({whose})" if whose and counts[name] > 1 else name
            key = f"{key} #{place}" if key in signals else key
            signals[key] = signal
        return signals


def _left(file: Channels, taken: Taken, layout: Layout) -> Iterator[tuple[str, str, Signal, Clock]]:
    """Each one's name, and the file or rows that tell it from a namesake."""
    timing, channels = Timing(file, layout, taken.clocks), file.raw.channels
    times = {
        at: time
        for time in (layout.time, *(each.time for each in taken.sensors))
        if (found := file.clock_columns(time))
        for at in found[1]
    }
    row_sets = list(dict.fromkeys(each.rows for each in taken.sensors)) or [None]
    used = {file.index(each) for each in taken.sensors if each.component is None}
    n_rows = {len(channels[at].values) for at in (*used, *times)}
    used |= {*times, *file.names.about_rows, *(file.index(x.column) for x in row_sets if x)}
    for at, name in file.names.own.items():
        channel = channels[at]
        if at in used or channel.values.dtype.kind != "f" or channel.unit == CLOCK:
            continue
        if not (channel.rate_hz or channel.time_s is not None or len(channel.values) in n_rows):
            continue  # such as a MAT-file's other variables
        is_named_time = name in file.names.like_times or "Time" in name
        if is_named_time and not (channel.values[1:] < channel.values[:-1]).any():
            continue
        time = times[file.names.clock_beside(at, sorted(times))] if times else None
        for rows in row_sets:
            sensor = Sensor(position=at + 1, rows=rows, time=time)
            own = file.channel(sensor)
            if np.isnan(own.values).all():
                continue
            try:
                clock = timing.clock_of(own, sensor)
            except RecordingError:
                continue  # It has no clock, and none is guessed.
            signal = Signal(clock.place(own.values, smooth=False), clock.rate_hz, clock.start_s)
            whose = (file.reading.side, file.reading.part, *(rows.values if rows else ()))
            yield name, " ".join(filter(None, whose)), without_blanks(signal), clock
