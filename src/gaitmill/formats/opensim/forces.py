"""Which foot each of an OpenSim file's ground reaction forces belongs to.

The file does not say: a set-up file beside it does. Names often give the plate, not the foot.
"""

import re
from collections.abc import Mapping

import numpy as np

from gaitmill.errors import RecordingError
from gaitmill.formats.mocap import force_plate
from gaitmill.formats.raw import Channel
from gaitmill.signals import SIDES, Finding, Floats, ForcePlate, Side, spans

_VERTICAL = re.compile(r"(?i)(.*force.*v)y")
_NAMED_SIDE = re.compile(r"(?i)(?:^|_)(l|r|left|right)_")
LOADED_N = 50.0
STANCES_S = (0.3, 2.0)
# Of the vertical force. The ground pushes a walker's foot toward the other one by about 5 %.
LEAST_MEDIAL_SHARE = 0.01
_LONGEST_SWING = 1.2  # in stances: a walking foot's swing is the shorter
_SURELY_SWING_S = 0.1  # a foot is in the air for at least this long beside a stance


def foot_forces(
    time_s: Floats, columns: Mapping[str, Floats], *, alone: bool, findings: list[Finding]
) -> list[Channel]:
    """`left_vertical_force` and `right_vertical_force`, where one force follows each foot.

    `alone` says that the file holds nothing else to analyse.
    """
    forces = {
        found[1]: np.column_stack([columns[found[1] + axis] for axis in "xyz"])
        for name in columns
        if (found := _VERTICAL.fullmatch(name)) and all(found[1] + x in columns for x in "xyz")
    }
    forces = {name: force for name, force in forces.items() if (force[:, 1] > LOADED_N).any()}
    if not forces:
        return []
    named = {name: _side_in_name(name) for name in forces}
    sides = {name: named[name] or _side_of_push(time_s, forces[name]) for name in forces}
    if sorted(map(str, sides.values())) != list(SIDES):
        if alone:
            raise RecordingError(
                "Nothing shows which foot made its ground reaction forces. If you have the"
                " trial's markers as a TRC file, put it beside this file under the same name."
            )
        findings.append(Finding("forces_without_side"))
        return []
    if None in named.values():
        findings.append(Finding("side_from_forces", case="unnamed"))
    return [
        Channel(f"{sides[name]}_vertical_force", _while_on_plates(time_s, force[:, 1]), unit="N")
        for name, force in forces.items()
    ]


def force_plates(time_s: Floats, columns: Mapping[str, Floats]) -> list[ForcePlate]:
    """Each force as a plate, for a trial whose markers show the foot on it."""
    even_s = np.linspace(time_s[0], time_s[-1], len(time_s))
    rate_hz = float((len(time_s) - 1) / (time_s[-1] - time_s[0]))
    plates = []
    for name, vertical in columns.items():
        if found := _VERTICAL.fullmatch(name):
            point = [columns.get(f"{found[1][:-1]}p{axis}") for axis in "xyz"]
            axes = [np.interp(even_s, time_s, each) for each in point if each is not None]
            centre_m = np.column_stack(axes) if len(axes) == len(point) else None
            vertical_n = np.interp(even_s, time_s, vertical)
            plates.append(force_plate(vertical_n, centre_m, None, rate_hz, float(time_s[0])))
    return plates


def _side_in_name(name: str) -> Side | None:
    found = _NAMED_SIDE.search(name)
    return found and ("left" if found[1][0] in "lL" else "right")


def _whole_stances(time_s: Floats, vertical: Floats) -> list[slice]:
    loads = spans(vertical > LOADED_N)
    return [
        slice(start, stop)
        for start, stop in loads
        if start > 0 and stop < len(time_s) and time_s[stop] - time_s[start] >= STANCES_S[0]
    ]


def _side_of_push(time_s: Floats, force: Floats) -> Side | None:
    """The ground brakes a foot, then drives it forward, and all along pushes it inward. Y is up."""
    sides: set[Side | None] = set()
    for stance in _whole_stances(time_s, force[:, 1]):
        if time_s[stance][-1] - time_s[stance][0] > STANCES_S[1] or len(force[stance]) < 2:
            return None
        early, late = (half.mean(axis=0) for half in np.array_split(force[stance], 2))
        forward = late - early
        forward_length = np.hypot(forward[0], forward[2])
        leftward = np.cross([0, 1, 0], forward) @ (early + late)
        clear = abs(leftward) > LEAST_MEDIAL_SHARE * forward_length * (early + late)[1]
        sides.add(("right" if leftward > 0 else "left") if clear else None)
    return sides.pop() if len(sides) == 1 else None


def _while_on_plates(time_s: Floats, vertical: Floats) -> Floats:
    """No force for longer than a stance is a step beside the plates, not a swing."""
    stances = _whole_stances(time_s, vertical)
    if not stances:
        return vertical
    stance_s = np.median([time_s[stance.stop] - time_s[stance.start] for stance in stances])
    known = vertical.copy()
    for start, stop in spans(vertical <= LOADED_N):
        times_s = time_s[start:stop]
        if times_s[-1] - times_s[0] > _LONGEST_SWING * stance_s:
            unknown = np.minimum(times_s - times_s[0], times_s[-1] - times_s) > _SURELY_SWING_S
            known[start:stop][unknown] = np.nan
    return known
