"""One leg's phases and cycles."""

from dataclasses import dataclass
from typing import Literal

from gaitmill.signals import Bools, Floats, Ints

STANCE = "C"  # contact seen by one sensor, which cannot tell H, F and P apart
GAP = "?"  # missing samples
TYPICAL = "HFPS"

# What a leg's phases were read from. `markers` stands for markers, force plates and events.
Source = Literal[
    "letters",
    "switches",
    "force",
    "analogue",
    "one_sensor",
    "heel_only",
    "forefoot_only",
    "markers",
    "imu",
]
# These give stride times alone, and a forefoot's contact is not the foot's first.
PART_OF_FOOT = ("heel_only", "forefoot_only")


@dataclass(frozen=True)
class Phases:
    """Phase `i` is `letters[i]`, from `edges_s[i]` to `edges_s[i + 1]`.

    Letters are H, F, P and S, or with one sensor a foot STANCE and S; GAP occurs in both.
    Neighbours differ. The first and last phase are cut by the ends of the recording.
    """

    letters: str
    edges_s: Floats


@dataclass(frozen=True)
class Cycles:
    """Whole cycles, end to end. Cycle `i` holds the phases `bounds[i]` to `bounds[i + 1] - 1`."""

    bounds: Ints  # one more than there are cycles, or empty
    start_s: Floats
    duration_s: Floats
    classes: tuple[str | None, ...]  # None with one sensor a foot, and where a cycle holds a gap
    excluded: tuple[str | None, ...]  # why a cycle counts in no metric
    mode_s: float | None  # the paper's M


@dataclass(frozen=True)
class Detected:
    """One leg's phases, and what they were read from."""

    phases: Phases
    source: Source
    is_plausible: bool = True  # If not, the leg's cycles are excluded as `bad_sensor`.
    # Instants at which the order of the phases rests on a sample or two, or on the threshold.
    uncertain_s: tuple[float, ...] = ()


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

    @property
    def estimated(self) -> bool:
        """Whether the phases come from markers or an IMU, not from a sensor under the foot."""
        return self.source in ("markers", "imu")

    @property
    def stance_pct(self) -> Floats:
        return 100 - self.phase_pct[:, 3]
