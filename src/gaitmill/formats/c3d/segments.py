"""The poses of segments that markerless systems such as Theia3D store in place of points."""

from typing import BinaryIO

import numpy as np

from gaitmill.errors import RecordingError
from gaitmill.formats.c3d.parameters import BLOCK_BYTES, Parameters
from gaitmill.formats.guards import damaged
from gaitmill.formats.limits import Limits
from gaitmill.formats.mocap import METRES
from gaitmill.formats.raw import Channel
from gaitmill.signals import Floats

_FLOATS_A_POSE = 17  # a matrix of 4 by 4, column by column, and its reliability
# A segment's origin is its proximal joint.
_ORIGINS = {"thigh": "HJC", "shank": "KJC", "foot": "AJC", "toes": "TOE"}


def has_segments(parameters: Parameters) -> bool:
    return parameters.number("ROTATION:USED", 0) > 0 and not parameters.header.point_count


def read_segments(handle: BinaryIO, parameters: Parameters, limits: Limits) -> list[Channel]:
    """Joint centres, heels and toes, and the hip's and knee's angles with Plug-in Gait's signs."""
    poses = _poses(handle, parameters, limits)
    unit = parameters.text("POINT:UNITS").lower()
    rate_hz = parameters.number("ROTATION:RATE", 0)
    if unit not in METRES or not rate_hz > 0:
        raise damaged("Its body segments have no unit of length or no frame rate")
    points: dict[str, Floats] = {}
    angles: dict[str, Floats] = {}
    for side, inward in (("l", -1), ("r", 1)):
        leg = {name: poses[key] for name in _ORIGINS if (key := f"{side}_{name}") in poses}
        letter = side.upper()
        points |= {letter + _ORIGINS[name]: pose[:, :3, 3] for name, pose in leg.items()}
        heel_m = parameters.numbers(f"THEIA3D:{side.upper()}_HEEL")
        if "foot" in leg and len(heel_m) == 3:
            points[f"{letter}HEE"] = (leg["foot"] @ [*heel_m / METRES[unit], 1])[:, :3]
        # Theia3D's segments have x to the right, y forward and z up. Others' axes are not known.
        if parameters.text("MANUFACTURER:SOFTWARE").upper().startswith("THEIA"):
            for joint, above, below, flexion in (
                ("Hip", poses.get("pelvis"), leg.get("thigh"), 1),
                ("Knee", leg.get("thigh"), leg.get("shank"), -1),
            ):
                if above is not None and below is not None:
                    signs = [flexion, inward, inward]
                    angles[f"{letter}{joint}Angles"] = _cardan_deg(above, below) * signs
    if not points:
        raise RecordingError(
            "It holds body segments and no markers. Only segments that are named as Theia3D names"
            " them can be read, so list it under `input.exclude`."
        )
    return [
        *(Channel(name, each, rate_hz, unit, kind="marker") for name, each in points.items()),
        *(Channel(name, each, rate_hz, "deg", kind="angle") for name, each in angles.items()),
    ]


def _poses(handle: BinaryIO, parameters: Parameters, limits: Limits) -> dict[str, Floats]:
    n_segments = int(parameters.number("ROTATION:USED", 0))
    header = parameters.header
    n_frames = int(parameters.number("POINT:FRAMES", header.last_frame - header.first_frame + 1))
    n_frames *= int(parameters.number("ROTATION:RATIO", 1))
    n_floats = max(n_frames, 0) * n_segments * _FLOATS_A_POSE
    limits.check_shape(n_segments, n_floats)
    handle.seek(max(int(parameters.number("ROTATION:DATA_START", 1)) - 1, 0) * BLOCK_BYTES)
    stored = handle.read(4 * n_floats)
    if not n_floats or len(stored) < 4 * n_floats:
        raise damaged("It is cut off within the data of its body segments")
    floats = parameters.decode(np.frombuffer(stored, np.uint8), 4).reshape(n_frames, n_segments, -1)
    floats[(floats[..., -1] < 0) | ~np.isfinite(floats[..., :-1]).all(axis=2)] = np.nan
    poses = floats[..., :-1].reshape(n_frames, n_segments, 4, 4).swapaxes(2, 3)
    labels = parameters.texts("ROTATION:LABELS")[:n_segments]
    return {label.lower().removesuffix("_4x4"): poses[:, at] for at, label in enumerate(labels)}


def _cardan_deg(above: Floats, below: Floats) -> Floats:
    """About x, then y, then z: flexion, adduction and rotation."""
    turn = above[:, :3, :3].swapaxes(1, 2) @ below[:, :3, :3]
    about_x = np.arctan2(-turn[:, 1, 2], turn[:, 2, 2])
    about_z = np.arctan2(-turn[:, 0, 1], turn[:, 0, 0])
    about_y = np.arcsin(np.clip(turn[:, 0, 2], -1, 1))
    return np.asarray(np.degrees(np.column_stack([about_x, about_y, about_z])))
