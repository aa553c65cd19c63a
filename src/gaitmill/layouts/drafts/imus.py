"""Which columns are an accelerometer and a gyroscope, and whether they are on a foot."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gaitmill.formats.units import FACTORS, quantity_of
from gaitmill.layouts.drafts import imu_units, names
from gaitmill.layouts.drafts.columns import Column, Guess, Leg, left_open, side_by_side
from gaitmill.layouts.drafts.rhythm import USUAL_STRIDE_S, stride_of
from gaitmill.signals import IMU_ROLES, Floats, Side

_ACC, _GYRO = IMU_ROLES
_MOST_UNREST = 0.2  # beyond any foot; the analysis itself tells a shank from a hurried foot
_MOST_BIAS = 0.15  # of a gyroscope's spread
_MOST_DRIFT = 0.5  # of that with no turning; channels that are no IMU gain little by any scale
_MOST_UNNAMED_DRIFT = 0.25  # where that is all that shows an IMU
_LEAST_GRAVITY = 0.1  # at rest, of the peak; with less, gravity was taken out
_LEAST_JOLT = 1.3  # peak over size at rest; a magnetometer's size hardly changes
# A walking foot's peaks; those of its acceleration are without gravity.
_PEAKS = {_ACC: {"g": (0.8, 5), "m/s2": (8, 50)}, _GYRO: {"rad/s": (1.5, 20), "deg/s": (85, 1200)}}
_SAME_LENGTH = 0.001  # two files with so nearly the same rows are taken to be in step
_MOST_UNNAMED = 120  # columns that are searched
_JOINTS = names.ROLES["knee_deg"] | names.ROLES["hip_deg"]

RateOf = Callable[[Column, int | None], float | None]


@dataclass(frozen=True, eq=False)
class Axes:
    columns: tuple[Column, ...]

    @cached_property
    def values(self) -> Floats:
        return side_by_side([each.values for each in self.columns])

    @cached_property
    def stride(self) -> int | None:
        return stride_of(self.values)

    @cached_property
    def role(self) -> str | None:
        """As its unit or its name says."""
        unit = names.stated_unit(self.columns[0].channel)
        is_gauss = names.unit_spelling(self.columns[0].channel) == "G" and not self.hint.role
        by_unit = (role for role in IMU_ROLES if unit in FACTORS[quantity_of(role) or ""])
        return None if is_gauss else next(by_unit, self.hint.role)

    @property
    def hint(self) -> names.Hint:
        return self.columns[0].hint

    @cached_property
    def rests_at_zero(self) -> bool:
        """Once a stride, as a foot's gyroscope does."""
        spread = np.linalg.norm(self.values.std(axis=0))
        if np.linalg.norm(self.values.mean(axis=0)) > 3 * _MOST_BIAS * spread or not self.stride:
            return False
        return imu_units.unrest(self.values, self.stride) < _MOST_UNREST

    @property
    def roughness(self) -> float:
        return float(np.diff(self.values, axis=0).std() / self.values.std())


def axes_among(columns: Sequence[Column]) -> list[Axes]:
    """Sets of three, by their names: x, y and z, or three in a row with an IMU's name."""
    by_stem: dict[tuple[object, ...], list[Column]] = defaultdict(list)
    for column in columns:
        if column.raw.ndim == 1 and column.hint.axis:
            by_stem[column.file, column.hint.stem, names.stated_unit(column.channel)].append(column)
        elif column.raw.ndim == 1 and column.hint.role in IMU_ROLES:
            by_stem[column.file, column.hint.role, column.hint.side].append(column)
    found = []
    for same in by_stem.values():
        for at in range(0, len(same), 3) if len(same) % 3 == 0 else ():
            three = sorted(same[at : at + 3], key=lambda each: each.hint.axis or "")
            if [each.hint.axis for each in three] in (["x", "y", "z"], [None] * 3):
                found.append(Axes(tuple(three)))
    return sorted(found, key=lambda each: (each.columns[0].file, each.columns[0].position))


def legs_by_imu(columns: Sequence[Column], rate_of: RateOf) -> tuple[list[Leg], set[Column]]:
    """The feet, and all columns that are an IMU's, wherever it is."""
    named = [each for each in axes_among(columns) if not each.hint.is_other]
    pairs = list(_named_pairs(named))
    if not pairs:
        free = [each for each in columns if each.raw.ndim == 1 and not each.hint.is_other]
        pairs = _unnamed_pairs([each for each in free if not each.hint.role][:_MOST_UNNAMED])
    taken = {column for pair in pairs for axes in pair for column in axes.columns}
    by_side: dict[Side | None, list[tuple[float, Axes, Axes]]] = defaultdict(list)
    for acc, gyro in pairs:
        words = gyro.hint.words
        unrest = imu_units.unrest(gyro.values, gyro.stride) if gyro.stride else 1.0
        if words & (names.FOOT | names.ROLES["heel"] | {"lf", "rf"}):
            by_side[gyro.hint.side].append((unrest - 1, acc, gyro))
        elif not words & (names.OTHER_PLACE | _JOINTS) and unrest <= _MOST_UNREST:
            by_side[gyro.hint.side].append((unrest, acc, gyro))
    legs = []
    for side, found in by_side.items():
        if side is None and len(by_side) > 2:
            continue
        calmest = sorted(found, key=lambda each: each[0])[: 1 if side else 2]
        for _, acc, gyro in sorted(calmest, key=lambda each: each[2].columns[0].position):
            guesses = _guesses(acc, gyro, rate_of(gyro.columns[0], gyro.stride))
            legs.append(Leg(side, guesses, -np.linalg.norm(gyro.values, axis=1)))
    return legs, taken


def _named_pairs(found: Sequence[Axes]) -> Iterator[tuple[Axes, Axes]]:
    """Each gyroscope, with the accelerometer whose name is most like its own."""
    free = [each for each in found if each.role in (None, *IMU_ROLES)]
    unknown = [each for each in free if each.role is None and each.rests_at_zero]
    # Without gravity an accelerometer rests at 0 too, but impacts make it the rougher.
    gyros = [each for each in free if each.role == _GYRO]
    for gyro in gyros or sorted(unknown, key=lambda each: each.roughness):
        others = [each for each in free if each is not gyro and each.hint.side == gyro.hint.side]
        accs = [each for each in others if each.role == _ACC]
        accs = accs or [each for each in others if each.role is None and _jolts(each, gyro)]
        if gyro in free and accs:
            acc = max(accs, key=lambda each: len(each.hint.words & gyro.hint.words))
            free = [each for each in free if each not in (acc, gyro)]
            yield acc, gyro


def _jolts(acc: Axes, gyro: Axes) -> bool:
    return bool(
        _peak(acc) > _LEAST_JOLT * imu_units.size_at_rest(acc.values, gyro.values, gyro.stride)
    )


def _unnamed_pairs(columns: Sequence[Column]) -> list[tuple[Axes, Axes]]:
    """Runs of three columns that together move as a foot does."""
    runs = {
        (at, step): Axes(tuple(columns[at : at + 3 * step : step]))
        for step in (1, 2)  # 2 where the two feet's columns take turns
        for at in range(len(columns) - 2 * step)
    }
    fits = []
    for (at, step), gyro in runs.items():
        if not (gyro.rests_at_zero and gyro.stride):
            continue
        for acc in filter(None, (runs.get((at + apart, step)) for apart in (-3, 3, -6, 6))):
            size = imu_units.size_at_rest(acc.values, gyro.values, gyro.stride)
            if imu_units.acc_scale(size) and _jolts(acc, gyro):
                found = imu_units.turning(acc.values, gyro.values, gyro.stride)
                if found and found.drift < _MOST_UNNAMED_DRIFT:
                    fits.append((found.drift, acc, gyro))
    pairs: list[tuple[Axes, Axes]] = []
    for _, acc, gyro in sorted(fits, key=lambda each: each[0]):
        taken = {column for pair in pairs for axes in pair for column in axes.columns}
        if taken.isdisjoint(acc.columns + gyro.columns):
            pairs.append((acc, gyro))
    return pairs


def _guesses(acc: Axes, gyro: Axes, rate_hz: float | None) -> list[Guess]:
    size = imu_units.size_at_rest(acc.values, gyro.values, gyro.stride)
    peak = _peak(acc)
    has_gravity = size > _LEAST_GRAVITY * peak
    if has_gravity:
        acc_scale, acc_why = imu_units.acc_scale(size), f"unit from gravity, which reads {size:.4g}"
    else:
        acc_scale = _unit_by_peak(_ACC, peak)
        acc_why = f"it holds no gravity; unit from its peak, {peak:.3g}"

    return [
        _guess(_ACC, acc, acc_scale, acc_why),
        _gyro_guess(acc, gyro, acc_scale if has_gravity else None, rate_hz),
    ]


def _peak(axes: Axes) -> float:
    return float(np.quantile(np.linalg.norm(axes.values, axis=1), 0.99))


def _unit_by_peak(role: str, peak: float) -> imu_units.Scale | None:
    return next(
        ((unit, None) for unit, (low, high) in _PEAKS[role].items() if low <= peak <= high), None
    )


def _gyro_guess(
    acc: Axes, gyro: Axes, gravity: imu_units.Scale | None, rate_hz: float | None
) -> Guess:
    stride = gyro.stride
    together = abs(len(acc.values) / len(gyro.values) - 1) < _SAME_LENGTH
    found = None
    if stride and gravity and together:
        found = imu_units.turning(acc.values, gyro.values, stride)
    if not stride or found is None or found.drift > _MOST_DRIFT:
        peak = _peak(gyro)
        return _guess(_GYRO, gyro, _unit_by_peak(_GYRO, peak), f"unit from its peak, {peak:.3g}")
    dps = abs(np.degrees(found.rad)) * (rate_hz or stride / USUAL_STRIDE_S)
    scale = imu_units.gyro_scale(dps, gravity, is_exact=rate_hz is not None)
    why = "unit against gravity" + ", whose axes have the other handedness" * (found.rad < 0)
    if scale and scale[1]:
        why += ". Check the scale in the sensor's data sheet, as lengths depend on it"
        why += "; with no rate, it may be out by a factor of 2" * (rate_hz is None)
    return _guess(_GYRO, gyro, scale, why, ("sign: -1",) if found.rad < 0 else ())


def _guess(
    role: str,
    axes: Axes,
    scale: imu_units.Scale | None,
    why: str,
    signs: tuple[str, ...] = (),
) -> Guess:
    units = FACTORS[quantity_of(role) or ""]
    stated = names.stated_unit(axes.columns[0].channel)
    if stated in units and (scale is None or scale[1] or scale[0] == stated or role == _GYRO):
        settings = [f"unit: {stated}"]
        why = "unit from the file" + "; left-handed axes" * len(signs)
    elif scale:
        settings = [*([f"scale: {scale[1]}"] if scale[1] else []), f"unit: {scale[0]}"]
    else:
        settings = [f"unit: {left_open()}"]
        why = f"unit is one of {', '.join(units)}; for raw counts add `scale`"
    by_name = axes.role is not None
    return Guess(role, axes.columns, f"on the foot; {why}", (*settings, *signs), "xyz", by_name)
