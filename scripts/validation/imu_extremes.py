"""Foot IMUs at both ends of the range: walks after stroke, and brisk ones that clip the sensor."""

from collections import Counter
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np

from gaitmill import analyse_recording
from gaitmill.layouts.read import load
from gaitmill.signals import Recording, Signal
from validation.markdown import table

# The gyroscope's range in deg/s, or the share of its samples that reach it.
CLIPPINGS = {
    "At 573 deg/s, as in `felius`": {"range_dps": 573.0},
    "In 2 % of the samples": {"share": 0.02},
    "In 4 % of the samples": {"share": 0.04},
    "At 300 deg/s": {"range_dps": 300.0},
}
_COMPARED = ("speed_mps", "stance_pct", "double_support_pct", "f_pct")


def felius(data: Path, pattern: str = "*") -> list[Path]:
    return sorted((data / "felius").glob(f"*/{pattern}_leftfoot.csv*"))


def summary(recording: Recording) -> dict:
    """The person's metrics, each leg's, and the cycles by why they are excluded."""
    tables = analyse_recording(recording)
    [person] = tables["subject_metrics"].to_pylist()
    excluded = Counter(tables["cycles"]["excluded"].to_pylist())
    return person | {"legs": tables["leg_metrics"].to_pylist(), "excluded": excluded}


@cache
def summary_of(path: Path) -> dict:
    return summary(load(path))


def unclipped(data: Path) -> list[Path]:
    """Walks from five sources. In those of `felius`, the gyroscope seldom or never clips."""
    return [
        data / "gaitmap" / "imu_sample_not_rotated.csv",
        data / "tripod" / "PWS" / "IMU" / "LF.csv",
        *sorted((data / "ipol").glob("*_lf.txt")),
        *sorted((data / "stroke-imu").glob("*_leftfoot.txt")),
        *felius(data, "H1[14]_*"),
    ]


def _clipped(gyro: Signal, range_dps: float | None = None, share: float = 0.0) -> Signal:
    most = range_dps or np.nanquantile(np.abs(gyro.values).max(axis=1), 1 - share)
    return replace(gyro, values=gyro.values.clip(-most, most))


def changes_by_clipping(paths: list[Path], **how: float) -> np.ndarray:
    """For each walk: of speed in %, and of stance, double support and foot-flat in points."""
    changes = []
    for path in paths:
        recording = load(path)
        legs = {
            side: {**leg, "gyro_dps": _clipped(leg["gyro_dps"], **how)}
            for side, leg in recording.legs.items()
        }
        before, after = (
            np.array([each[name] for name in _COMPARED], float)
            for each in (summary_of(path), summary(replace(recording, legs=legs)))
        )
        changes.append([100 * (after[0] / before[0] - 1), *(after - before)[1:]])
    return np.array(changes)


def change_by_excerpt_pct(path: Path, from_s: float = 40.0, to_s: float = 65.0) -> float:
    """Of the mean stride length in this time, when nothing else of the walk is given."""
    recording = load(path)
    legs = {
        side: {role: _cut(signal, from_s, to_s) for role, signal in leg.items()}
        for side, leg in recording.legs.items()
    }
    whole, part = (
        [row for row in analyse_recording(each)["cycles"].to_pylist() if row["stride_length_m"]]
        for each in (recording, replace(recording, legs=legs))
    )
    same = [
        min(
            whole,
            key=lambda own: (own["side"] != row["side"], abs(own["start_s"] - row["start_s"])),
        )
        for row in part
    ]
    part_m, whole_m = (sum(row["stride_length_m"] for row in rows) for rows in (part, same))
    return 100 * (part_m / whole_m - 1)


def _cut(signal: Signal, from_s: float, to_s: float) -> Signal:
    first, stop = int(from_s * signal.rate_hz), int(to_s * signal.rate_hz)
    start_s = signal.start_s + first / signal.rate_hz
    return replace(signal, values=signal.values[first:stop], start_s=start_s)


def _felius_rows(data: Path) -> list[tuple[str, str, str]]:
    healthy, patients = (
        [summary_of(path) for path in felius(data, f"*_{group}_*")]
        for group in ("Healthy", "Stroke")
    )
    walks = healthy + patients
    stairs = sum(bool(walk["up_strides"] or walk["down_strides"]) for walk in walks)
    cycles = sum((walk["excluded"] for walk in patients), Counter())
    not_walking = f"{cycles['not_walking']} of {cycles.total():,}"
    speeds = [walk["speed_mps"] for walk in healthy if walk["speed_mps"] is not None]
    cadences = [walk["level_cadence_cpm"] / walk["cadence_cpm"] - 1 for walk in walks]
    feet = [walk["legs"][0]["stride_s"] / walk["legs"][1]["stride_s"] - 1 for walk in patients]
    slow = [path for path in felius(data, "*_Stroke_*") if summary_of(path)["speed_mps"] < 0.2]
    lengths_m = [[leg["stride_length_m"] for leg in summary_of(path)["legs"]] for path in slow]
    apart = f"{100 * np.abs(np.diff(lengths_m)).max():.0f} cm"
    excerpts = _worst_pct([change_by_excerpt_pct(path) / 100 for path in slow])
    return [
        ("Walks with stairs, though all are level", f"{stairs} of {len(walks)}", "≤ 1 in 25"),
        ("Patients' cycles that are `not_walking`", not_walking, "≤ 1 %"),
        ("Healthy walks with a speed", f"{len(speeds)} of {len(healthy)}", "≥ 95 %"),
        ("`level_cadence_cpm` against `cadence_cpm`, at most", _worst_pct(cadences), ""),
        ("A patient's left stride time against the right, at most", _worst_pct(feet), ""),
        ("Under 0.2 m/s: left stride length against right, at most", apart, ""),
        ("Under 0.2 m/s: stride length from 25 s alone against the whole, at most", excerpts, ""),
    ]


def _worst_pct(shares: list[float]) -> str:
    return f"{100 * np.abs(shares).max():.1f} %"


def paragraphs(data: Path) -> str:
    paths, rows = unclipped(data), []
    for name, how in CLIPPINGS.items():
        changes = changes_by_clipping(paths, **how)
        with_speed = f"{np.isfinite(changes[:, 0]).sum()} of {len(paths)}"
        rows.append((name, with_speed, *(f"{x:.1f}" for x in np.nanmax(np.abs(changes), axis=0))))
    header = ("Clipped", "With a speed", "Speed, %", "Stance", "Double support", "Foot-flat")
    return f"""Walks with turns by healthy people and after stroke, down to 0.06 m/s (`felius`).
The set has no reference for events or distances.

{table(("Measure", "Result", "Target"), _felius_rows(data))}

Walks of `gaitmap`, `tripod`, `ipol`, `stroke-imu` and `felius` with the gyroscope clipped, against
themselves as recorded. Each figure is the largest change in any walk, for the phases in points of
the cycle. The target for speed is 5 %.

{table(header, rows)}"""
