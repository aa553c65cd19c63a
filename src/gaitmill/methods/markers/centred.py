"""Markers from which the body's own travel was removed, as in MediaPipe's world coordinates."""

import numpy as np

from gaitmill.methods.markers.geometry import length
from gaitmill.methods.series.filters import gaussian
from gaitmill.methods.series.gaps import is_known
from gaitmill.signals import Floats, Recording, Signal

_ON_THE_PELVIS = (
    *("hip_centre_m", "trochanter_marker_m"),
    *("asis_marker_m", "psis_marker_m", "pelvis_marker_m"),
)
# SDs of a place. A real walker's pelvis has over 0.01 m on two axes, also on a treadmill.
_PINNED_M, _BOBBING_M = 0.001, 0.04  # on two axes, wherever it is, and on the third
_AT_ORIGIN_M = 0.01  # for a point beside the one that was pinned, which turns about it
_ROUND = 0.7  # the width of the path of a foot on a pedal, over its length
_JITTER_S = 0.05
_STEPPING_M = 0.04
_PELVIS_RADIUS_M = 0.25
_LONGEST_LEG_M = 1.5
_PLANTED_SHARE, _STEADY_MS2 = 0.2, 0.1  # a foot that moves so evenly for so long is on a true belt


def is_centred(recording: Recording, foot: Signal) -> bool:
    """Whether the pelvis keeps its place while this foot steps.

    The ground then seems to sway, bob and surge, which a treadmill's belt does not.
    """
    for role in _ON_THE_PELVIS:
        points = [leg[role].values for leg in recording.legs.values() if role in leg]
        # A marker that is 0 throughout may be a placeholder.
        points = [each for each in points if each.shape == foot.values.shape and each.any()]
        if points and _stays(np.mean(points, axis=0), foot):
            return True
    return False


def _stays(pelvis_m: Floats, foot: Signal) -> bool:
    seen = is_known(pelvis_m + foot.values)
    if seen.sum() < foot.rate_hz:
        return False
    pelvis_m, foot_m = gaussian(pelvis_m[seen], _JITTER_S * foot.rate_hz), foot.values[seen]
    if length(foot_m.std(axis=0)) < _STEPPING_M or length(foot_m - pelvis_m).max() > _LONGEST_LEG_M:
        return False
    sway_m = pelvis_m.std(axis=0)
    if length(pelvis_m.mean(axis=0)) < _PELVIS_RADIUS_M and length(sway_m) < _AT_ORIGIN_M:
        return True
    _, across_m2, along_m2 = np.linalg.eigvalsh(np.cov(foot_m.T))
    if across_m2 > _ROUND**2 * along_m2:  # a saddle holds a cyclist's pelvis
        return False
    _, middle_m, most_m = np.sort(sway_m)
    calm_ms2 = np.quantile(length(np.diff(foot_m, 2, axis=0)), _PLANTED_SHARE) * foot.rate_hz**2
    return bool(middle_m < _PINNED_M and most_m < _BOBBING_M and calm_ms2 > _STEADY_MS2)
