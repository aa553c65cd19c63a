"""One leg's cycles as the hips show them, with Perry's sub-phases."""

from dataclasses import dataclass
from typing import Literal

from gaitmill.brief import brief
from gaitmill.methods.cycles.types import Cycles
from gaitmill.signals import Bools, Floats, Signal

Method = Literal["khan", "anchored"]
SUBPHASES = ("LR", "MSt", "TSt", "PSw", "ISw", "MSw", "TSw")

# The columns of `events_s`, in the order in which they happen.
CONTACT, OTHER_TOE_OFF, OTHER_CONTACT, TOE_OFF, NEXT_CONTACT = range(5)


@dataclass(frozen=True)
class Steps:
    """One foot's measured events, in order. They may cover only some of its strides."""

    contacts_s: Floats
    toe_offs_s: Floats


@brief
@dataclass(frozen=True, kw_only=True)
class HipCycles(Cycles):
    """From one loading response to the next. A cycle has the class of the foot's, if any."""

    method: Method
    angle: Signal  # the hip that they were cut from
    boundaries_s: Floats  # shape (n, 8): the start of each of SUBPHASES, then the cycle's end
    events_s: Floats  # shape (n, 5): contacts and toe-offs, under either method
    measured: Bools  # shape (n, 5): which of those the feet gave; the others are from the hips
    khan_offset_deg: Floats  # NaN under `anchored`

    @property
    def contact_s(self) -> Floats:
        return self.events_s[:, CONTACT]

    @property
    def stride_s(self) -> Floats:
        return self.events_s[:, NEXT_CONTACT] - self.contact_s
