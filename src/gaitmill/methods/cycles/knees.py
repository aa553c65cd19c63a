"""Tells stairs and running from level walking by the knees, where nothing follows the feet.

This is ours. On the level a knee is far bent only in swing; on stairs it also bears weight so.
"""

from collections.abc import Mapping, Sequence

import numpy as np

from gaitmill.methods.cycles.activity import mostly, stretches_of
from gaitmill.methods.cycles.exclusions import Seen
from gaitmill.methods.cycles.types import NOT_WALKING, Cycles
from gaitmill.signals import Bools, Finding, Floats, Side, Signal, Stretch

# A knee is this far beyond its straightest for at most 0.29 of a level stride in healthy adults,
# Parkinson's disease and amputees, and for 0.37 to 0.39 in the mean curves of going down a step
# (Bovi et al. 2011), which peak at 95°.
_FAR_BENT_DEG = 45.0
# Beyond the upper limits, the angle has a wrong sign, zero or gain, which is warned of elsewhere.
_BENT_SHARE = (0.3, 0.55)
_PEAK_DEG = (80.0, 120.0)
_POINTS = 100


def by_knees(legs: Mapping[Side, Cycles], seen: Seen, findings: list[Finding]) -> list[Stretch]:
    # Markers or an IMU that followed the feet show the ground itself.
    if not seen.knees or any(motion.strides for motion in seen.motions):
        return []
    stretches = []
    for side, leg in legs.items():
        start_s, end_s = leg.start_s[leg.counted], leg.end_s[leg.counted]
        if len(start_s) and (bent := _far_bent(seen.knees, start_s, end_s)).any():
            stretches += stretches_of(bent, start_s, end_s, NOT_WALKING, side)
            if all(each.reason != NOT_WALKING for each in leg.left_out):
                seconds = float((end_s - start_s)[bent].sum())
                findings.append(Finding(NOT_WALKING, {"seconds": seconds}, side, "knees"))
    return stretches


def _far_bent(knees: Sequence[Signal], start_s: Floats, end_s: Floats) -> Bools:
    """The cycles in which every knee that is known stays far bent too long."""
    times_s = np.linspace(start_s, end_s, _POINTS, endpoint=False, axis=1)
    curves_deg = np.array(
        [np.interp(times_s, knee.time_s, knee.values, np.nan, np.nan) for knee in knees]
    )
    peak_deg = curves_deg.max(axis=2)
    bent = np.mean(curves_deg > curves_deg.min(axis=2, keepdims=True) + _FAR_BENT_DEG, axis=2)
    fits, known = _between(bent, _BENT_SHARE) & _between(peak_deg, _PEAK_DEG), ~np.isnan(peak_deg)
    return mostly(fits.any(axis=0) & (fits == known).all(axis=0))


def _between(values: Floats, limits: tuple[float, float]) -> Bools:
    return (values > limits[0]) & (values < limits[1])
