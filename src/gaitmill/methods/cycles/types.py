"""One leg's cycles."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import compress

import numpy as np
from numpy.typing import NDArray

from gaitmill.brief import brief
from gaitmill.methods.contact.types import ESTIMATED, Phases, Source
from gaitmill.methods.cycles.params import Timing
from gaitmill.signals import Bools, Floats, Ints

# What the walker was doing in a cycle that counts.
STEADY, TURN, START, STOP, IRREGULAR = CONTEXTS = ("steady", "turn", "start", "stop", "irregular")
# A walk with fewer steady cycles, as from standing to standing, is timed by all its straight ones.
FEWEST_STEADY = 2


@brief
@dataclass(frozen=True)
class Cycles:
    """Whole cycles, end to end. Cycle `i` holds the phases `bounds[i]` to `bounds[i + 1] - 1`."""

    bounds: Ints  # one more than there are cycles, or empty
    start_s: Floats
    duration_s: Floats
    classes: tuple[str | None, ...]  # None with one sensor a foot, and where a cycle holds a gap
    excluded: tuple[str | None, ...]  # why a cycle counts in no metric
    mode_s: float | None  # the paper's M


@brief
@dataclass(frozen=True)
class Leg:
    """One leg's segmented walk. Each array has a row for each of `cycles`; unknown is NaN."""

    phases: Phases
    cycles: Cycles
    source: Source
    counted: Bools  # not excluded
    phase_pct: Floats  # shape (n, 4): H, F, P, S. An absent phase is 0; one sensor gives only S
    toe_off_s: Floats  # the end of the cycle's longest contact, on the recording's clock
    double_support_pct: Floats  # both periods together
    contexts: tuple[str | None, ...] = ()  # of CONTEXTS; None where excluded
    timing: Timing = "whole_walk"
    # Further columns of `cycles`, such as `step_s` and `speed_mps`, and why any of them has NaN.
    measures: Mapping[str, Floats] = field(default_factory=dict)
    why_missing: Mapping[str, str] = field(default_factory=dict)
    uncertain: tuple[int, ...] = ()  # cycles whose class rests on a sample or two, or a threshold
    angles_estimated: bool = False

    @property
    def estimated(self) -> bool:
        """Whether the phases come from markers or an IMU, not from a sensor under the foot."""
        return self.source in ESTIMATED

    @property
    def end_s(self) -> Floats:
        return self.cycles.start_s + self.cycles.duration_s

    def during(self, context: str) -> Bools:
        return np.array([one == context for one in self.contexts], bool)

    @cached_property
    def steady(self) -> Bools:
        return self.during(STEADY)

    @cached_property
    def timed(self) -> Bools:
        """The cycles that give timing, distances and curves."""
        if self.timing == "whole_walk":
            return self.counted
        steady = self.counted & self.steady
        if np.count_nonzero(steady) >= FEWEST_STEADY:
            return steady
        return self.counted & ~self.during(TURN)

    def classes_of(self, cycles: Bools) -> Counter[str]:
        return Counter(filter(None, compress(self.cycles.classes, cycles.tolist())))

    @cached_property
    def counted_classes(self) -> Counter[str]:
        return self.classes_of(self.counted)

    @cached_property
    def timed_classes(self) -> Counter[str]:
        return self.classes_of(self.timed)

    def of_class(self, name: str | None) -> Bools:
        return np.asarray(self._classes == name)

    @cached_property
    def _classes(self) -> NDArray[np.object_]:
        return np.array(self.cycles.classes, object)

    @property
    def stance_pct(self) -> Floats:
        return 100 - self.phase_pct[:, 3]
