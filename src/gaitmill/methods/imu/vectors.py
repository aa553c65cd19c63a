"""Vectors along the last axis. One of no length has the direction zero."""

import numpy as np

from gaitmill.signals import Floats


def norm(vectors: Floats) -> Floats:
    return np.sqrt(dot(vectors, vectors))


def unit(vectors: Floats) -> Floats:
    return vectors / np.maximum(norm(vectors), 1e-12)[..., None]


def dot(first: Floats, second: Floats) -> Floats:
    return np.einsum("...i,...i->...", first, second)


def angle_deg(first: Floats, second: Floats) -> Floats:
    return np.degrees(np.arccos(np.clip(dot(unit(first), unit(second)), -1, 1)))
