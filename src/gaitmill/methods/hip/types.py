"""One leg's hip cycles."""

from dataclasses import dataclass

import numpy as np

from gaitmill.brief import brief
from gaitmill.methods.hip.params import Method
from gaitmill.signals import Bools, Floats, Signal

SUBPHASES = ("LR", "MSt", "TSt", "PSw", "ISw", "MSw", "TSw")

# The columns of `events_s`, in the order in which they happen.
CONTACT, OTHER_TOE_OFF, OTHER_CONTACT, TOE_OFF, NEXT_CONTACT = range(5)


@dataclass(frozen=True)
class Steps:
    """One foot's measured events, in order. They may cover only some of its strides."""

    contacts_s: Floats
    toe_offs_s: Floats


@brief
@dataclass(frozen=True)
class HipCycles:
    """Each array has a row for each cycle. Of an excluded cycle only the two ends are known."""

    method: Method
    angle: Signal  # the hip that they were cut from
    boundaries_s: Floats  # shape (n, 8): the start of each of SUBPHASES, then the cycle's end
    events_s: Floats  # shape (n, 5): contacts and toe-offs, under either method
    measured: Bools  # shape (n, 5): which of those the feet gave; the others are from the hips
    khan_offset_deg: Floats  # NaN under `anchored`
    excluded: tuple[str | None, ...]  # why a cycle counts in no metric

    @property
    def counted(self) -> Bools:
        return np.array([reason is None for reason in self.excluded], bool)

    @property
    def start_s(self) -> Floats:
        return self.boundaries_s[:, 0]

    @property
    def duration_s(self) -> Floats:
        return self.boundaries_s[:, -1] - self.boundaries_s[:, 0]

    def times_s(self, n_points: int) -> Floats:
        """Evenly spaced times from contact to contact, with a row for each cycle that counts."""
        events_s = self.events_s[self.counted]
        return np.linspace(events_s[:, CONTACT], events_s[:, NEXT_CONTACT], n_points, axis=1)


@dataclass(frozen=True)
class HipLeg:
    """What scoring needs of one leg's walk."""

    cycles: HipCycles
    nine_deg: Floats | None  # shape (n, 9, 51): its cycles with all nine angles, if it has them
