"""Which columns are loads under a foot, under which foot, and under which part of it."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from gaitmill.formats.units import is_raw, standard_unit
from gaitmill.layouts.drafts import names
from gaitmill.layouts.drafts.columns import Column, Guess, Leg, bridged, side_by_side
from gaitmill.layouts.drafts.rhythm import USUAL_STRIDE_S, likeness, shares, stride_of
from gaitmill.methods.contact.zones import Zones, find_zones
from gaitmill.signals import Floats, Side, spans

_PLACES = ("heel", "meta1", "meta5", "forefoot")
_LOAD_UNIT = re.compile(r"k?n|newtons?|kpa|n/cm.?2|n/cm²|psi|kgf?|lbf?s?|%?bw", re.IGNORECASE)
_AIR_UNIT = re.compile(r"m?bar|hpa", re.IGNORECASE)
_CODES = (-1, -99, -999, -9999)  # that devices write for a lost sample
_LEAST_CHANGE = 0.02  # of its level; a barometer's is under 0.001
_MOST_NEGATIVE = 0.25  # of the peak: a load has one sign, and shear has both
_UNLOADED = 0.15  # of a stride's range
_LEAST_REST = 0.2  # of a stride, for which a sensor or a whole foot is unloaded
_LONGEST_SWING = 0.62  # of a stride; a total of heel and toe alone may sag in mid-stance
# Where no name vouches for a load, it must not be a marker's height or a knee's angle. These rest
# for over half of a stride, and are humps: their mean is under 0.67 of their peak, a load's 0.75.
_LONGEST_UNNAMED_SWING, _LEAST_FULLNESS = 0.5, 0.68
_FLAT = 0.05  # of a stride's range: swing is level, where a curve only passes its lowest point
_LEAST_FLAT_SHARE = 0.7
_SAME = 0.98  # correlation of a total with the sum of its cells
_BLANK_SWINGS = (0.2, 0.7)  # share of the rows
_SHORTEST_BLANK_SWING = 5  # rows; a slow channel in a fast table has a value between blanks


@dataclass(frozen=True, eq=False)
class _Sensor:
    column: Column
    load: Floats  # higher is loaded
    settings: tuple[str, ...]
    is_named: bool

    def turned(self) -> "_Sensor":
        return replace(self, load=-self.load, settings=(*self.settings, "sign: -1"))


def legs_by_load(columns: Sequence[Column]) -> list[Leg]:
    by_side: dict[Side | None, list[_Sensor]] = defaultdict(list)
    for sensor in _vertical(list(filter(None, map(_sensor, columns)))):
        by_side[sensor.column.hint.side].append(sensor)
    legs = []
    for side, sensors in by_side.items():
        named = [each for each in sensors if each.is_named]
        if side is None and not named and len(by_side) > 1:
            continue
        feet = _feet(named or _without_strays(sensors, columns), may_be_two=side is None)
        legs += [Leg(side, list(_guesses(foot)), _total(foot)) for foot in feet]
    return legs


def _sensor(column: Column) -> _Sensor | None:
    hint, unit = column.hint, names.unit_spelling(column.channel).strip()
    is_named = hint.role in (*_PLACES, "contact") or bool(_LOAD_UNIT.fullmatch(unit))
    is_other = hint.is_other or hint.words & (
        names.OTHER_PLACE - {"head"} | names.SHEAR | names.NO_LOAD
    )
    if column.raw.ndim > 1 or is_other or hint.role not in (None, *_PLACES, "contact"):
        return None
    if standard_unit(unit) or (hint.axis and not is_named):
        return None
    if hint.axis and hint.role in _PLACES and not hint.words & names.ROLES["contact"]:
        return None  # a position
    values, settings = _explained(column.raw)
    low, high = np.quantile(values, (0.01, 0.99))
    if high == low == 0 and is_named:
        return _Sensor(column, values, settings, is_named)  # a cell that this foot does not reach
    least_change = _LEAST_CHANGE * (5 if _AIR_UNIT.fullmatch(unit) else 1)
    has_one_sign = min(high, -low) <= _MOST_NEGATIVE * max(high, -low)
    may_have_baseline = (not unit or is_raw(unit)) and _is_only_a_place(hint)
    if high - low <= least_change * abs(high) or not (has_one_sign or may_have_baseline):
        return None
    if not is_named:
        stride = stride_of(values)
        if stride is None or max(_rest(values, stride), _rest(-values, stride)) < _LEAST_REST:
            return None
    return _Sensor(column, values, settings, is_named)


def _is_only_a_place(hint: names.Hint) -> bool:
    """As `left-foot` or `heel`, from an amplifier whose zero is anywhere."""
    places = names.FOOT.union(*(names.ROLES[role] for role in _PLACES))
    return bool(hint.words & places) and hint.words <= places.union(*names.SIDE_WORDS.values())


def _without_strays(sensors: list[_Sensor], columns: Sequence[Column]) -> list[_Sensor]:
    """An insole's cells stand side by side. A column on its own must be a whole foot's load."""
    order = {column: at for at, column in enumerate(x for x in columns if np.ptp(x.values))}
    places = {order[each.column] for each in sensors}
    return [
        each
        for each in sensors
        if places & {order[each.column] - 1, order[each.column] + 1}
        or each.column.hint.side
        or _feet([each], may_be_two=False)
    ]


def _explained(raw: Floats) -> tuple[Floats, tuple[str, ...]]:
    """With the code for a lost sample, or blanks for the swing, as a layout would explain them."""
    settings = []
    least = np.nanmin(raw)
    if least in _CODES and not (raw[raw > least] < least / 2).any() and (raw == least).mean() < 0.2:
        raw = np.where(raw == least, np.nan, raw)
        settings.append(f"missing: {least:g}")
    blank = np.isnan(raw)
    if not settings and _BLANK_SWINGS[0] < blank.mean() < _BLANK_SWINGS[1]:
        lengths = [end - start for start, end in spans(~blank)]
        if len(lengths) > 2 and np.median(lengths) >= _SHORTEST_BLANK_SWING:
            return np.nan_to_num(raw), ("blank: 0",)
    return bridged(raw), tuple(settings)


def _vertical(sensors: Sequence[_Sensor]) -> list[_Sensor]:
    """Of a force's components only the largest, or the one that is named vertical."""
    forces: dict[tuple[str, ...], list[_Sensor]] = defaultdict(list)
    plain = []
    for sensor in sensors:
        hint = sensor.column.hint
        if hint.axis or hint.words & names.VERTICAL:
            forces[hint.stem].append(sensor)
        else:
            plain.append(sensor)
    largest = [max(each, key=lambda one: np.ptp(one.load)) for each in forces.values()]
    most = max((np.ptp(each.load) for each in largest), default=0)
    largest = [each for each in largest if np.ptp(each.load) > _MOST_NEGATIVE * most]
    sides = {each.column.hint.side for each in largest}
    places = {each.column.hint.side for each in plain if each.column.hint.role in _PLACES}
    plain = [each for each in plain if each.column.hint.side not in sides - places]
    upright = [each.turned() if each.load.mean() < 0 else each for each in largest]
    return sorted(plain + upright, key=lambda each: (each.column.file, each.column.position))


def _total(sensors: Sequence[_Sensor]) -> Floats:
    return np.asarray(side_by_side([each.load for each in sensors]).sum(axis=1))


def _stride(sensors: Sequence[_Sensor]) -> int | None:
    return stride_of(side_by_side([each.load for each in sensors]))


def _rest(load: Floats, stride: int, under: float = _UNLOADED) -> float:
    return float(np.median((shares(load, stride) < under).mean(axis=1)))


def _is_foot(sensors: Sequence[_Sensor], stride: int) -> bool:
    """Whether all are unloaded together, once a stride, for as long as a swing lasts."""
    if sum(bool(each.column.hint.axis) for each in sensors) > 1:
        return False  # force plates, which are not summed
    total = _total(sensors)
    swing, own = _rest(total, stride), stride_of(total)
    if not (own and own > 0.75 * stride and _LEAST_REST <= swing <= _LONGEST_SWING):
        return False
    if sensors[0].is_named:
        return True
    if swing > _LONGEST_UNNAMED_SWING:
        return False
    rows = shares(total, stride)
    is_flat = _rest(total, stride, _FLAT) >= _LEAST_FLAT_SHARE * swing
    is_full = rows[rows >= _UNLOADED].mean() >= _LEAST_FULLNESS
    if len(sensors) == 1 and sensors[0].column.hint.words & names.FOOT:
        return bool(is_flat or is_full)
    return bool(is_flat and (len(sensors) > 1 or is_full))


def _feet(sensors: list[_Sensor], may_be_two: bool) -> list[list[_Sensor]]:
    if not sensors:
        return []
    places = [each.column.hint.role for each in sensors]
    has_places = not set(places).isdisjoint(_PLACES)
    is_one_foot = not may_be_two or len(sensors) == 1 or places.count("heel") == 1
    stride = _stride(sensors)
    if stride is None:
        return [sensors] if is_one_foot and has_places and np.ptp(_total(sensors)) else []
    # Behind a pull-up resistor, a sensor reads highest when it is unloaded.
    turned = [each.turned() for each in sensors if "sign: -1" not in each.settings]
    found = (_whole_feet(signed, stride, may_be_two) for signed in (sensors, turned) if signed)
    # Switches look like a foot either way up, but only one way does the load roll from the heel.
    if readings := list(filter(None, found)):
        return max(readings, key=lambda feet: all(map(_zones, feet)))
    # A word such as `force` is weak evidence: at the least, the signal must come to rest.
    rests = sensors[0].is_named and _rest(_total(sensors), stride) >= _LEAST_REST / 2
    return [sensors] if is_one_foot and (has_places or rests) else []


def _whole_feet(sensors: list[_Sensor], stride: int, may_be_two: bool) -> list[list[_Sensor]]:
    for feet in _groupings(sensors, may_be_two):
        in_turn = len(feet) == 1 or likeness(*map(_total, feet)) < 0
        if in_turn and all(_is_foot(foot, stride) for foot in feet):
            return feet
    return []


def _groupings(sensors: list[_Sensor], may_be_two: bool) -> Iterator[list[list[_Sensor]]]:
    """One foot; or two, one after the other or in turns, perhaps with their totals apart."""
    yield [sensors]
    if not may_be_two or len(sensors) < 2:
        return
    half = len(sensors) // 2
    if len(sensors) > 4:
        totals = sorted(sensors, key=lambda each: each.load.mean())[-2:]
        cells = [each for each in sensors if each not in totals]
        for feet in ([cells[: half - 1], cells[half - 1 :]], [cells[::2], cells[1::2]]):
            for order in (totals, totals[::-1]):
                pairs = list(zip(feet, order, strict=True))
                if all(likeness(_total(foot), total.load) > _SAME for foot, total in pairs):
                    yield [[*foot, total] for foot, total in pairs]
    yield [sensors[:half], sensors[half:]]
    yield [sensors[::2], sensors[1::2]]
    if len(sensors) % 2:  # a dead cell was left out
        yield [sensors[: half + 1], sensors[half + 1 :]]


def _guesses(sensors: list[_Sensor]) -> Iterator[Guess]:
    flag = _flag_among(sensors)
    total = _total_among([each for each in sensors if each is not flag])
    cells = [each for each in sensors if each not in (flag, total)]
    zones = {role: [each for each in cells if each.column.hint.role == role] for role in _PLACES}
    why = "by name"
    if zones["heel"] and not any(zones[role] for role in _PLACES[1:]):
        zones["forefoot"] = [each for each in cells if _lies_ahead(each, zones["heel"])]
        why = "the heel by name, and the forefoot is loaded after it"
    elif not any(zones.values()) and (found := _zones(cells)):
        zones["heel"] = [cells[at] for at in found.heel]
        zones["forefoot"] = [cells[at] for at in found.forefoot]
        why = "by the order of loading"
    if zones["forefoot"] and zones["meta1"] and zones["meta5"]:
        zones["meta1"] += zones.pop("forefoot")  # the big toe
    elif bool(zones["meta1"]) != bool(zones["meta5"]):
        zones["forefoot"] += zones.pop("meta1") + zones.pop("meta5")
    for role, zone in zones.items():
        if zone:
            yield _guess(role, zone, why)
    if flag:
        yield _guess("contact", [flag], "the device's own flag for contact")
    elif total:
        yield _guess("contact", [total], "the foot's total")
    elif sum(map(len, zones.values())) < len(cells):
        yield _guess("contact", cells, "the load on the whole foot")


def _zones(cells: Sequence[_Sensor]) -> Zones | None:
    if len(cells) < 2 or (stride := _stride(cells)) is None:
        return None
    return find_zones(side_by_side([each.load for each in cells]), stride / USUAL_STRIDE_S)


def _flag_among(sensors: list[_Sensor]) -> _Sensor | None:
    """The one channel with two levels beside loads, with which it must not be summed."""
    flags = [each for each in sensors if len(np.unique(each.load)) == 2]
    if len(flags) != 1 or len(sensors) < 2 or flags[0].column.hint.role != "contact":
        return None
    is_numbered = any(word.isdigit() for word in flags[0].column.hint.words)  # a cell
    return None if is_numbered else flags[0]


def _total_among(sensors: list[_Sensor]) -> _Sensor | None:
    unplaced = [each for each in sensors if each.column.hint.role not in _PLACES]
    if len(sensors) < 3 or not unplaced:
        return None
    named = [
        each for each in unplaced if each.column.hint.words & {"total", "sum", *names.VERTICAL}
    ]
    # `L` is the total of `L heel` and `L toe`.
    named = named or [
        each
        for each in unplaced
        if all(each.column.hint.words < x.column.hint.words for x in sensors if x is not each)
    ]
    if len(named) == 1:
        return named[0]
    largest = max(unplaced, key=lambda each: each.load.mean())
    others = _total([each for each in sensors if each is not largest])
    is_large = largest.load.mean() > 0.8 * others.mean() > 0
    return largest if is_large and likeness(largest.load, others) > _SAME else None


def _lies_ahead(sensor: _Sensor, heel: list[_Sensor]) -> bool:
    if sensor in heel or sensor.column.hint.words & names.MIDFOOT:
        return False
    if stride := _stride(heel):
        found = find_zones(side_by_side([_total(heel), sensor.load]), stride / USUAL_STRIDE_S)
        return found is not None and found.forefoot == (1,)
    return bool(sensor.column.hint.words & names.BESIDE_HEEL)


def _guess(role: str, sensors: Sequence[_Sensor], why: str) -> Guess:
    settings = {each.partition(":")[0]: each for sensor in sensors for each in sensor.settings}
    why += "; summed" * (len(sensors) > 1)
    why += f"; {'lower' if 'sign' in settings else 'higher'} is loaded"
    columns = tuple(each.column for each in sensors)
    return Guess(role, columns, why, tuple(settings.values()), by_name=sensors[0].is_named)
