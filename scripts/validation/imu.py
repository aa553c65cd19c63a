"""Events and distances from a foot IMU: against references, under faults, and off the foot."""

from pathlib import Path

import numpy as np

from gaitmill.layouts.read import read_file
from gaitmill.methods.imu.foot import examine
from gaitmill.methods.imu.motion import gait_of
from gaitmill.signals import Signal
from validation import imu_extremes, terrain
from validation import imu_sets as sets
from validation.markdown import table

G = 9.80665


def _is_foot(acc, gyro, rate_hz: float) -> bool:
    return examine(Signal(acc, rate_hz), Signal(gyro, rate_hz), []) is not None


def _axes(raw, name: str, letters: str) -> np.ndarray:
    channels = {channel.name: channel.values for channel in raw.channels}
    return np.column_stack([channels[name + letter] for letter in letters])


def taken_for_feet(data: Path, every: int = 1) -> dict[str, list[bool]]:
    """By where the sensor was. `every` thins HuGaDB's recordings."""
    found: dict[str, list[bool]] = {"foot": [], "shank": [], "thigh": [], "sacrum": []}
    for path in sorted((data / "hugadb").glob("*.txt"))[::every]:
        raw = read_file(path)
        for place, letter in (("foot", "f"), ("shank", "s"), ("thigh", "t")):
            for side in "lr":
                acc, gyro = (_axes(raw, f"{of}_{side}{letter}_", "xyz") for of in ("acc", "gyro"))
                found[place].append(_is_foot(acc * G / 16384, gyro / 16.384, 56))
    for place, name in (("foot", "LF"), ("foot", "RF"), ("shank", "LS"), ("sacrum", "SA")):
        raw = read_file(data / "tripod" / "PWS" / "IMU" / f"{name}.csv")
        acc, gyro = _axes(raw, "Accel ", "XYZ"), _axes(raw, "Gyro ", "XYZ")
        found[place].append(_is_foot(acc * G, gyro, 128))
    return found


def _strides(foot: terrain.Foot):
    signals = Signal(foot.acc, foot.rate_hz), Signal(foot.gyro, foot.rate_hz)
    return gait_of(examine(*signals, []), "left").strides


FAULTS = {"in another mounting": terrain.rotated} | {
    name: fault for name, fault in terrain.FAULTS.items() if name != "none"
}


def under_fault(data: Path, fault: str) -> tuple[float, float, float, float]:
    """The % of contacts kept and their median shift in ms; the % with a length, and its in cm."""
    rng = np.random.default_rng(0)
    shifts, changes = [], []
    for foot in terrain.ipol(data)[::4] + terrain.gaitmap(data):
        sound, faulty = _strides(foot), _strides(FAULTS[fault](foot, rng))
        at = sets.nearest(faulty.end_s, sound.end_s)
        shifts += list(np.abs(faulty.end_s[at] - sound.end_s))
        changes += list(faulty.values["stride_length_m"][at] - sound.values["stride_length_m"])
    kept, known = np.array(shifts) < sets.SAME_EVENT_S, np.abs(changes)[np.isfinite(changes)]
    change_cm = 100 * np.median(known) if len(known) else np.nan
    return 100 * kept.mean(), 1000 * np.median(shifts), 100 * len(known) / len(kept), change_cm


def _share(hits: np.ndarray) -> str:
    return f"{hits.sum()} of {len(hits)}, {100 * hits.mean():.1f} %"


def _event_rows(data: Path) -> list[tuple[str, str, str]]:
    ipol = sets.ipol(data)
    found = np.abs(ipol["contact"]) < sets.SAME_EVENT_S
    rows = [
        ("`ipol`: contacts found within 0.2 s", _share(found), "≥ 98 %"),
        ("`ipol`: the same, and not `not_walking`", _share(found & ipol["walked"]), ""),
    ]
    for name in ("contact", "toe_off"):
        error_ms = 1000 * ipol[name]
        result = f"{np.median(np.abs(error_ms)):.1f} ms (signed {np.median(error_ms):+.1f})"
        rows.append((f"`ipol`: median error of {name.replace('_', '-')}", result, "≤ 20 ms"))
    rows += [
        ("`ipol`: U-turns found", _share(ipol["turns"]), "≥ 95 %"),
        ("`ipol`: cycles outside the U-turn called `turn`", _share(ipol["straight"]), "≤ 5 %"),
    ]
    for group, (listed, ours, hits) in sorted(sets.truong(data).items()):
        result = f"{100 * hits / listed:.1f} and {100 * hits / ours:.1f} % of {listed}"
        rows.append((f"`truong`, {group.lower()}: recall and precision", result, "≥ 98 %"))
    error_ms = 1000 * sets.zebris(data)
    result = f"{np.median(np.abs(error_ms)):.0f} ms (signed {np.median(error_ms):+.0f})"
    return [*rows, ("`tripod`: median error of stance time, against force", result, "")]


def _length_rows(data: Path) -> list[tuple[object, ...]]:
    rows = []
    for name, error_m, target in (
        ("`tripod`, OptoGait", sets.tripod(data)[0], "mean ≤ 4"),
        ("`gaitmap`, heel marker", sets.gaitmap(data), "mean ≤ 4"),
        ("`pyshoe`, Vicon", sets.pyshoe(data), "median ≤ 2"),
    ):
        cm = 100 * error_m[np.isfinite(error_m)]
        errors = f"{np.abs(cm).mean():.1f}", f"{np.median(np.abs(cm)):.1f}", f"{cm.mean():+.1f}"
        rows.append((name, f"{len(cm)} of {len(error_m)}", *errors, target))
    return rows


def section(data: Path) -> str:
    people = sets.stroke(data)
    stroke = [
        (who, f"{speed:.3f}", belt, f"{angle:.1f}", f"{vicon:.1f}")
        for who, speed, belt, angle, vicon in people
    ]
    speeds, belts, angles, vicons = np.array([person[1:] for person in people]).T
    _, ours, theirs = sets.tripod(data)
    phases = [
        (name, *(f"{1000 * value:.0f}" for value in np.nanmedian(times, axis=0)))
        for name, times in (("gaitmill's H, F and P", ours), ("OptoGait's three phases", theirs))
    ]
    places = [
        (place, f"{sum(taken)} of {len(taken)}") for place, taken in taken_for_feet(data).items()
    ]
    faults = [
        (name, *("NULL" if np.isnan(x) else f"{x:.1f}" for x in under_fault(data, name)))
        for name in FAULTS
    ]
    lengths = ("Set and reference", "Strides", "Mean absolute", "Median absolute", "Mean", "Target")
    changed = ("Fault", "Contacts kept, %", "Shift, ms", "With a length, %", "Change, cm")
    return f"""## Foot IMUs

Real recordings, with no config. The thresholds of [the method](methods/imu.md) were chosen with
these in view.

{table(("Events", "Result", "Target"), _event_rows(data))}

The contacts missed in `ipol` are all in turns: the U-turn, or the turn with which some people end
the trial. Those last turns are also most of the cycles that are called `turn` outside the U-turn.
A movement of `truong` is found if it holds the middle of one of our swings.

Error of stride length, in cm. In `pyshoe`, all moves that are taken for walking count.

{table(lengths, _length_rows(data))}

After stroke, on a treadmill (`stroke-imu`). Speed is at most {np.abs(speeds - belts).max():.3f} m/s
from the belt's (target 0.05), and the strike angle a median
{np.median(np.abs(angles - vicons)):.1f}° from Vicon's (target 4).

{table(("Person", "Speed, m/s", "Belt", "Strike angle, °", "Vicon"), stroke)}

Median phases in `tripod`, in ms, with no target:

{table(("", "Contact", "Foot flat", "Propulsion"), phases)}

Which sensors of `hugadb` and `tripod` are taken to be on a foot:

{table(("Worn on the", "Taken for a foot"), places)}

Recordings of `ipol` and `gaitmap` with a fault added, against themselves without it (medians):

{table(changed, faults)}

{imu_extremes.paragraphs(data)}
"""
