"""A column that says which sensor each row is from."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gaitmill.formats.raw import RawFile
from gaitmill.layouts.drafts import names
from gaitmill.layouts.drafts.columns import MOST_ROWS, left_open, quoted
from gaitmill.layouts.matching import Channels
from gaitmill.layouts.sources import FileReading

_MOST_SENSORS = 8
_LEAST_FILLED = 0.98  # of the rows
_LEAST_TURNS = 0.2  # of the rows; a label of the foot in stance changes far more rarely
_LONGEST_CODE = len("izquierdo")  # longer text may be a name: devices often bear their owner's
_PLAIN = names.FOOT.union(names.OTHER_PLACE, *names.SIDE_WORDS.values())


def one_sensor_s_rows(raw: RawFile) -> tuple[RawFile, str | None]:
    """The first sensor's rows, and the layout's line `side`. The file itself if it has but one."""
    if len({each.values.shape for each in raw.channels}) != 1 or raw.channels[0].values.ndim > 1:
        return raw, None
    owners = Channels(raw, FileReading("")).names.owners
    for at, channel in enumerate(raw.channels):
        values = channel.values[:MOST_ROWS]
        is_number = values.dtype.kind == "f"
        known = np.isfinite(values) if is_number else values != ""
        found = np.unique(values[known])
        if not 1 < len(found) <= _MOST_SENSORS or known.mean() < _LEAST_FILLED:
            continue
        if is_number and (found % 1).any():
            continue
        in_turns = (values[1:] != values[:-1]).mean() > _LEAST_TURNS
        in_blocks = (values[1:] != values[:-1]).sum() == len(found) - 1
        if (at in owners and (in_turns or in_blocks)) or (
            in_turns and _smoother(raw, values == found[0])
        ):
            rows = channel.values == found[0]
            own = tuple(replace(each, values=each.values[rows]) for each in raw.channels)
            column = quoted(channel.name) if raw.named else str(at + 1)
            return replace(raw, channels=own), _side_line(column, found)
    return raw, None


def _smoother(raw: RawFile, rows: NDArray[np.bool_]) -> bool:
    """Whether most signals jump less from row to row once the others' rows are left out."""
    signals = [each.values[: len(rows)] for each in raw.channels if each.values.dtype.kind == "f"]
    jumps = [
        (np.nanmean(np.abs(np.diff(x[rows]))), np.nanmean(np.abs(np.diff(x))))
        for x in signals
        if np.isfinite(np.diff(x[rows])).any() and np.isfinite(np.diff(x)).any()
    ]
    gains = [own < 0.5 * mixed for own, mixed in jumps if own > 0]
    return 2 * sum(gains) >= len(gains) > 0


def _side_line(column: str, found: NDArray[Any]) -> str:
    codes = [f"{each:g}" if found.dtype.kind == "f" else quoted(str(each)) for each in found]
    hints = names.hints_of([str(each) for each in found])
    feet = [
        (hint.side, code)
        for hint, code in zip(hints, codes, strict=True)
        if hint.side and not hint.words & names.OTHER_PLACE
    ]
    is_short = found.dtype.kind == "f" or all(
        len(each) <= _LONGEST_CODE or set(hint.words) <= _PLAIN
        for each, hint in zip(found, hints, strict=True)
    )
    if is_short and sorted(side for side, _ in feet) == ["left", "right"]:
        sides = ", ".join(f"{side}: {code}" for side, code in sorted(feet))
        return f"side: {{channel: {column}, {sides}}}  # GUESS: it says whose each row is"
    sides = f"left: {left_open(codes[0])}, right: {left_open(codes[1])}"
    held = ", ".join(codes) if is_short else f"{len(codes)} names"
    return f"side: {{channel: {column}, {sides}}}  # it says whose each row is, and holds {held}"
