"""Samples at the end of a sensor's range, also after the signal was rotated into other axes.

A clipped signal lies in a box, and piles up on the box's flat faces.
"""

import numpy as np

from gaitmill.methods.imu.vectors import dot, norm, unit
from gaitmill.methods.series.gaps import filled_by_cubic
from gaitmill.signals import Bools, Floats

_THICKNESS = 5e-4  # of a face, as a share of the range
_FEWEST_SAMPLES = 5
_LONGEST_PEAK_S = 0.4
_POOL = 1500
_CANDIDATES = 200
_AXES = np.vstack([np.eye(3), -np.eye(3)])
_UNDER_TOP = 10  # thicknesses of a face, in which a smooth peak has most of its samples
_SAME_FACE = 0.99  # the cosine of 8°: normals that are closer belong to one face


def clipped(values: Floats, smallest_range: float) -> Bools:
    """Which of the (n, 3) samples lie on a face. No sensor has a range under `smallest_range`."""
    found = np.zeros(len(values), dtype=bool)
    large = np.flatnonzero(norm(values) >= smallest_range)
    if len(large) < _FEWEST_SAMPLES:
        return found
    points = values[large]
    # Three successive samples on a face give its direction.
    first = large[:-2][large[2:] - large[:-2] == 2]
    first = first[:: len(first) // _CANDIDATES + 1]
    normals = unit(np.cross(values[first + 1] - values[first], values[first + 2] - values[first]))
    normals *= np.sign(dot(normals, values[first]))[:, None]
    pool = points[:: len(points) // _POOL + 1]
    faces = _faces(points, _AXES, smallest_range) + _faces(pool, normals, smallest_range)
    for normal, level in faces:
        found[large[points @ normal >= level * (1 - _THICKNESS)]] = True
    return found


def with_peaks(values: Floats, is_clipped: Bools, rate_hz: float) -> Floats:
    """A cubic restores each peak that was cut off, from the slopes on either side of it."""
    if not is_clipped.any():
        return values
    cut = np.where(is_clipped[:, None], np.nan, values)
    restored = filled_by_cubic(cut, round(_LONGEST_PEAK_S * rate_hz))
    return np.where((norm(restored) > norm(values))[:, None], restored, values)


def _faces(points: Floats, normals: Floats, smallest_range: float) -> list[tuple[Floats, float]]:
    reach = normals @ points.T
    levels = reach.max(axis=1)
    on = reach >= (levels * (1 - _THICKNESS))[:, None]
    counts = on.sum(axis=1)
    # A smooth peak has more samples just under its top than at it.
    under = (reach >= (levels * (1 - _UNDER_TOP * _THICKNESS))[:, None]).sum(axis=1) - counts
    piled = np.flatnonzero(
        (levels >= smallest_range) & (counts >= _FEWEST_SAMPLES) & (counts > under)
    )
    faces: list[tuple[Floats, float]] = []
    for one in piled[np.argsort(-counts[piled], kind="stable")]:
        if all(normals[one] @ normal < _SAME_FACE for normal, _ in faces):
            # An exactly periodic signal repeats its corners, which are few.
            distinct = np.unique(np.round(norm(points[on[one]]) / levels[one], 4))
            if len(distinct) >= _FEWEST_SAMPLES:
                faces.append((normals[one], float(levels[one])))
    return faces
