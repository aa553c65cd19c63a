"""Contacts whose class rests on a sample or two, or on the threshold. This is ours."""

from collections.abc import Sequence

import numpy as np

from gaitmill.methods.contact.runs import ROUNDING_S, F, H, P, Runs, S, joined
from gaitmill.signals import Bools, Floats

THRESHOLD_FACTORS = (0.75, 1.25)  # with the defaults, a contact starts at 6 % or 10 %, not 8 %
_MOST_SHIFT_S = 0.1  # by which a lower threshold brings a contact forward


def uncertain_contacts(
    phases: Runs,
    unfiltered: Runs | None,
    variants: Sequence[Runs],
    rate_hz: float,
    anti_bounce_ms: float,
) -> Floats:
    """The middle of each such contact.

    `unfiltered` are the phases before anti-bounce, or None if the loads and not the samples
    decided their order. `variants` are those at other thresholds.
    """
    contact = joined((phases.states != S).view(np.int8), phases.edges_s)
    index = np.flatnonzero(contact.states)
    starts_s, ends_s = contact.edges_s[index], contact.edges_s[index + 1]
    if not len(index):
        return starts_s
    # Each contact owns the swing after it, with any scuff that another threshold finds there.
    borders_s = np.maximum((ends_s[:-1] + starts_s[1:]) / 2, starts_s[1:] - _MOST_SHIFT_S)
    uncertain = np.zeros(len(index), bool)
    if unfiltered:
        short = _short_leads(unfiltered, 1 / rate_hz, anti_bounce_ms / 1000)
        uncertain[borders_s.searchsorted(unfiltered.edges_s[:-1][short])] = True
    own = _signature(phases, borders_s)
    for variant in variants:
        uncertain |= _signature(variant, borders_s) != own
    return ((starts_s + ends_s) / 2)[uncertain]


def _short_leads(phases: Runs, step_s: float, filter_s: float) -> Bools:
    """H or P between swing and flat foot, where a sample more or less decides whether it counts."""
    states, durations_s = phases.states, phases.durations_s
    is_lead = np.zeros(len(states), bool)
    before, after = states[:-2], states[2:]
    is_lead[1:-1] = ((before == S) & (after == F)) | ((before == F) & (after == S))
    is_lead &= (states == H) | (states == P)
    short = is_lead & (np.abs(durations_s - filter_s) <= step_s + ROUNDING_S)
    if step_s > filter_s:  # A lead that would count may fall between two samples.
        short[1:] |= (states[:-1] == S) & (states[1:] == F)
    return short


def _signature(phases: Runs, borders_s: Floats) -> Floats:
    """How often each of F, H and P starts between the borders, as the digits of one number."""
    digits = np.where(phases.states[1:] >= S, 0, 16.0 ** phases.states[1:])
    between = borders_s.searchsorted(phases.edges_s[1:-1])
    return np.asarray(np.bincount(between, digits, len(borders_s) + 1), np.float64)
