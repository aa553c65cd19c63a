"""A C3D file's force plates of types 1 to 4, in the lab's axes."""

import re

import numpy as np

from gaitmill.formats.c3d.frames import Frames
from gaitmill.formats.c3d.parameters import Parameters
from gaitmill.formats.mocap import METRES, force_plate
from gaitmill.phrases import ours
from gaitmill.signals import Finding, Floats, ForcePlate

_CHANNELS_OF_TYPE = {1: 6, 2: 6, 3: 8, 4: 6}
# A centre of pressure further out than this, in half-widths, means a wrong origin or unit.
_BEYOND_PLATE = 1.2

_CALIBRATED_TYPE = 4  # C3D's FORCE_PLATFORM:TYPE with a calibration matrix
_CORNER_SENSORS_TYPE = 3  # and that with eight outputs from four corners
_MOST_OUTSIDE = 0.5  # of the loaded samples; with more off the plate, its geometry is wrong


class _UnusableError(Exception):
    """Why one plate is left out: a case of `force_plate_unread`, and its values."""


def read_plates(
    parameters: Parameters, frames: Frames, metres_per_unit: float, findings: list[Finding]
) -> tuple[ForcePlate, ...]:
    types = parameters.numbers("FORCE_PLATFORM:TYPE")
    channels = parameters.rows("FORCE_PLATFORM:CHANNEL")
    plates = []
    for index, kind in enumerate(types[: int(parameters.number("FORCE_PLATFORM:USED", 0))]):
        if index < len(channels) and not channels[index, :6].any():
            continue  # set up in the lab, but not recorded
        try:
            with np.errstate(all="ignore"):
                plates.append(_plate(parameters, frames, index, kind, metres_per_unit))
        except _UnusableError as reason:
            case, values = reason.args
            findings.append(
                Finding("force_plate_unread", {"plate": index + 1, **values}, case=case)
            )
    return tuple(plates)


def _plate(
    parameters: Parameters, frames: Frames, index: int, kind: float, metres_per_unit: float
) -> ForcePlate:
    def entry(name: str, size: int, n_dimensions: int = 1) -> Floats:
        rows = parameters.rows(f"FORCE_PLATFORM:{name}", n_dimensions)
        if index >= len(rows) or rows.shape[1] < size or not np.isfinite(rows[index]).all():
            raise _UnusableError("parameter", {"name": ours(name)})
        return rows[index]

    if kind not in _CHANNELS_OF_TYPE:
        raise _UnusableError("type", {"type": float(kind)})
    n_channels = _CHANNELS_OF_TYPE[int(kind)]
    numbers = entry("CHANNEL", n_channels)[:n_channels]
    if numbers.min() < 1 or numbers.max() > frames.n_analog:
        raise _UnusableError("channels", {})
    channels = numbers.astype(np.int64) - 1
    outputs = frames.analog(channels.tolist())
    origin = entry("ORIGIN", 3)[:3] * metres_per_unit
    corners = entry("CORNERS", 12, 2)[:12].reshape(4, 3) * metres_per_unit

    lever_m = metres_per_unit
    if kind == _CALIBRATED_TYPE:
        stored = entry("CAL_MATRIX", 36, 2)
        width = parameters.rows("FORCE_PLATFORM:CAL_MATRIX").shape[1]
        if width < 6 or len(stored) < 6 * width:
            raise _UnusableError("parameter", {"name": ours("CAL_MATRIX")})
        matrix = stored.reshape(-1, width)[:6, :6]
        by_row = parameters.text("FORCE_PLATFORM:MATRIX_STORE").upper() == "BYROW"
        outputs = (matrix if by_row else matrix.T) @ outputs
    else:
        unit = parameters.texts("ANALOG:UNITS", frames.n_analog)[channels[3]]
        lever_m = METRES.get(re.sub(r"^n\W*", "", unit.lower()), metres_per_unit)

    if kind == 1:
        normal_n, on_plate = outputs[2], outputs[3:5] * lever_m
    elif kind == _CORNER_SENSORS_TYPE:
        normal_n, on_plate = _from_corner_sensors(outputs, origin)
    else:
        # The vector to the surface's centre points up, against the plate's z. Vicon negates it.
        to_centre = -origin if origin[2] > 0 else origin
        normal_n, on_plate = _from_moments(outputs[:3], outputs[3:] * lever_m, to_centre)
    return _in_lab(normal_n, on_plate, corners, frames.analog_rate_hz)


def _from_moments(force: Floats, moment: Floats, to_centre: Floats) -> tuple[Floats, Floats]:
    """The normal force, and the centre of pressure from the surface's centre."""
    x, y, z = to_centre
    about_x = moment[0] - (y * force[2] - z * force[1])
    about_y = moment[1] - (z * force[0] - x * force[2])
    return force[2], np.array([-about_y, about_x]) / force[2]


def _from_corner_sensors(outputs: Floats, origin: Floats) -> tuple[Floats, Floats]:
    """Kistler's eight outputs. `origin` holds the sensors' offsets and their depth."""
    x12, x34, y14, y23, z1, z2, z3, z4 = outputs
    a, b, depth = np.abs(origin)
    force = np.stack([x12 + x34, y14 + y23, z1 + z2 + z3 + z4])
    moment = np.stack([b * (z1 + z2 - z3 - z4), a * (z2 + z3 - z1 - z4), np.zeros_like(z1)])
    return _from_moments(force, moment, np.array([0, 0, -depth]))


def _in_lab(normal_n: Floats, on_plate: Floats, corners: Floats, rate_hz: float) -> ForcePlate:
    # Corners run through the plate's own quadrants: +x+y, -x+y, -x-y, +x-y.
    half_sides = np.array([[1, -1, -1, 1], [1, 1, -1, -1]]) @ corners / 4
    half_widths = np.linalg.norm(half_sides, axis=1, keepdims=True)
    if not half_widths.min() > 0:
        return force_plate(normal_n, None, None, rate_hz)
    load = np.fmax(np.abs(normal_n), 0)
    outside = (np.abs(on_plate) > _BEYOND_PLATE * half_widths).any(axis=0)[load >= load.max() / 2]
    # By axis, since NumPy is slow along rows of three.
    in_lab = (corners.mean(axis=0)[:, None] + (half_sides / half_widths).T @ on_plate).T
    return force_plate(
        normal_n, None if outside.mean() > _MOST_OUTSIDE else in_lab, corners, rate_hz
    )
