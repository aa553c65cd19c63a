"""Whether `init` drafts a working layout for real files, with the built-in layouts off."""

import re
import shutil
from collections.abc import Mapping
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from gaitmill.analyses.core.config import AnalysisConfig
from gaitmill.analyses.core.in_memory import analyse
from gaitmill.archive.inventory import take_inventory
from gaitmill.archive.params import InputParams
from gaitmill.errors import GaitmillError
from gaitmill.layouts.drafts.columns import OPEN
from gaitmill.layouts.layout import Layout
from gaitmill.layouts.parsing.loading import layout_from_text, load_layouts
from gaitmill.layouts.read import load
from gaitmill.methods.markers.params import MarkerParams
from gaitmill.pipeline.inspection.survey import survey
from gaitmill.signals import SIDES, Side
from validation.markdown import table

TOLERANCE = 0.02  # of each of these
METRICS = ("stride_s", "stance_pct", "stride_length_m", "k5_deg")
Legs = Mapping[str, Mapping[str, float]]  # the metrics that each side has


class Source(NamedTuple):
    files: tuple[str, ...]  # of one recording, the first of its set; and what lies beside them
    rate_hz: float | None = None  # where the file lacks it
    known: str | None = None  # a layout, where the built-in one does not know the side
    sides: tuple[Side, ...] = SIDES  # of the feet that a draft leaves open, in its order


# Every set or device whose files hold a walk of which a built-in layout gives a stride time.
SOURCES = {
    "gaitpdb": Source(("gaitpdb/GaCo01_01.txt",)),
    "gaitpdb-ju": Source(("gaitpdb-ju/JuCo01_01.txt",)),
    "nonan": Source(("nonan/healthy_old.csv",)),
    "hugadb": Source(("hugadb/HuGaDB_v2_various_01_04.txt",), 56),
    "gaitmap, IMUs": Source(("gaitmap/imu_sample.csv",), 204.8),
    "gaitmap, markers": Source(("gaitmap/mocap_sample.csv",), 100),
    "ipol": Source(("ipol/1-1_lf.txt", "ipol/1-1_rf.txt")),
    "x-imu": Source(
        ("x-imu/stairsAndCorridor_CalInertialAndMag.csv",), 256, "{extends: x-imu, side: left}"
    ),
    "stroke-imu": Source(tuple(f"stroke-imu/MR001_FBIC_{side}foot.txt" for side in SIDES), 100),
    "tripod, Physilog": Source(
        tuple(f"tripod/PWS/IMU/{place}.csv" for place in ("LF", "RF", "LS", "SA"))
    ),
    "tripod, zebris": Source(
        tuple(f"tripod/PWS/Zebris/butterfly_force_curve-{side}.csv" for side in "LR")
    ),
    "truong": Source(("truong/1-1.csv",), 100),
    "felius": Source(
        tuple(
            f"felius/retest/H11_Healthy_TestRetest_Hertest_No_{side}foot.csv.gz" for side in SIDES
        )
    ),
    "gaitndd": Source(tuple(f"gaitndd/control1.{end}" for end in ("hea", "let", "rit"))),
    "Zeno": Source(("walkway/trial1-E.csv",)),
    "Moticon": Source(("devices/moticon/230927_102137.txt",)),
    "NGIMU": Source(("devices/ngimu/short_walk.csv",), known="{extends: ngimu, side: left}"),
    "stappone": Source(
        ("devices/stappone/stappone_example.csv",), known="{extends: stappone, side: left}"
    ),
    "pedar": Source(("devices/pedar/pedar_example.asc",)),
    "F-Scan": Source(("devices/f-scan/fscan_testL.asf",)),
    "Nexus CSV": Source(("nexus-csv/subject_00 walk_00.csv",)),
    "OpenSim forces": Source(("opensim/subject01_walk1_grf.mot",)),
    "Motion Analysis TRC": Source(("other-labs/motion-analysis/walk1.trc",), sides=SIDES[::-1]),
    "OpenCap TRC": Source(("other-labs/opencap/walk.trc",)),
}


class Outcome(NamedTuple):
    edits: tuple[str, ...]
    drafted: Legs
    known: Legs
    text: str

    @property
    def is_right(self) -> bool:
        return (
            bool(self.known)
            and self.drafted.keys() == self.known.keys()
            and all(
                abs(self.drafted[side].get(metric, 0) / value - 1) <= TOLERANCE
                for side, known in self.known.items()
                for metric, value in known.items()
            )
        )


def legs_of(path: Path, layouts: list[Layout]) -> Legs:
    # One source has left-handed axes, so its legs have no values until the config says so.
    config = AnalysisConfig(markers=MarkerParams(mirrored="axes"))
    rows = analyse({"recording": load(path, layouts)}, config)["leg_metrics"].to_pylist()
    return {row["side"]: {x: row[x] for x in METRICS if row[x]} for row in rows if row["stride_s"]}


def filled_in(
    text: str, rate_hz: float | None, sides: tuple[Side, ...] = SIDES
) -> tuple[str, tuple[str, ...]]:
    """With the only edits that are allowed."""
    text, n_rates = re.subn(f"(?m)^rate_hz: {OPEN}", f"rate_hz: {rate_hz}", text)
    text, n_sides = re.subn(f"(?m)^side: {OPEN}", "side: left", text)
    for side in sides:
        text, n_blocks = re.subn(f"(?m)^{OPEN}\\w*:", f"{side}:", text, count=1)
        n_sides += n_blocks
    return text, ("rate",) * n_rates + ("side",) * bool(n_sides)


def outcome(data: Path, source: Source) -> Outcome:
    with TemporaryDirectory() as folder:
        paths = [Path(shutil.copy(data / file, folder)) for file in source.files]
        known = [layout_from_text(source.known, "known")] if source.known else []
        known_legs = legs_of(paths[0], [*known, *load_layouts()])
        params = InputParams(built_in_layouts=False, timeout_s=600)
        families = survey(take_inventory(Path(folder), params), params, len(paths)).families
        drafts = (each.draft.text for each in families if paths[0].name in each.paths)
        text, edits = filled_in(next(drafts, ""), source.rate_hz, source.sides)
        try:
            drafted = legs_of(paths[0], [layout_from_text(text, "draft")]) if text else {}
        except GaitmillError:
            drafted = {}
    return Outcome(edits, drafted, known_legs, text)


def section(data: Path) -> str:
    outcomes = {name: outcome(data, source) for name, source in SOURCES.items()}
    n_right = sum(each.is_right for each in outcomes.values())

    def times(by_side: Legs) -> str:
        return ", ".join(
            f"{by_side[side]['stride_s']:.3f}" if side in by_side else "–" for side in SIDES
        )

    rows = [
        [
            name,
            ", ".join(each.edits) or "none",
            times(each.drafted),
            times(each.known),
            "yes" if each.is_right else "**no**",
        ]
        for name, each in outcomes.items()
    ]
    header = ["Source", "Filled in", "Stride by the draft (s)", "By the built-in layout", "Right"]
    return "\n\n".join(
        [
            "## Draft layouts",
            "`init --no-built-in-layouts` on one recording of each real source, with no edit"
            " but a rate or side that the file lacks. A draft is right if it gives the same legs a"
            " stride time as the built-in layout does, and it, stance, stride length and peak"
            f" knee flexion are within {TOLERANCE:.0%}. The left and right stride times are"
            f" shown. **{n_right} of {len(rows)}** are right. The rules for drafts were written"
            " with these files at hand, so expect less of another device. Files from which no"
            " layout gets a stride time, such as the samples of loadsol and XSENSOR, do not count.",
            table(header, rows),
        ]
    )
