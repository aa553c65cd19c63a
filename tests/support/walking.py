"""Both feet's phases from a list of stride times, and the truth of a simulated walk."""

import numpy as np

from gaitmill.methods.contact.types import Detected, Phases
from gaitmill.methods.cycles.exclusions import Seen
from gaitmill.methods.cycles.legs import walking_legs
from gaitmill.methods.cycles.params import CycleParams


def feet(strides_s, stance=0.62, lag=0.5, standing_s=0.0):
    """One sensor a foot. The left foot's whole cycles are `strides_s`, and start at 1 s."""
    strides_s = np.array([1.0, *strides_s, strides_s[-1], strides_s[-1]])
    contacts_s = np.append(0, strides_s.cumsum())
    n, phases = len(strides_s) - 2, {}
    for side, late in (("left", 0), ("right", lag)):
        lands = np.arange(n + 1) + late
        edges_s = np.interp(
            np.column_stack([lands, lands + stance]).ravel(), range(n + 3), contacts_s
        )
        edges_s[0] -= standing_s
        edges_s[-1] += standing_s
        phases[side] = Phases("CS" * n + "C", edges_s)
    return phases


def legs_of(phases, findings=None, timing="steady", **seen):
    detected = {side: Detected(each, "one_sensor") for side, each in phases.items()}
    findings = [] if findings is None else findings
    return walking_legs(detected, CycleParams(timing=timing), findings, Seen(**seen))


def true_cv_pct(truth):
    steady = [leg.duration_s[np.array(leg.contexts) == "steady"] for leg in truth.values()]
    variances = [np.var(each / each.mean(), ddof=1) for each in steady]
    return 100 * np.average(variances, weights=[len(each) - 1 for each in steady]) ** 0.5
