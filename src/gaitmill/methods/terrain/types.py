"""One foot's strides with their patterns."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from gaitmill.methods.imu import non_walking
from gaitmill.signals import Bools, Floats, Ints

# A pattern's code is its index. Labels use the same codes, with 3 for anything but walking.
PATTERNS = ("level", "up", "down", "unknown")
LEVEL, UP, DOWN, UNKNOWN = range(4)
CLASSES = PATTERNS[:UNKNOWN]

REASONS = (*non_walking.REASONS, "no pattern fits")
NO_FIT = len(REASONS) - 1

_NOISIEST_HEIGHT = 2.5
_ROUNDING_S = 1e-6  # strides that are closer follow one another


@dataclass(frozen=True)
class Strides:
    """Each runs from the middle of one foot-flat period to the middle of the next."""

    start_s: Floats
    duration_s: Floats
    pattern: Ints  # indices into PATTERNS


@dataclass(frozen=True)
class Segments:
    """One foot's strides before any model has seen them."""

    start_s: Floats
    duration_s: Floats
    energies: Floats  # (n, 6): the paper's features
    shape: Floats  # (n, features) for `robust`; no columns for `chen`
    height_m: Floats  # NaN where a gap forbids it
    length_m: Floats  # horizontal
    height_noise: Floats  # as a multiple of a sound stride's, so 1 or more
    belief: Floats  # 1, down to 0 for a stride whose signal is badly damaged
    reason_code: Ints  # indices into REASONS; 0 for a stride that can be classified

    @classmethod
    def unmeasured(
        cls, start_s: Floats, duration_s: Floats, energies: Floats, reason_code: Ints
    ) -> Self:
        """Segments with no path."""
        n = len(start_s)
        absent, ones = np.full(n, np.nan), np.ones(n)
        return cls(
            start_s, duration_s, energies, np.zeros((n, 0)), absent, absent, ones, ones, reason_code
        )

    @classmethod
    def none(cls, n_shape_features: int = 0) -> Self:
        empty = cls.unmeasured(np.zeros(0), np.zeros(0), np.zeros((0, 6)), np.zeros(0, np.int64))
        return replace(empty, shape=np.zeros((0, n_shape_features)))

    @property
    def end_s(self) -> Floats:
        return self.start_s + self.duration_s

    @property
    def sure_height_m(self) -> Floats:
        """The heights that are good enough to report."""
        return np.where(self.height_noise < _NOISIEST_HEIGHT, self.height_m, np.nan)

    @property
    def joined(self) -> Bools:
        """For each stride but the first, whether it starts where the last one ended."""
        return self.start_s[1:] - self.end_s[:-1] < _ROUNDING_S


@dataclass(frozen=True)
class Classified:
    segments: Segments
    pattern: Ints  # indices into PATTERNS
    memberships: Floats  # (n, CLASSES); NaN for what is no walking stride
    reason: tuple[str | None, ...]  # why a pattern is unknown

    @property
    def strides(self) -> Strides:
        return Strides(self.segments.start_s, self.segments.duration_s, self.pattern)
