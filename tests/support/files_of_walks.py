"""A simulated walk as files with one fault each, and the tables that they give."""

from functools import cache

import numpy as np

from gaitmill import WalkSpec, simulate_walk
from gaitmill.analyses.core.in_memory import analyse
from support.provoked import Provoked
from support.text import columns_text, read

_SPECS = {
    "feet": {},
    "joints": {"knee": "normal", "hip": "normal"},
    "force": {"signal": "one_sensor"},
    "imu": {"imu": ("level",), "duration_s": 12},
    "markers": {"markers": True, "duration_s": 6},
}
_KEPT = {"imu": ("time", "acc", "gyro"), "markers": ("time", "marker")}


@cache
def columns_of(kind):
    columns = simulate_walk(WalkSpec(**{"duration_s": 16} | _SPECS[kind]), seed=1).columns
    return {name: x for name, x in columns.items() if any(w in name for w in _KEPT.get(kind, "_"))}


def changed(kind, word, change):
    return {name: change(x) if word in name else x for name, x in columns_of(kind).items()}


def with_values(values, rows, fill):
    values = np.array(values, float)
    values[rows] = fill
    return values


def tables(recording):
    return analyse({"walk": recording})


def of_text(folder, content, layout=None, name="walk.csv"):
    text = columns_text(**content) if isinstance(content, dict) else content
    return tables(read(folder, text, name, layout))


def against(folder, kind, content, layout=None, **options):
    """The table with a fault, beside the simulated one."""
    return Provoked(of_text(folder, content, layout), of_text(folder, columns_of(kind)), **options)


def codes_of(found):
    return set(found["warnings"]["code"].to_pylist())


def leg(found, side="left"):
    [row] = [row for row in found["leg_metrics"].to_pylist() if row["side"] == side]
    return row


def reason(found, metric, side):
    rows = (row for row in found["not_computed"].to_pylist() if row["side"] == side)
    [why] = {row["reason"] for row in rows if metric in row["metrics"].split(",")}
    return why


def dropped(found, code, metric, side="left"):
    """For a provoker: the metric is NULL, and the warning is its reason."""

    def check():
        messages = [row["message"] for row in found["warnings"].to_pylist() if row["code"] == code]
        assert leg(found, side)[metric] is None
        assert reason(found, metric, side) in messages, reason(found, metric, side)
        return codes_of(found)

    return check
