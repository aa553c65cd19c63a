"""A column that says which sensor each row is from."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gaitmill.formats.raw import RawFile
from gaitmill.layouts.drafts import names
from gaitmill.layouts.drafts.clock import clocks_among
from gaitmill.layouts.drafts.columns import MOST_ROWS, Column, columns_of, left_open, quoted
from gaitmill.layouts.drafts.imus import unrest_of_foot
from gaitmill.layouts.matching import Channels
from gaitmill.layouts.rows import LEAST_TURNS, by_packet, jumps_at_turns
from gaitmill.layouts.sources import FileReading
from gaitmill.signals import IMU_ROLES

_MOST_SENSORS = 20
_LEAST_FILLED = 0.98  # of the rows
_LONGEST_CODE = len("izquierdo")  # longer text may be a name: devices often bear their owner's
_PLAIN = names.FOOT.union(names.OTHER_PLACE, *names.SIDE_WORDS.values(), ("imu", "sensor"))


@dataclass(frozen=True)
class Sensors:
    """What to draft from: one table for the file, or for each kind of sensor in its rows."""

    tables: tuple[tuple[RawFile, str | None, str], ...]  # each with its `rows` and its word
    side_line: str | None = None  # where the feet take turns; the table is then one foot's


def sensors_in(raw: RawFile) -> Sensors:
    found = _owner_column(raw)
    if found is None:
        return Sensors(((raw, None, ""),))
    at, values = found
    column = quoted(raw.channels[at].name) if raw.named else str(at + 1)
    is_number = values.dtype.kind == "f"
    words = [f"{each:.15g}" if is_number else str(each) for each in values]
    codes = words if is_number else [quoted(each) for each in words]
    masks = (raw.channels[at].values == each for each in values)
    tables = [
        replace(raw, channels=tuple(replace(x, values=x.values[rows]) for x in raw.channels))
        for rows in masks
    ]
    hints = names.hints_of([f"{word} x" for word in words])
    if {hint.role for hint in hints} >= set(IMU_ROLES):  # as in a phone's log
        rows = (f"{{{column}: {code}}}" for code in codes)
        each = zip(tables, rows, words, hints, strict=True)
        return Sensors(tuple(one[:3] for one in each if one[3].role in IMU_ROLES))

    hints = names.hints_of(words)
    feet = [at for at, hint in enumerate(hints) if not hint.words & names.OTHER_PLACE]
    feet = [at for at in feet if hints[at].words & names.FOOT] or feet or [0]
    if len(feet) > 2:
        feet = sorted(sorted(feet, key=lambda at: _unrest(columns_of(tables[at])))[:2])
    is_short = is_number or all(
        len(word) <= _LONGEST_CODE or all(x in _PLAIN or x.isdigit() for x in hint.words)
        for word, hint in zip(words, hints, strict=True)
    )
    named = {side: codes[at] for at in feet if (side := hints[at].side)}
    if is_short and len(named) == len(feet):
        sides = ", ".join(f"{side}: {code}" for side, code in sorted(named.items()))
        why = "GUESS: it says whose each row is"
    else:
        first, second = (codes[at] for at in [*feet, *range(len(codes))][:2])
        sides = f"left: {left_open(first)}, right: {left_open(second)}"
        why = "it says whose each row is, and holds "
        why += ", ".join(codes) if is_short else f"{len(codes)} names"
        if is_short and len(codes) > len(feet) == 2:
            why += f". {first} and {second} move most like feet"
    line = f"side: {{channel: {column}, {sides}}}  # {why}"
    own = raw.channels[at].values[:MOST_ROWS] == values[feet[0]]
    times = (each.column for each in clocks_among(columns_of(raw)) if each.is_named_time)
    if any(by_packet(each.channel.values[:MOST_ROWS], own) is not None for each in times):
        line += "\nshared_clock: false  # each packet was stamped when its turn came"
    return Sensors(((tables[feet[0]], None, ""),), line)


def _unrest(columns: list[Column]) -> float:
    return unrest_of_foot([each for each in columns if each.raw.ndim == 1])


def _owner_column(raw: RawFile) -> tuple[int, NDArray[Any]] | None:
    """Its index and its values."""
    if len({each.values.shape for each in raw.channels}) != 1 or raw.channels[0].values.ndim > 1:
        return None
    owners = Channels(raw, FileReading("")).names.owners
    columns = [each.values[:MOST_ROWS] for each in raw.channels]
    for at, values in enumerate(columns):
        is_number = values.dtype.kind == "f"
        known = np.isfinite(values) if is_number else values != ""
        found = np.unique(values[known])
        if not 1 < len(found) <= _MOST_SENSORS or known.mean() < _LEAST_FILLED:
            continue
        if is_number and (found % 1).any():
            continue
        turns = values[1:] != values[:-1]
        is_owner = at in owners and (turns.mean() > LEAST_TURNS or turns.sum() == len(found) - 1)
        if is_owner or jumps_at_turns(values, columns[:at] + columns[at + 1 :]):
            return at, found
    return None
