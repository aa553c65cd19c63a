"""Level walking and stairs: against labels, on other hardware, and under faults."""

import csv
import json
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from pathlib import Path

import numpy as np

from gaitmill.analyses.stairs.files import load_model
from gaitmill.layouts.read import load
from gaitmill.methods.imu.non_walking import RUNNING
from gaitmill.methods.terrain import training
from gaitmill.methods.terrain.classify import classify
from gaitmill.methods.terrain.segments import find_segments
from gaitmill.methods.terrain.types import CLASSES, LEVEL, UNKNOWN, UP
from gaitmill.signals import Signal
from gaitmill.simulate.imu import foot_imu
from validation.archives import read_archive
from validation.markdown import table

G = 9.80665


@dataclass(frozen=True)
class Foot:
    acc: np.ndarray
    gyro: np.ndarray
    rate_hz: float
    subject: str = ""
    recording: str = ""
    labels: Signal | None = None
    faulty_gyro: bool = False
    swings_s: tuple[float, ...] = ()  # the middle of each straight stride's swing, by the source


def _foot(leg, **known) -> Foot:
    return Foot(leg["acc_ms2"].values, leg["gyro_dps"].values, leg["acc_ms2"].rate_hz, **known)


def _rows(path: Path) -> list[dict[str, str]]:
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


@cache
def hugadb(data: Path) -> list[Foot]:
    index = {row["file"]: row for row in _rows(data / "hugadb-index.csv")}
    return [
        _foot(
            leg,
            subject=index[name]["subject"],
            recording=name,
            labels=recording.labels["terrain"],
            faulty_gyro=index[name][f"{side[0]}f_gyro_amplified"] == "1",
        )
        for name, recording in read_archive(data / "hugadb")
        for side, leg in recording.legs.items()
    ]


@cache
def ipol(data: Path) -> list[Foot]:
    feet = []
    for path in sorted((data / "ipol").glob("*.json")):
        trial = json.loads(path.read_text())
        turn_from, turn_to = trial["UTurnBoundaries"]
        for side, leg in load(path.with_name(f"{path.stem}_lf.txt")).legs.items():
            swings = trial[f"{side.title()}FootEvents"]
            straight = [(off + on) / 200 for off, on in swings if on < turn_from or off > turn_to]
            feet.append(_foot(leg, swings_s=tuple(straight)))
    return feet


@cache
def gaitmap(data: Path) -> list[Foot]:
    # Its strides run from toe-off to toe-off, so a fifth of the way through is mid-swing.
    borders = _rows(data / "gaitmap" / "stride_borders_sample.csv")
    return [
        _foot(
            leg,
            swings_s=tuple(
                (0.8 * int(row["start"]) + 0.2 * int(row["end"])) / 204.8
                for row in borders
                if row["foot"] == side
            ),
        )
        for side, leg in load(data / "gaitmap" / "imu_sample_not_rotated.csv").legs.items()
    ]


@cache
def x_imu(data: Path) -> Foot:
    [leg] = load(data / "x-imu" / "stairsAndCorridor_CalInertialAndMag.csv").legs.values()
    return _foot(leg)


_shipped = cache(load_model)


def segments_of(foot: Foot, method="robust", findings=None):
    signals = Signal(foot.acc, foot.rate_hz), Signal(foot.gyro, foot.rate_hz)
    return find_segments(*signals, method, [] if findings is None else findings)


def classified(foot: Foot):
    return classify([segments_of(foot)], _shipped("robust"))[0]


@cache
def hugadb_examples(data: Path, method: str):
    """The examples, and the warning codes of each. For `chen`, the sound gyroscopes alone."""
    examples, codes = [], []
    for foot in hugadb(data):
        if method == "robust" or not foot.faulty_gyro:
            findings = []
            segments = segments_of(foot, method, findings)
            examples.append(
                training.label_segments(foot.subject, foot.recording, segments, foot.labels)
            )
            codes.append({found.code for found in findings})
    return examples, codes


@cache
def left_out(data: Path, method: str):
    """Agreement over segments with one label, over all; coverage; subjects' mean sensitivity."""
    examples, _ = hugadb_examples(data, method)
    patterns = training.leave_one_subject_out(examples, method)
    by_subject = []
    for subject in {one.subject for one in examples}:
        own = [pair for pair in zip(examples, patterns, strict=True) if pair[0].subject == subject]
        by_subject.append(training.agreement(*zip(*own, strict=True)).sensitivity_pct)
    return (
        training.agreement(examples, patterns),
        training.agreement(examples, patterns, mixed=True),
        training.coverage_pct(examples),
        np.nanmean(by_subject, axis=0),
    )


def straight_strides(feet: list[Foot]) -> tuple[int, int, int]:
    """How many the source lists, how many have a segment to themselves, and how many are level."""
    listed = found = level = 0
    for foot in feet:
        result, swings_s = classified(foot), np.array(foot.swings_s)
        start_s, duration_s = result.segments.start_s[:, None], result.segments.duration_s[:, None]
        own = ((start_s <= swings_s) & (swings_s < start_s + duration_s)).sum(axis=1) == 1
        listed += len(swings_s)
        found += int(own.sum())
        level += int((result.pattern[own] == LEVEL).sum())
    return listed, found, level


def simulated_stairs(rate_hz: float) -> tuple[int, int, float]:
    """Strides, those that are right, and the worst error of height in metres."""
    patterns = [name for name in ("level", "up", "level", "down") for _ in range(8)] * 2
    contacts_s = 2 + np.cumsum([0, *({"up": 1.3, "down": 1.0}.get(p, 1.1) for p in patterns)])
    time_s = np.arange(0, contacts_s[-1] + 2, 1 / rate_hz)
    result = classified(
        Foot(*foot_imu(time_s, contacts_s, patterns, np.random.default_rng(6)), rate_hz)
    )
    truth = np.array([CLASSES.index(name) for name in patterns])
    error = np.abs(result.segments.sure_height_m - np.array([0, 0.34, -0.34])[truth]).max()
    return len(truth), int((result.pattern == truth).sum()), float(error)


def _changed(foot: Foot, acc, gyro, rate_hz=None) -> Foot:
    return Foot(acc, gyro, rate_hz or foot.rate_hz, swings_s=foot.swings_s)


def rotated(foot: Foot, rng) -> Foot:
    from scipy.spatial.transform import Rotation

    turn = Rotation.from_quat(rng.normal(size=4)).as_matrix()
    return _changed(foot, foot.acc @ turn, foot.gyro @ turn)


def _at_50_hz(foot: Foot, filtered: bool) -> Foot:
    from scipy.signal import resample_poly

    present = np.flatnonzero(np.isfinite(foot.acc[:, 0]))
    ratio = Fraction(50 / foot.rate_hz).limit_denominator(512)
    places = np.arange(0, len(foot.acc), 1 if filtered else float(1 / ratio))
    signals = [
        np.column_stack([np.interp(places, present, axis[present]) for axis in values.T])
        for values in (foot.acc, foot.gyro)
    ]
    if filtered:
        signals = [resample_poly(v, *ratio.as_integer_ratio(), padtype="line") for v in signals]
    return _changed(foot, *signals, 50.0)


def _losing(foot: Foot, rng, share: float, burst_s: float) -> Foot:
    burst, n = max(round(burst_s * foot.rate_hz), 1), len(foot.acc)
    lost = np.repeat(rng.random(n // burst + 1) < share, burst)[:n, None]
    return _changed(foot, np.where(lost, np.nan, foot.acc), np.where(lost, np.nan, foot.gyro))


FAULTS = {
    "none": lambda f, rng: f,
    "50 Hz": lambda f, rng: _at_50_hz(f, filtered=True),
    "50 Hz with no anti-alias filter": lambda f, rng: _at_50_hz(f, filtered=False),
    "clipped at 2 g": lambda f, rng: _changed(f, f.acc.clip(-2 * G, 2 * G), f.gyro),
    "clipped at 250 deg/s": lambda f, rng: _changed(f, f.acc, f.gyro.clip(-250, 250)),
    "gyro gain 7.5, clipped": lambda f, rng: _changed(f, f.acc, (7.5 * f.gyro).clip(-2000, 2000)),
    "gyro in rad/s": lambda f, rng: _changed(f, f.acc, np.radians(f.gyro)),
    "gyro offset of 20 deg/s": lambda f, rng: _changed(f, f.acc, f.gyro + np.array([12, -12, 10])),
    "10 % of samples lost": lambda f, rng: _losing(f, rng, 0.1, 0),
    "5 % lost in bursts of 80 ms": lambda f, rng: _losing(f, rng, 0.05, 0.08),
}


def under_fault(data: Path, fault: str) -> tuple[float, int]:
    """The % of ipol's and gaitmap's straight strides that are level, and x-imu's strides up."""
    rng = np.random.default_rng(0)
    listed, _, level = straight_strides([FAULTS[fault](f, rng) for f in ipol(data) + gaitmap(data)])
    return 100 * level / listed, int(
        (classified(FAULTS[fault](x_imu(data), rng)).pattern == UP).sum()
    )


def changed_by_rotation_pct(feet: list[Foot]) -> float:
    rng = np.random.default_rng(0)
    changed = total = 0
    for foot in feet:
        before, after = classified(foot).pattern, classified(rotated(foot, rng)).pattern
        changed += int((before != after).sum()) if len(before) == len(after) else len(before)
        total += len(before)
    return 100 * changed / total


def _by_class(values) -> str:
    return " / ".join(f"{value:.1f}" for value in values)


def section(data: Path) -> str:
    rows = []
    for method, where, se, sp in (
        ("robust", "all IMUs", "≥ 95 each", "≥ 96 each"),
        ("chen", "sound gyroscopes", "mean ≥ 85", ""),
    ):
        single, mixed, covered, by_subject = left_out(data, method)
        name = f"`{method}`, {where}"
        rows += [
            (name, "segments with one label", " / ".join(map(str, single.n_segments)), ""),
            ("", "sensitivity, %", _by_class(single.sensitivity_pct), se),
            ("", "the same, as the mean of the subjects", _by_class(by_subject), ""),
            ("", "specificity, %", _by_class(single.specificity_pct), sp),
            ("", "sensitivity with mixed labels, %", _by_class(mixed.sensitivity_pct), ""),
            ("", "specificity with mixed labels, %", _by_class(mixed.specificity_pct), ""),
            ("", "walking time in a segment, %", _by_class(covered), "≥ 90 each"),
        ]
    other = left_out(data, "robust")[0].counts[UNKNOWN]
    examples, codes = hugadb_examples(data, "robust")
    reason_codes = [
        one.segments.reason_code[one.single & (one.label == UNKNOWN)] for one in examples
    ]
    runs = np.count_nonzero(np.concatenate(reason_codes) == RUNNING)
    gains = [("gyro_gain" in c) == f.faulty_gyro for c, f in zip(codes, hugadb(data), strict=True)]

    n_ipol, _, level_ipol = straight_strides(ipol(data))
    n_gaitmap, found_gaitmap, level_gaitmap = straight_strides(gaitmap(data))
    climb = classified(x_imu(data))
    rises = climb.segments.sure_height_m[climb.pattern == UP]
    everything = [*hugadb(data), *ipol(data), *gaitmap(data), x_imu(data)]
    transfer = [
        ("`ipol`: straight strides that are level", f"{level_ipol} of {n_ipol}", "≥ 97 %"),
        ("`gaitmap`: strides found", f"{found_gaitmap} of {n_gaitmap}", "≥ 57"),
        ("`gaitmap`: strides that are level", f"{level_gaitmap} of {n_gaitmap}", "≥ 97 %"),
        ("`x-imu`: the climb", f"{len(rises)} strides up, {np.nansum(rises):.2f} m", "seen"),
        (
            "All four sets: patterns changed by a random rotation",
            f"{changed_by_rotation_pct(everything):.2f} %",
            "≤ 1 %",
        ),
    ]
    for rate_hz in (100, 200):
        n, right, error = simulated_stairs(rate_hz)
        result = f"{right} of {n} right; height within {100 * error:.1f} cm"
        transfer.append((f"Simulated stairs at {rate_hz} Hz", result, "all"))
    faults = [(name, *under_fault(data, name)) for name in FAULTS]
    fault_rows = [(name, f"{level_pct:.1f}", n_up) for name, level_pct, n_up in faults]

    return f"""## Level walking and stairs

Real recordings (`hugadb`, 9 subjects), each subject classified by a model fitted on the others.
Figures are pooled over the segments, as level / up / down, and `unknown` is a miss. A segment
with mixed labels counts under its commonest. `gaitmill validate terrain` gives each subject's.

{table(("Method", "Measure", "Result", "Target"), rows)}

Chen, Yan and Xu report sensitivities of 92.1 / 95.0 / 92.7 on their own test subjects.
`robust` judged the gyroscope's gain rightly in {sum(gains)} of {len(gains)} IMUs.
Of {other.sum()} segments wholly in other activities it left {other[UNKNOWN]} `unknown`,
{runs} of them as running.

Only the fitted parameters leave a subject out. The features and thresholds were chosen while
looking at all the recordings on this page, as [the method's page](methods/terrain.md) lists, so
expect a little less on new ones. Some misses appear to be the labels': in recordings 03_05 and
03_06, labelled as going down, the foot rises about 0.4 m a stride. None was corrected or left out.

The shipped `robust` model, fitted on `hugadb` alone, on other hardware:

{table(("Measure", "Result", "Target"), transfer)}

The same recordings with faults added. Stairs down, and any stairs with a reference for their
height, have not been tested on real hardware other than `hugadb`'s.

{table(("Fault", "`ipol` and `gaitmap` level, %", "`x-imu` strides up"), fault_rows)}
"""
