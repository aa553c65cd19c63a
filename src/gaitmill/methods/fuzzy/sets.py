"""Fuzzy sets. Shapes and the order of their points are those of MATLAB's Fuzzy Logic Toolbox."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from gaitmill.errors import UsageError
from gaitmill.signals import Floats


def _rising(x: Floats, a: float, b: float) -> Floats:
    if a == b:
        return np.heaviside(x - a, 1.0)
    return np.minimum(np.maximum((x - a) / (b - a), 0.0), 1.0)


def _falling(x: Floats, c: float, d: float) -> Floats:
    return _rising(-x, -d, -c)


def _trapezoid(x: Floats, a: float, b: float, c: float, d: float) -> Floats:
    return np.minimum(_rising(x, a, b), _falling(x, c, d))


def _triangle(x: Floats, a: float, b: float, c: float) -> Floats:
    return _trapezoid(x, a, b, b, c)


def _smooth(ramp: Floats) -> Floats:
    return np.where(ramp < 0.5, 2 * ramp**2, 1 - 2 * (1 - ramp) ** 2)


def _s(x: Floats, a: float, b: float) -> Floats:
    return _smooth(_rising(x, a, b))


def _z(x: Floats, a: float, b: float) -> Floats:
    return _smooth(_falling(x, a, b))


def _gaussian(x: Floats, sigma: float, centre: float) -> Floats:
    return np.exp(-0.5 * ((x - centre) / sigma) ** 2)


def _gaussian2(x: Floats, sigma1: float, centre1: float, sigma2: float, centre2: float) -> Floats:
    left = _gaussian(np.minimum(x, centre1), sigma1, centre1)
    return left * _gaussian(np.maximum(x, centre2), sigma2, centre2)


# Each shape's function and number of points. `rising` and `falling` are shoulders.
SHAPES: dict[str, tuple[Callable[..., Floats], int]] = {
    "trapezoid": (_trapezoid, 4),
    "triangle": (_triangle, 3),
    "rising": (_rising, 2),
    "falling": (_falling, 2),
    "s": (_s, 2),
    "z": (_z, 2),
    "gaussian": (_gaussian, 2),
    "gaussian2": (_gaussian2, 4),
}


@dataclass(frozen=True)
class FuzzySet:
    """Points ascend, but for the Gaussians': (σ, centre) and (σ1, centre1, σ2, centre2)."""

    shape: str
    points: tuple[float, ...]
    complement: bool = False

    def __post_init__(self) -> None:
        if self.shape not in SHAPES:
            raise UsageError(f"unknown shape {self.shape!r}; use one of {', '.join(SHAPES)}")
        if len(self.points) != (needed := SHAPES[self.shape][1]):
            raise UsageError(f"a {self.shape} set takes {needed} points, not {len(self.points)}")
        if not all(math.isfinite(point) for point in self.points):
            raise UsageError(f"the points {list(self.points)} must be finite")
        if self.shape.startswith("gaussian"):
            if min(self.points[::2]) <= 0:
                raise UsageError(f"σ must be above 0 in {list(self.points)}")
        elif any(a > b for a, b in pairwise(self.points)):
            raise UsageError(f"the points {list(self.points)} must be in ascending order")

    def membership(self, x: Floats) -> Floats:
        """From 0 to 1, and NaN where `x` is NaN."""
        with np.errstate(over="ignore"):  # far from a steep edge; the result saturates
            degree = SHAPES[self.shape][0](np.asarray(x, dtype=np.float64), *self.points)
        return 1 - degree if self.complement else degree

    def midline(self) -> tuple[float, float]:
        """The midpoint between the set's two edges, at degree 0 and at degree 1."""
        p = self.points
        if self.complement or self.shape not in ("triangle", "trapezoid", "gaussian"):
            raise UsageError("an output set must be a triangle, a trapezoid or a Gaussian")
        if self.shape == "gaussian":
            return p[1], p[1]
        return (p[0] + p[-1]) / 2, (p[1] + p[-2]) / 2
