"""The public foot-IMU sets, each beside its own reference."""

import csv
import json
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from gaitmill.analyses.core.in_memory import analyse
from gaitmill.layouts.read import load as _load
from gaitmill.methods.imu.events import Events
from gaitmill.methods.imu.foot import examine
from gaitmill.methods.imu.motion import gait_of
from gaitmill.methods.motion import MeasuredStrides
from gaitmill.signals import spans

load = cache(_load)
LOADED_N = 20.0
SAME_EVENT_S = 0.2  # about a fifth of a stride


@dataclass(frozen=True)
class Found:
    events: Events
    strides: MeasuredStrides
    is_step: np.ndarray  # for each move: not excluded as running or as no walking

    @property
    def length_m(self) -> np.ndarray:
        return self.strides.values["stride_length_m"]


@cache
def found(path: Path) -> dict[str, Found]:
    feet = {}
    for side, leg in load(path).legs.items():
        foot = examine(leg["acc_ms2"], leg["gyro_dps"], [])
        if foot is None:
            continue
        gait, events = gait_of(foot, side), foot.steps.events
        is_step = np.ones(len(events.contact_s), dtype=bool)
        for stretch in gait.not_walking:
            is_step &= (events.contact_s < stretch.from_s) | (events.toe_off_s > stretch.to_s)
        feet[side] = Found(events, gait.strides, is_step)
    return feet


@cache
def tables(path: Path) -> dict[str, list[dict]]:
    every = analyse({"walk": load(path)})
    return {name: every[name].to_pylist() for name in ("cycles", "leg_metrics", "subject_metrics")}


def rows(path: Path, delimiter: str = ",") -> list[dict[str, str]]:
    with path.open(newline="", encoding="utf-8-sig") as file:
        return list(csv.DictReader(file, delimiter=delimiter))


def nearest(times: np.ndarray, wanted: np.ndarray) -> np.ndarray:
    return np.abs(times - np.asarray(wanted)[:, None]).argmin(axis=1)


def ipol(data: Path) -> dict[str, np.ndarray]:
    """Errors in s for each listed swing; whether each U-turn and straight stride is a `turn`."""
    contact, toe_off, walked, turns, straight = [], [], [], [], []
    for path in sorted((data / "ipol").glob("*.json")):
        trial, file = json.loads(path.read_text()), path.with_name(f"{path.stem}_lf.txt")
        turn_from, turn_to = np.array(trial["UTurnBoundaries"]) / 100
        for side, foot in found(file).items():
            off_s, on_s = np.array(trial[f"{side.title()}FootEvents"]).T / 100
            events = foot.events
            at = nearest(events.contact_s, on_s)
            walked += list(foot.is_step[at])
            contact += list(events.contact_s[at] - on_s)
            toe_off += list(events.toe_off_s[at] - off_s)
        cycles = [row for row in tables(file)["cycles"] if not row["excluded"]]
        turning = np.array([row["context"] == "turn" for row in cycles])
        start_s = np.array([row["start_s"] for row in cycles])
        end_s = start_s + [row["duration_s"] for row in cycles]
        within = (end_s > turn_from) & (start_s < turn_to)
        turns.append(turning[within].any())
        straight += list(turning[~within])
    named = {"contact": contact, "toe_off": toe_off, "walked": walked}
    named |= {"turns": turns, "straight": straight}
    return {name: np.array(values) for name, values in named.items()}


def truong(data: Path) -> dict[str, np.ndarray]:
    """By group: listed movements, our swings, and the movements that hold a swing's middle."""
    counts: dict[str, np.ndarray] = {}
    for path in sorted((data / "truong").glob("*.json")):
        trial = json.loads(path.read_text())
        for side, foot in found(path.with_suffix(".csv")).items():
            from_s, to_s = np.array(trial[f"{side.title()}FootActivity"]).T[..., None] / 100
            swing_s = ((foot.events.toe_off_s + foot.events.contact_s) / 2)[foot.is_step]
            hits = int(((from_s <= swing_s) & (swing_s <= to_s)).any(axis=1).sum())
            group = trial["PathologyGroup"]
            counts[group] = counts.get(group, 0) + np.array([len(from_s), len(swing_s), hits])
    return counts


def stroke(data: Path) -> list[tuple[str, float, float, float, float]]:
    """Person, speed, the belt's, mean strike angle over each foot's first 50, and Vicon's."""
    people = []
    for row in rows(data / "stroke-imu" / "truth.DERIVED.tsv", "\t"):
        path = data / "stroke-imu" / f"{row['subject']}_{row['trial']}_leftfoot.txt"
        angles = [foot.strides.values["strike_angle_deg"][:50] for foot in found(path).values()]
        people.append(
            (
                row["subject"],
                tables(path)["subject_metrics"][0]["speed_mps"],
                float(row["belt_speed_m_s"]),
                float(np.nanmean(angles)),
                float(row["vicon_mean_foot_strike_angle_deg"]),
            )
        )
    return people


def optogait(data: Path) -> dict[str, dict[str, np.ndarray]]:
    """Each foot's steps. `contact_s` is on the IMUs' clock; `Stride` is the one that ends there."""
    steps = [r for r in rows(data / "tripod/PWS/OptoGait/optogait.csv") if r["L/R"] in ("L", "R")]
    first_s = next(float(r["ic_time"]) for r in rows(data / "tripod/SyncInfo.csv"))
    feet = {}
    for side in ("left", "right"):
        # The first and last rows hold the getting on and off, with distances of many metres.
        own = [row for row in steps[4:-4] if row["L/R"] == side[0].upper()]
        names = "Split", "Stride", "ContactPhase", "FootFlat", "PropulsivePhase"
        feet[side] = {name: np.array([float(r[name] or "nan") for r in own]) for name in names}
        feet[side]["contact_s"] = feet[side]["Split"] - float(steps[0]["Split"]) + first_s
    return feet


def tripod(data: Path) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Errors of stride length in m; our H, F and P in s, and OptoGait's, each as (step, 3)."""
    errors, ours, theirs = [], [], []
    for side, steps in optogait(data).items():
        foot = found(data / "tripod/PWS/IMU/LF.csv")[side]
        events = foot.events
        at = nearest(events.contact_s[1:-1], steps["contact_s"]) + 1
        same = np.abs(events.contact_s[at] - steps["contact_s"]) < SAME_EVENT_S
        at = at[same]
        errors += list(foot.length_m[at - 1] - steps["Stride"][same] / 100)
        edges = events.contact_s[at], events.foot_flat_s[at]
        ours += list(
            np.diff([*edges, events.heel_off_s[at + 1], events.toe_off_s[at + 1]], axis=0).T
        )
        phases = [steps[name][same] for name in ("ContactPhase", "FootFlat", "PropulsivePhase")]
        theirs += list(np.transpose(phases))
    return np.array(errors), np.array(ours), np.array(theirs)


def zebris(data: Path) -> np.ndarray:
    """Errors of stance time in s, against the treadmill's force."""
    errors = []
    steps = optogait(data)
    for side, foot in found(data / "tripod/PWS/IMU/LF.csv").items():
        path = data / f"tripod/PWS/Zebris/butterfly_force_curve-{side[0].upper()}.csv"
        lines = [line.split(",") for line in path.read_text().splitlines()[4:] if line]
        force_n = np.array([float(line[1] or 0) for line in lines])
        on_s, off_s = spans(force_n > LOADED_N)[1:-1].T / 128
        events = foot.events
        # The clocks are not tied: take the shift with which the contacts agree best.
        shifts = steps[side]["contact_s"][0] - on_s[0] + np.arange(-30, 30, 0.02)
        contact_s = events.contact_s[:-1]
        misfits = [
            np.median(np.abs(contact_s[nearest(contact_s, on_s + s)] - on_s - s)) for s in shifts
        ]
        on_clock_s = on_s + shifts[np.argmin(misfits)]
        at = nearest(contact_s, on_clock_s)
        error = events.toe_off_s[at + 1] - contact_s[at] - (off_s - on_s)
        errors += list(error[np.abs(contact_s[at] - on_clock_s) < SAME_EVENT_S])
    return np.array(errors)


def _between_rests(foot: Found, time_s: np.ndarray, place_m: np.ndarray) -> np.ndarray:
    """Each stride's error against a tracked point's level travel from foot-flat to foot-flat."""
    rest_s = (foot.events.foot_flat_s[:-1] + foot.events.heel_off_s[1:]) / 2
    at = np.column_stack([np.interp(rest_s, time_s, axis) for axis in place_m.T[:2]])
    errors = foot.length_m[:-1] - np.linalg.norm(np.diff(at, axis=0), axis=1)
    return errors[foot.is_step[1:-1]]


def gaitmap(data: Path) -> np.ndarray:
    """Errors of stride length in m, against the heel marker."""
    markers = load(data / "gaitmap" / "mocap_sample.csv").legs
    heels = {side: leg["heel_marker_m"] for side, leg in markers.items()}
    feet = found(data / "gaitmap" / "imu_sample_not_rotated.csv")
    return np.concatenate(
        [_between_rests(feet[side], heel.time_s, heel.values) for side, heel in heels.items()]
    )


def pyshoe(data: Path) -> np.ndarray:
    """Errors of stride length in m, against Vicon, in all that was taken for walking."""
    from scipy.io import loadmat

    errors = []
    for path in sorted((data / "pyshoe").glob("*.mat")):
        trial = loadmat(path, variable_names=("ts", "gt"))
        time_s = trial["ts"].ravel()
        errors += [
            _between_rests(foot, time_s - time_s[0], trial["gt"]) for foot in found(path).values()
        ]
    return np.concatenate(errors)
