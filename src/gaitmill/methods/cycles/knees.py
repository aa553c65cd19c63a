"""Tells stairs and running from level walking by the knees, where nothing follows the feet.

This is ours. On the level a knee is far bent only in swing; on stairs it also bears weight so.
"""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from gaitmill.methods.angles.knee import Filtered
from gaitmill.methods.cycles.activity import mostly
from gaitmill.methods.cycles.exclusions import NOT_WALKING
from gaitmill.methods.motion import Motion
from gaitmill.signals import Bools, Finding, Floats, Missing, Side, Signal, Stretch, spans

# A knee is this far beyond its straightest for at most 0.29 of a level stride in healthy adults,
# Parkinson's disease and amputees, and for 0.37 to 0.39 in the mean curves of going down a step
# (Bovi et al. 2011), which peak at 95°.
_FAR_BENT_DEG = 45.0
# Beyond the upper limits, the angle has a wrong sign, zero or gain, which is warned of elsewhere.
_BENT_SHARE = (0.3, 0.55)
_PEAK_DEG = (80.0, 120.0)
_POINTS = 100


def unjudged_knees(
    knees: Mapping[Side, Filtered | Missing], motions: Sequence[Motion]
) -> list[Signal]:
    """None where markers or an IMU followed the feet, which shows the ground itself."""
    if any(motion.strides for motion in motions):
        return []
    usable = (knee for knee in knees.values() if isinstance(knee, Filtered))
    return [Signal(knee.angle_deg.astype(float), knee.rate_hz, knee.start_s) for knee in usable]


def not_level(knees: Sequence[Signal], side: Side, start_s: Floats, end_s: Floats) -> list[Stretch]:
    """Those of a leg's cycles in which every knee that is known stays far bent too long."""
    if not knees or not len(start_s):
        return []
    times_s = np.linspace(start_s, end_s, _POINTS, endpoint=False, axis=1)
    curves_deg = np.array(
        [np.interp(times_s, knee.time_s, knee.values, np.nan, np.nan) for knee in knees]
    )
    peak_deg = curves_deg.max(axis=2)
    bent = np.mean(curves_deg > curves_deg.min(axis=2, keepdims=True) + _FAR_BENT_DEG, axis=2)
    fits, known = _between(bent, _BENT_SHARE) & _between(peak_deg, _PEAK_DEG), ~np.isnan(peak_deg)
    found = mostly(fits.any(axis=0) & (fits == known).all(axis=0))
    return [
        Stretch(float(start_s[first]), float(end_s[end - 1]), NOT_WALKING, side)
        for first, end in spans(found).tolist()
    ]


def check_level(found: Sequence[Stretch]) -> Iterator[Finding]:
    for side in dict.fromkeys(each.side for each in found):
        seconds = sum(each.to_s - each.from_s for each in found if each.side == side)
        message = (
            f"For {seconds:.1f} s the knees stay far bent for much of each stride, as on"
            " stairs or in running. Those cycles count in no metric or score. If it is a level"
            " walk, check the knee angles' scale"
        )
        yield Finding(NOT_WALKING, message, side)


def _between(values: Floats, limits: tuple[float, float]) -> Bools:
    return (values > limits[0]) & (values < limits[1])
