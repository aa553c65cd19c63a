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


# A stride's load in newtons: times from contact, and the values at them.
HEEL = ((0, 0.06, 0.3), (0, 400, 0))
FOREFOOT = ((0.08, 0.12, 0.3, 0.53, 0.68), (0, 50, 85, 500, 0))
TOTAL = ((0, 0.03, 0.15, 0.33, 0.52, 0.68), (0, 300, 750, 600, 750, 0))


def repeated(curve, stride_s=1.1, first_s=0.5, rate_hz=100):
    """Twenty strides of a load, the first of which starts at `first_s`."""
    time_s = np.arange(round((0.5 + 20 * stride_s) * rate_hz)) / rate_hz - first_s
    return np.interp(time_s % stride_s, *curve) * (time_s >= 0)
