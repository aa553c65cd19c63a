"""Which column is a joint's flexion, in which unit, and which way round."""

from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from gaitmill.formats.units import FACTORS
from gaitmill.layouts.drafts import names
from gaitmill.layouts.drafts.columns import Column, Guess, left_open
from gaitmill.layouts.drafts.rhythm import likeness, shares, stride_of
from gaitmill.signals import Floats, Side

_RANGES = {"rad": (0.1, 2.2), "deg": (8, 125)}  # of a joint in walking
_WIDER = 1.5  # than the next axis; flexion is usually three times as wide
_FLEXES_WITH_KNEE = 0.4  # correlation of the knee's flexion with the hip's rate; 0.8 in walking
_PUSH_SDS = 0.5  # of the ankle's rate
_KNEE_DEG = (30, 95)  # its range, and the share of a stride for which it is under half of that
_NEARLY_STRAIGHT = 0.62

Joints = Mapping[tuple[Side | None, str], Sequence[Column]]


def angle_guesses(joints: Joints, beside_markers: bool) -> dict[tuple[Side | None, str], Guess]:
    """From the columns whose names give a side and a joint.

    `beside_markers` says that a joint's x, y and z may well be its position.
    """
    choices = {key: _plainest(same) for key, same in joints.items()}
    widest = {key: _widest(same) for key, same in choices.items()}
    # Where two axes are about as wide, as at the ankle, the other joints show the flexion's.
    votes = Counter(each.hint.axis for each in widest.values() if each and each.hint.axis)
    usual = max(votes, key=votes.__getitem__, default="")
    chosen = {}
    for key, same in choices.items():
        if len(same) == 1 or not beside_markers or _says_angle(same[0]):
            chosen[key] = widest[key] or next((x for x in same if x.hint.axis == usual), None)
    guesses = {}
    for (side, role), same in choices.items():
        if column := chosen.get((side, role)):
            why = "the axis with the widest range; " * (len(same) > 1)
            guesses[side, role] = _guess(role, column, chosen.get((side, "knee_deg")), why)
        else:
            listed = ", ".join(each.reference for each in same)
            guesses[side, role] = Guess(role, (), f"the flexion is one of {listed}")
    return guesses


def unnamed_knee(columns: Sequence[Column]) -> Column | None:
    """A file's only angle, if it moves as a knee does: a goniometer beside foot switches."""
    angles = [each for each in columns if names.stated_unit(each.channel) in FACTORS["angle"]]
    if len(angles) != 1 or angles[0].raw.ndim > 1:
        return None
    column, hint = angles[0], angles[0].hint
    elsewhere = names.OTHER_PLACE | names.FOOT | {"elbow", "shoulder", "pitch"}
    if hint.is_other or hint.role not in (None, "contact") or hint.words & elsewhere:
        return None
    size_deg = _range(column.values) * FACTORS["angle"][names.stated_unit(column.channel) or ""]
    stride = stride_of(column.values)
    if not (stride and _KNEE_DEG[0] < size_deg < _KNEE_DEG[1]):
        return None
    low = np.median((shares(column.values, stride) < 0.5).mean(axis=1))
    return column if max(low, 1 - low) > _NEARLY_STRAIGHT else None


def _says_angle(column: Column) -> bool:
    has_unit = names.stated_unit(column.channel) in FACTORS["angle"]
    return has_unit or bool(column.hint.words & {"angle", "angles", "winkel", "angulo", "angolo"})


def _plainest(same: Sequence[Column]) -> Sequence[Column]:
    same = [each for each in same if each.hint.words & names.FLEXION] or same
    plain = [x for x in same if all(x.hint.words < y.hint.words for y in same if y is not x)]
    return plain or same


def _range(values: Floats) -> float:
    return float(np.ptp(np.percentile(values, [1, 99])))


def _swing(values: Floats) -> float:
    """The range within a stride, which a turn or a drifting heading does not widen."""
    stride = stride_of(np.diff(values))
    if stride is None:
        return _range(values) * (len(values) < 400)  # one stride or two; else it is no gait
    rows = values[: len(values) // stride * stride].reshape(-1, stride)
    return float(np.median(np.ptp(rows, axis=1)))


def _widest(same: Sequence[Column]) -> Column | None:
    if len(same) == 1:
        return same[0]
    units = {names.stated_unit(each.channel) for each in same}
    if len(same) > 3 or len(units) > 1 or any(each.raw.ndim > 1 for each in same):
        return None
    swings = [_swing(each.values) for each in same]
    second, most = sorted(swings)[-2:]
    return same[swings.index(most)] if most > _WIDER * second else None


def _flexion(column: Column) -> tuple[Floats, str | None]:
    """And its `component`, of a channel with three."""
    if column.raw.ndim == 1:
        return column.values, None
    ranges = [_range(each) for each in column.values.T]
    at = int(np.argmax(ranges)) if max(ranges) > _WIDER * ranges[0] else 0
    at = 0 if column.hint.role == "ankle_deg" else at
    return column.values[:, at], "xyz"[at]


def _guess(role: str, column: Column, knee: Column | None, why: str) -> Guess:
    flexion, component = _flexion(column)
    unit, about_unit = names.stated_unit(column.channel), "unit from the file"
    if unit not in FACTORS["angle"]:
        size = _range(flexion)
        unit = next((unit for unit, (low, high) in _RANGES.items() if low <= size <= high), None)
        about_unit = f"unit from its size, {size:.3g}"
        if unit is None:
            about_unit = "unit is deg or rad; for raw counts add `scale`"
    sign, about_sign = "1", "flexion is positive"
    if role == "knee_deg":
        sign, about_sign = "auto", "sign from the curve's shape"
    elif role == "hip_deg" and knee and _extends_in_swing(flexion, _flexion(knee)[0]):
        sign, about_sign = "-1", "it falls while the knee is bent, so flexion is negative"
    elif role == "ankle_deg":
        about_sign = "dorsiflexion is positive"
        if knee and _rises_in_push_off(flexion, _flexion(knee)[0]):
            sign, about_sign = "-1", "it rises in push-off, so dorsiflexion is negative"
    settings = [f"component: {component}"] if component else []
    settings += [f"unit: {unit or left_open()}", f"sign: {sign}"]
    return Guess(role, (column,), f"{why}{about_sign}; {about_unit}", tuple(settings))


def _bent(knee: Floats) -> Floats:
    """With flexion positive: its peaks are brief."""
    return np.asarray(knee * np.sign(knee.mean() - np.median(knee)))


def _extends_in_swing(hip: Floats, knee: Floats) -> bool:
    return len(hip) == len(knee) and likeness(np.gradient(hip), _bent(knee)) < -_FLEXES_WITH_KNEE


def _rises_in_push_off(ankle: Floats, knee: Floats) -> bool:
    """The toes go down as the knee starts to bend fast."""
    bent, rate = _bent(knee), np.gradient(ankle)
    bending = np.gradient(bent)
    pushing = (bending > np.quantile(bending, 0.85)) & (bent < np.quantile(bent, 0.8))
    if len(ankle) != len(knee) or not pushing.any():
        return False
    return bool(rate[pushing].mean() > _PUSH_SDS * rate.std())
