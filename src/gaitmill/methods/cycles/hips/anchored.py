"""Our method: Perry's sub-phases from the two feet's contacts and toe-offs."""

import numpy as np

from gaitmill.methods.cycles.hips.strides import Strides, usual_stride_s
from gaitmill.methods.cycles.hips.troughs import Troughs
from gaitmill.methods.cycles.hips.types import Steps
from gaitmill.signals import Bools, Floats

# How long after a foot lands the other hip is at its trough, a quarter and half of the way up
# again, in strides: the means of the 42 adults of the shipped reference.
_TROUGH_LAG, _TOE_OFF_LAG, _HALF_UP_LAG = 0.023, 0.124, 0.174
_LATEST_HALF_UP = 0.35  # after the trough; a later one follows a pause
_SAME_EVENT = 0.2  # of a stride, between a measured event and the hips' estimate of it


def other_contact_s(hip: Troughs, stride_s: Floats) -> Floats:
    """When the other foot lands, at each of a hip's troughs: the mean of two estimates."""
    from_trough = hip.time_s - _TROUGH_LAG * stride_s
    from_rise = hip.half_up_s - _HALF_UP_LAG * stride_s
    rises = hip.half_up_s - hip.time_s < _LATEST_HALF_UP * stride_s
    return np.where(rises, (from_trough + from_rise) / 2, from_trough)


def toe_off_s(hip: Troughs) -> Floats:
    """The foot leaves the ground when its hip has flexed by a quarter of its swing."""
    return hip.quarter_up_s


def stride_edges_s(own: Troughs, other: Troughs, steps: Steps) -> Floats:
    """The other hip's troughs, and for a contact at either end the trough that was cut off."""
    stride_s = usual_stride_s(own, other, steps.contacts_s)
    implied_s = steps.contacts_s + _TROUGH_LAG * stride_s
    before = implied_s[implied_s < other.time_s[0] - stride_s / 2][-1:]
    after = implied_s[implied_s > other.time_s[-1] + stride_s / 2][:1]
    return np.concatenate([before, other.time_s, after])


def gait_events(
    own: Troughs, other: Troughs, strides: Strides, own_steps: Steps, other_steps: Steps
) -> tuple[Floats, Bools]:
    """Each stride's five events, and which of them are measured; the hips give the rest."""
    edge_stride_s = strides.usual_s
    seen = np.isin(strides.edges_s, other.time_s)
    contact = strides.edges_s - _TROUGH_LAG * edge_stride_s
    contact[seen] = other_contact_s(other, edge_stride_s[seen])
    other_toe_off = contact + _TOE_OFF_LAG * edge_stride_s
    other_toe_off[seen] = toe_off_s(other)
    other_contact = other_contact_s(own, usual_stride_s(own, other, own.time_s))

    candidates = (
        (contact[:-1], own_steps.contacts_s),
        (other_toe_off[:-1], other_steps.toe_offs_s),
        (other_contact[strides.trough], other_steps.contacts_s),
        (toe_off_s(own)[strides.trough], own_steps.toe_offs_s),
        (contact[1:], own_steps.contacts_s),
    )
    estimated = np.column_stack([estimate for estimate, _ in candidates])
    nearest = np.column_stack([nearest_s(*pair) for pair in candidates])
    measured = np.abs(nearest - estimated) < _SAME_EVENT * edge_stride_s[:-1, None]
    return np.where(measured, nearest, estimated), measured


def nearest_s(times_s: Floats, among_s: Floats) -> Floats:
    """For each time the nearest of some sorted others; NaN if there are none."""
    if not len(among_s):
        return np.full(len(times_s), np.nan)
    return among_s[np.searchsorted((among_s[:-1] + among_s[1:]) / 2, times_s)]


def boundaries(events: Floats) -> Floats:
    """Perry's definitions: LR and PSw are the two double supports, so LR is the other leg's PSw.

    The hips cannot see heel rise or the shank, so single support is cut in halves and swing in
    thirds, which are Perry's usual proportions.
    """
    contact, other_toe_off, other_contact, toe_off, next_contact = events.T
    third = (next_contact - toe_off) / 3
    stance = [contact, other_toe_off, (other_toe_off + other_contact) / 2, other_contact]
    return np.column_stack([*stance, toe_off, toe_off + third, toe_off + 2 * third, next_contact])
