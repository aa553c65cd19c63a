"""Short ways to make and analyse contact signals."""

import numpy as np

from gaitmill.api.contact import analyse_contact
from gaitmill.methods.contact.types import Phases
from gaitmill.simulate.spec import WalkSpec
from gaitmill.simulate.walk import simulate_walk

STRIDE = "H.07 F.29 P.24 S.4 "  # one second


def phases(text):
    """From words such as `H.07`: a letter and its duration in seconds."""
    words = text.split()
    return Phases("".join(w[0] for w in words), np.cumsum([0, *(float(w[1:]) for w in words)]))


def simulated(seed=0, **spec):
    """Each leg's samples by role, and the truth."""
    walk = simulate_walk(WalkSpec(**spec), seed)
    legs = walk.recording.legs
    return {side: {role: s.values for role, s in legs[side].items()} for side in legs}, walk.truth


def left_leg(samples, rate_hz=100, **params):
    """The leg, its metrics and the codes of its findings."""
    result = analyse_contact(rate_hz, left=samples, **params)
    codes = {finding.code for finding in result.findings}
    return result.legs.get("left"), result.metrics.get("left"), codes
