"""A sensor's orientation through many moves at once.

SciPy's `Rotation` would do, but is four times as slow here. So a unit quaternion is held as two
complex numbers, w + xi and y + zi, and NumPy composes two of them in four products.
"""

from dataclasses import dataclass

import numpy as np

from gaitmill.methods.imu.vectors import norm, unit
from gaitmill.signals import Floats


@dataclass(frozen=True)
class Rotations:
    _a: np.ndarray
    _b: np.ndarray

    @staticmethod
    def along(turns_rad: Floats) -> "Rotations":
        """From (move, point, axis) turns, the orientation before the first and after each."""
        angle = norm(turns_rad).T
        x, y, z = turns_rad.T * (np.sin(angle / 2) / np.maximum(angle, 1e-12))
        a, b = np.zeros((2, len(angle) + 1, len(turns_rad)), complex)
        a[0] = 1
        for i, (c, d) in enumerate(zip(np.cos(angle / 2) + 1j * x, y + 1j * z, strict=True)):
            a[i + 1], b[i + 1] = a[i] * c - b[i] * d.conj(), a[i] * d + b[i] * c.conj()
        return Rotations(a.T.copy(), b.T.copy())

    @property
    def last(self) -> "Rotations":
        """At each move's end."""
        return Rotations(self._a[:, -1], self._b[:, -1])

    def halfway(self) -> "Rotations":
        """Between each point and the next."""
        a, b = self._a[:, 1:] + self._a[:, :-1], self._b[:, 1:] + self._b[:, :-1]
        scale = 1 / np.sqrt(a.real**2 + a.imag**2 + b.real**2 + b.imag**2 + 1e-24)
        return Rotations(a * scale, b * scale)

    def apply(self, vectors: Floats) -> Floats:
        a, b = self._a, self._b
        c, d = 1j * vectors[..., 0], vectors[..., 1] + 1j * vectors[..., 2]
        left_a, left_b = a * c - b * d.conj(), a * d - b * c
        x, yz = left_a * a.conj() + left_b * b.conj(), left_b * a - left_a * b
        return np.stack([x.imag, yz.real, yz.imag], axis=-1)

    def as_degrees(self) -> Floats:
        """Each as its axis times its angle."""
        axis = np.stack([self._a.imag, self._b.real, self._b.imag], axis=-1)
        return unit(axis) * np.degrees(2 * np.arctan2(norm(axis), self._a.real))[..., None]
