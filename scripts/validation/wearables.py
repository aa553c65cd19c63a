"""Stride times from wearable devices' exports, beside those in the devices' own reports."""

import re
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from gaitmill import analyse_recording
from gaitmill.formats.excel.workbook import worksheets
from gaitmill.formats.limits import Limits
from gaitmill.layouts.read import load
from validation.markdown import table


class Strides(NamedTuple):
    """Mean stride times in seconds."""

    steady: float  # `stride_s` by default
    all_cycles: float
    reported: float


def _strides(file: Path, reported_s: float) -> dict[str, Strides]:
    tables = analyse_recording(load(file))
    cycles = [row for row in tables["cycles"].to_pylist() if row["excluded"] is None]
    return {
        leg["side"]: Strides(
            leg["stride_s"],
            fmean(row["duration_s"] for row in cycles if row["side"] == leg["side"]),
            reported_s,
        )
        for leg in tables["leg_metrics"].to_pylist()
    }


def moticon_strides(data: Path) -> dict[str, Strides]:
    folder = data / "devices" / "moticon"
    sheets = worksheets(folder / "gait_report_230927_10_21_37.xlsx", Limits())
    rows = (row for sheet in sheets for row in sheet)
    theirs = next(float(row[1]) for row in rows if row[:1] == ["Mean gait cycle time (s)"])
    return _strides(folder / "230927_102137.txt", theirs)


def zebris_strides(data: Path) -> dict[str, Strides]:
    folder = data / "tripod" / "PWS" / "Zebris"
    names, values = (folder / "parameters.csv").read_text("utf-8-sig").splitlines()[:2]
    # A name's unit follows a comma and a space.
    report = dict(zip(re.split(",(?! )", names), values.split(","), strict=False))
    theirs = float(next(value for name, value in report.items() if name.startswith("Stride time,")))
    return _strides(folder / "butterfly_force_curve-L.csv", theirs)


def section(data: Path) -> str:
    devices = {"Moticon OpenGo": moticon_strides(data), "zebris FDM": zebris_strides(data)}
    rows = [
        [
            device,
            side,
            f"{each.reported:.3f}",
            *(
                f"{ours:.3f} ({ours / each.reported - 1:+.1%})"
                for ours in (each.all_cycles, each.steady)
            ),
        ]
        for device, legs in devices.items()
        for side, each in legs.items()
    ]
    return "\n\n".join(
        [
            "## Devices against their own reports",
            "One real walk from each device, read with no config. Each reports one stride time"
            " for both legs. `stride_s` is that of the steady cycles, unless `cycles.timing` is"
            " `whole_walk`.",
            table(["Device", "Leg", "Its report (s)", "All cycles", "Steady cycles"], rows),
        ]
    )
