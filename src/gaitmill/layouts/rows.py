"""Tables in which several sensors take turns in the rows."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gaitmill.errors import RecordingError
from gaitmill.layouts.layout import Layout, Role, Rows, sensors
from gaitmill.layouts.matching import Channels
from gaitmill.signals import Bools, Finding, Floats

_MOST_SENSORS = 32
# Of the rows. A label of the foot in stance changes twice a stride, so in a few rows of a hundred.
LEAST_TURNS = 0.2
_FEWEST_TURNS, _MOST_JUMP_SDS = 10, 3
_VALUES_SHOWN = 6
_LONGEST_CODE = len("right")  # longer text may be a name: devices often bear their owner's


def for_rows_found(layout: Layout, files: Sequence[Channels]) -> tuple[Layout, tuple[Finding, ...]]:
    """The layout without the roles of a sensor that has no row, as where one insole was worn."""

    def lacked(role: Role) -> Rows | None:
        for file in files:
            found = file.resolve(role.selection)
            for rows in (each.rows for each in sensors(found)) if found else ():
                if rows and not file.row_mask(rows).any():
                    return rows
        return None

    absent = {at: rows for at, role in enumerate(layout.roles) if (rows := lacked(role))}
    if not absent:
        return layout, ()
    roles = tuple(role for at, role in enumerate(layout.roles) if at not in absent)
    if not any(file.resolve(role.selection) for role in roles for file in files):
        rows = next(iter(absent.values()))
        column = next(each for each in files if each.resolve(rows.column)).channel(rows.column)
        raise RecordingError(
            "No row has {rows}; that column holds {found}. Correct the value in layout {layout}.",
            rows=rows,
            found=_listed(_distinct(column.values)),
            layout=layout,
        )
    findings = (Finding("one_leg_only", {"rows": rows}, case="no_rows") for rows in absent.values())
    return replace(layout, roles=roles), tuple(dict.fromkeys(findings))


def check_one_sensor(file: Channels, layout: Layout, stamps: NDArray[Any] | None) -> None:
    """Read as one signal, two feet's rows would give a walk that nobody took."""
    if not file.names.owners:
        return
    used = (each for role in layout.roles for each in file.names.present(role.selection))
    signals = {at for sensor in used for at in file.names.candidates(sensor)}
    for column in (file.raw.channels[at] for at in file.names.owners if at not in signals):
        values = column.values
        if values.ndim > 1 or not 1 < len(distinct := _distinct(values)) <= _MOST_SENSORS:
            continue
        known = np.isin(values, distinct)
        turns = np.flatnonzero(values[known][1:] != values[known][:-1])
        is_mixed = len(turns) > LEAST_TURNS * len(values)
        if stamps is not None and stamps.shape == values.shape and stamps.dtype.kind == "f":
            # Where they come in packets or one after the other, time falls back at a turn.
            is_mixed |= (np.diff(stamps[known])[turns] < 0).sum() > LEAST_TURNS * len(turns)
        if is_mixed or jumps_at_turns(values, [file.raw.channels[at].values for at in signals]):
            raise RecordingError(
                "Its rows come from several sensors: `{column}` holds {found}. Say which is on"
                " which foot, in a layout with its roles under `one_leg` and"
                " `side: {{channel: {column}, left: …, right: …}}`.",
                column=column.name,
                found=_listed(distinct),
            )


def jumps_at_turns(owner: NDArray[Any], columns: Sequence[NDArray[Any]]) -> bool:
    """Whether signals go on from the last row with the same owner, not from the row above.

    That holds for sensors that take turns, in packets of any size, and not for a label of phases.
    """
    order = np.argsort(owner, kind="stable")
    earlier, rows, later = order[:-2], order[1:-1], order[2:]
    resumes = (rows - earlier > 1) & (owner[earlier] == owner[later])
    earlier, rows, later = earlier[resumes], rows[resumes], later[resumes]
    if len(rows) < _FEWEST_TURNS:
        return False
    gains = []
    for values in (x for x in columns if x.dtype.kind == "f" and x.shape == owner.shape):
        jumps = np.abs(values[rows] - values[np.stack([earlier, later, rows - 1])])
        *own, mixed = jumps[:, np.isfinite(jumps).all(axis=0)].sum(axis=1)
        if max(own) > 0:
            # A switch that changes with a label jumps too, but varies little while that lasts.
            varies = np.nanstd(values[owner == owner[rows[0]]]) * len(rows) > mixed / _MOST_JUMP_SDS
            gains.append(varies and max(own) < mixed / 2)
    return sum(gains) >= max(2, len(gains) / 4)


def by_packet(stamps: Floats, own: Bools) -> Floats | None:
    """One sensor's stamps, each as the first of its packet, if rows were stamped as they came.

    One sensor's time then seems to stand still while another's packet is written.
    """
    rows = np.flatnonzero(own)
    is_first = np.diff(rows, prepend=-2) > 1
    if not _FEWEST_TURNS <= is_first.sum() <= len(rows) / 2 or (np.diff(stamps) < 0).any():
        return None
    steps = np.diff(stamps[rows])
    if not np.median(steps[is_first[1:]]) > 2 * np.median(steps[~is_first[1:]]):
        return None
    return stamps[rows[is_first]][np.cumsum(is_first) - 1]


def _distinct(values: NDArray[Any]) -> NDArray[Any]:
    return np.unique(values[np.isfinite(values) if values.dtype.kind == "f" else values != ""])


def _listed(values: NDArray[Any]) -> str:
    if values.dtype.kind != "f" and any(len(each) > _LONGEST_CODE for each in values):
        return f"{len(values)} different names"
    shown = [f"{each:g}" if isinstance(each, float) else each for each in values[:_VALUES_SHOWN]]
    return ", ".join(shown) + ", …" * (len(values) > _VALUES_SHOWN) or "nothing"
