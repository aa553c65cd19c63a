"""A foot's events as the phases H, F, P and S."""

import numpy as np

from gaitmill.methods.contact.types import GAP, Phases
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
    starts_s = np.append(first_s, np.column_stack(starts))
    starts_s = np.maximum.accumulate(starts_s)
    lasts = np.diff(starts_s, append=last_s) >= _SHORTEST_PHASE_S
    letters, starts_s = np.append("F", letters)[lasts], starts_s[lasts]
    starts_s[0] = first_s

    unseen_s = _unseen_s(foot).clip(first_s, last_s)
    edges_s = np.unique(np.concatenate([starts_s, unseen_s.ravel(), [last_s]]))
    letters = letters[np.searchsorted(starts_s, edges_s[:-1], side="right") - 1]
    letters[np.searchsorted(unseen_s.ravel(), edges_s[:-1], side="right") % 2 == 1] = GAP
    changes = np.append(True, letters[1:] != letters[:-1])
    return Phases("".join(letters[changes].tolist()), edges_s[np.append(changes, True)])


def _unseen_s(foot: Foot) -> Floats:
    """Rows of [from, to] in which too much was lost for the events to be believed."""
    imu = foot.imu
    unseen = imu.gap.copy()
    lost = imu.moves[np.flatnonzero(foot.reason_code == LOST)]
    for start, stop in zip(lost.start.tolist(), lost.stop.tolist(), strict=True):
        unseen[int(start) : int(stop)] = True
    return imu.start_s + spans(unseen) / imu.rate_hz
