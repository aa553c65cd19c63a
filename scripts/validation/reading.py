"""Whether the public sets are read with no config, and whether the angle checks are right."""

import csv
from collections import Counter
from pathlib import Path
from typing import NamedTuple

import numpy as np

from gaitmill.errors import NotARecordingError, RecordingError
from gaitmill.formats.wfdb.record import companions
from gaitmill.layouts.checks.plausibility import check_role
from gaitmill.layouts.parsing.loading import load_layouts
from gaitmill.layouts.read import read_recording
from gaitmill.layouts.sources import find_sources
from gaitmill.signals import Signal
from validation.markdown import table

FAULT_CODES = {
    "fill_values",
    "legs_identical",
    *("dead_sensor", "stuck_sensor", "clipped_sensor", "radians_suspected", "angle_inverted"),
    *("acceleration_unit", "rate_mismatch", "unit_mismatch"),
}


class Outcome(NamedTuple):
    """How many of a set's recordings were read, flagged or failed, and files passed over."""

    read: int = 0
    flagged: int = 0
    passed_over: int = 0
    failed: int = 0


# The sets that the built-in layouts are held to, and what the tests expect of each.
SETS = {
    "c3d-markers-only": Outcome(read=3),
    "c3d-plug-in-gait": Outcome(read=6),
    "child-norms": Outcome(passed_over=1),
    "cohort-cycles": Outcome(passed_over=1),
    "gaitmap": Outcome(read=3, passed_over=2),
    "gaitndd": Outcome(read=17, passed_over=18),
    "gaitpdb": Outcome(read=48, passed_over=3),
    "gdi": Outcome(passed_over=2),
    "hugadb": Outcome(read=85),
    "ipol": Outcome(read=10, passed_over=10),
    "nexus-csv": Outcome(read=1),
    "nonan": Outcome(read=2),
    "opensim": Outcome(read=5),
    "step32": Outcome(read=1, failed=1),  # a header without its signal file
    "x-imu": Outcome(read=1),
    "cerebral-palsy": Outcome(read=8),
    "children": Outcome(read=7),
    "devices/f-scan": Outcome(read=1),
    "devices/moticon": Outcome(read=2, passed_over=1),
    "devices/pedar": Outcome(read=1),
    "devices/xsensor": Outcome(read=1),
    "gaitpdb-ju": Outcome(read=52),
    "other-labs": Outcome(read=14, passed_over=5),
    "pyshoe": Outcome(read=12),
    "stroke-imu": Outcome(read=4, passed_over=1),
    "tripod": Outcome(read=2, passed_over=5),
    "truong": Outcome(read=20, passed_over=20),
    "turns": Outcome(read=18, flagged=2),  # Static trials, whose warnings no run shows.
}


def outcomes(data: Path, name: str) -> Outcome:
    layouts = load_layouts()
    paths = [
        path.relative_to(data).as_posix() for path in (data / name).rglob("*") if path.is_file()
    ]
    sources, others = find_sources(
        paths,
        layouts,
        lambda header: [(Path(header).parent / n).as_posix() for n in companions(data / header)],
    )
    count = Counter(passed_over=len(others))
    for source in sources:
        try:
            findings = read_recording(data, source, layouts).findings
        except NotARecordingError:
            count["passed_over"] += 1
        except RecordingError:
            count["failed"] += 1
        else:
            count["read"] += 1
            count["flagged"] += any(each.code in FAULT_CODES for each in findings)
    return Outcome(**count)


def angle_checks(data: Path) -> dict[str, dict[str, float]]:
    """The share of real cycles that draw a warning: as they are, inverted, and in radians."""
    with (data / "cohort-cycles" / "Parkinsons_Data.csv").open(newline="") as file:
        rows = [row for row in csv.DictReader(file) if row["Dim"] == "2"]
    shares = {}
    for variable, role in (("KneeAngles", "knee_deg"), ("HipAngles", "hip_deg")):
        walks = [
            np.tile([float(row[f"GCpc_{i}"]) for i in range(100)], 5)
            for row in rows
            if row["VariableName"] == variable
        ]
        shares[role] = {
            name: np.mean(
                [bool(check_role(Signal(factor * each, 90), "left", role)) for each in walks]
            )
            for name, factor in (("as recorded", 1), ("inverted", -1), ("in radians", np.pi / 180))
        }
    return shares


def section(data: Path) -> str:
    kinds = ("read", "flagged", "passed over", "failed")
    sets = [[name, *outcomes(data, name)] for name in sorted(SETS)]
    checks = angle_checks(data)
    angles = [[role, *(f"{share:.0%}" for share in each.values())] for role, each in checks.items()]
    return "\n\n".join(
        [
            "## Reading and plausibility",
            "Real files, read with the built-in layouts alone. Flagged are recordings with a"
            " warning about a sensor, unit, sign or rate. The sample of `step32` has a header"
            " without its signal file, which must fail.",
            table(["Set", *(kind.capitalize() for kind in kinds)], sets),
            "Real cycles of healthy adults, people with Parkinson's disease and amputees"
            " (`cohort-cycles`), each repeated five times, and the share that draws a warning.",
            table(["Angle", *(name.capitalize() for name in checks["knee_deg"])], angles),
        ]
    )
