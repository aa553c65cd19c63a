"""A table that a script wrote, with one row of names such as `Time`, `LHEE_X`, `LHEE_Y`."""

from pathlib import Path

from gaitmill.formats.limits import Limits
from gaitmill.formats.marker_tables.table import Columns, Lines, Table, column_of, triplets
from gaitmill.formats.raw import RawFile
from gaitmill.formats.units import FACTORS, split_unit, standard_unit


def read(path: Path, limits: Limits) -> RawFile:
    file = Lines(path, limits, "")
    names, units = zip(*map(split_unit, file.cells(0)), strict=True)
    points = triplets(names, r"[ ._:-]?")
    time = column_of(names, r"time([ _]m?s)?|t")
    stated = {standard_unit(units[at] or "") for _, at in points}
    unit = (stated.pop() if len(stated) == 1 else None) or ""
    columns = Columns(points, unit, frame=column_of(names, "frame ?#?"), time=time)
    rows = file.numbers(1, columns.used)
    if time is not None:
        # Milliseconds that are taken for seconds give no rate for gait, and the rate is asked for.
        time_unit = standard_unit(units[time] or names[time][len("time_") :])
        rows[:, time] *= FACTORS["time"].get(time_unit or "s", 1.0)
    return Table(rows, columns).raw_file("markers")
