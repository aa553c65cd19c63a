"""A foot's events as the phases H, F, P and S."""

import numpy as np

from gaitmill.methods.contact.runs import from_starts
from gaitmill.methods.contact.types import Phases
from gaitmill.methods.imu.events import Events
from gaitmill.methods.imu.foot import Foot
from gaitmill.methods.imu.non_walking import LOST
from gaitmill.signals import Bools, Floats, spans

_SHORTEST_PHASE_S = 0.005  # the events are not known more closely than this


def phases_of(foot: Foot, events: Events, heel_up: Bools) -> Phases:
    """`heel_up` says, for each step, that the foot comes to rest on its toes after it."""
    imu = foot.imu
    first_s, last_s = imu.start_s, imu.start_s + len(imu.lost) / imu.rate_hz
    n = len(events.contact_s)
    letters = np.column_stack(
        [
            np.full(n, "P"),
            np.full(n, "S"),
            np.where(events.strike_deg > 0, "H", "P"),
            np.where(heel_up, "P", "F"),
        ]
    )
    starts = events.heel_off_s, events.toe_off_s, events.contact_s, events.foot_flat_s
    edges_s = np.concatenate([[first_s], np.column_stack(starts).ravel(), [last_s]])
    runs = from_starts("F" + "".join(letters.ravel()), edges_s.clip(max=last_s), _SHORTEST_PHASE_S)
    return runs.with_gaps(_unseen_s(foot).clip(first_s, last_s)).to_phases()


def _unseen_s(foot: Foot) -> Floats:
    """Rows of [from, to] in which too much was lost for the events to be believed."""
    imu = foot.imu
    unseen = imu.gap.copy()
    lost = imu.moves[np.flatnonzero(foot.reason_code == LOST)]
    for start, stop in zip(lost.start.tolist(), lost.stop.tolist(), strict=True):
        unseen[int(start) : int(stop)] = True
    return imu.start_s + spans(unseen) / imu.rate_hz
