"""Samples at the end of a sensor's range, also after the signal was rotated into other axes.

A clipped signal lies in a box, and piles up on the box's flat faces.
"""

import numpy as np

from gaitmill.methods.imu.vectors import dot, norm, unit
from gaitmill.methods.series.stretches import end_to_end
from gaitmill.signals import Bools, Floats, spans

_THICKNESS = 5e-4  # of a face, as a share of the range
_FEWEST_SAMPLES = 5
_LONGEST_PEAK_S = 0.4
_SHOULDER = 0.03  # of the range: a sensor's own filter rounds the corners of what it cuts off
_POOL = 1500
_CANDIDATES = 200
_AXES = np.vstack([np.eye(3), -np.eye(3)])
_UNDER_TOP = 10  # thicknesses of a face, in which a smooth peak has most of its samples
_SAME_FACE = 0.99  # the cosine of 8°: normals that are closer belong to one face


Face = tuple[Floats, float]  # its direction, and the range that way


def clipped(values: Floats, smallest_range: float) -> Bools:
    """Which of the (n, 3) samples lie on a face. No sensor has a range under `smallest_range`."""
    return _on_any(values, _box(values, smallest_range))


def with_peaks(values: Floats, smallest_range: float, rate_hz: float) -> tuple[Floats, Bools]:
    """A cubic restores each peak that was cut off, from the slopes on either side of it.

    The other axes were measured, and stay. Also gives the samples that were clipped.
    """
    faces = _box(values, smallest_range)
    restored = values.copy() if faces else values
    for normal, level in faces:
        reach = values @ normal
        first, stop = spans(reach >= level * (1 - _SHOULDER)).T
        on_face = np.flatnonzero(reach >= level * (1 - _THICKNESS))
        is_peak = on_face.searchsorted(first) < on_face.searchsorted(stop)
        is_peak &= (first >= 2) & (stop + 2 <= len(reach))
        is_peak &= stop - first <= _LONGEST_PEAK_S * rate_hz
        first, stop = first[is_peak], stop[is_peak]
        at, _ = end_to_end(first, stop - 1)
        known = np.array([first - 2, first - 1, stop, stop + 1]).repeat(stop - first, axis=1)
        cubic = np.zeros(len(at))
        for i, own in enumerate(known):  # Lagrange's form, for all peaks at once
            others = np.delete(known, i, axis=0)
            cubic += reach[own] * ((at - others) / (own - others)).prod(axis=0)
        restored[at] += np.maximum(cubic - reach[at], 0)[:, None] * normal
    return restored, _on_any(values, faces)


def _on_any(values: Floats, faces: list[Face]) -> Bools:
    found = np.zeros(len(values), dtype=bool)
    for normal, level in faces:
        found |= values @ normal >= level * (1 - _THICKNESS)
    return found


def _box(values: Floats, smallest_range: float) -> list[Face]:
    large = np.flatnonzero(norm(values) >= smallest_range)
    if len(large) < _FEWEST_SAMPLES:
        return []
    points = values[large]
    # Three successive samples on a face give its direction.
    first = large[:-2][large[2:] - large[:-2] == 2]
    first = first[:: len(first) // _CANDIDATES + 1]
    normals = unit(np.cross(values[first + 1] - values[first], values[first + 2] - values[first]))
    normals *= np.sign(dot(normals, values[first]))[:, None]
    pool = points[:: len(points) // _POOL + 1]
    faces = _faces(points, _AXES, smallest_range)
    for normal, level in _faces(pool, normals, smallest_range):
        if all(normal @ other < _SAME_FACE for other, _ in faces):
            faces.append((normal, level))
    return faces


def _faces(points: Floats, normals: Floats, smallest_range: float) -> list[Face]:
    reach = normals @ points.T
    levels = reach.max(axis=1)
    on = reach >= (levels * (1 - _THICKNESS))[:, None]
    counts = on.sum(axis=1)
    # A smooth peak has more samples just under its top than at it.
    under = (reach >= (levels * (1 - _UNDER_TOP * _THICKNESS))[:, None]).sum(axis=1) - counts
    piled = np.flatnonzero(
        (levels >= smallest_range) & (counts >= _FEWEST_SAMPLES) & (counts > under)
    )
    faces: list[Face] = []
    for one in piled[np.argsort(-counts[piled], kind="stable")]:
        if all(normals[one] @ normal < _SAME_FACE for normal, _ in faces):
            # An exactly periodic signal repeats its corners, which are few.
            distinct = np.unique(np.round(points[on[one]] / levels[one], 4), axis=0)
            if len(distinct) >= _FEWEST_SAMPLES:
                faces.append((normals[one], float(levels[one])))
    return faces
