"""Static trials: the person holds a pose, so that a model can be fitted to the markers."""

from collections.abc import Mapping

import numpy as np

from gaitmill.methods.markers.geometry import distance
from gaitmill.methods.series.filters import gaussian
from gaitmill.methods.series.gaps import finite, is_known
from gaitmill.signals import (
    CONTACT_ROLES,
    IMU_ROLES,
    MARKER_ROLES,
    SIDES,
    Floats,
    Recording,
    Signal,
)

# A foot that takes no step stays within the first, and a body that only sways within the second.
FOOT_RANGE_M = 0.03
SWAY_RANGE_M = 0.10
# Markerless capture makes a standing foot jitter, and drift by up to this.
DRIFT_RANGE_M = 0.08
_JITTER_S = 0.08
_SHRUNK_FOOT_M = 0.001
ANGLE_RANGE_DEG = 10.0
FOOT_ROLES = ("heel_marker_m", "forefoot_marker_m", "ankle_marker_m", "ankle_centre_m")
LEAST_SEEN_SHARE = 0.8  # else the person may have stood in view, and walked out of it
_SAGITTAL_ROLES = ("hip_deg", "knee_deg")
# In these an angle's unit is certain. Elsewhere a walk in radians would look as still.
_MODEL_FORMATS = ("c3d", "nexus", "opensim")
_RANGE_PCT = (2, 98)  # a marker may be mislabelled for a few frames


def is_static(recording: Recording) -> bool:
    if any(map(_is_shrunk, recording.legs.values())):
        return False
    signals = [
        (role, signal)
        for leg in recording.legs.values()
        for role, signal in leg.items()
        if np.isfinite(signal.values).any()
    ]
    limits = (
        dict.fromkeys(MARKER_ROLES, SWAY_RANGE_M)
        | dict.fromkeys(FOOT_ROLES, FOOT_RANGE_M)
        | dict.fromkeys(_SAGITTAL_ROLES, ANGLE_RANGE_DEG)
    )
    has_sensors = any(role in CONTACT_ROLES + IMU_ROLES for role, _ in signals)
    witnesses = [signal for role, signal in signals if role in FOOT_ROLES]
    if not witnesses and not has_sensors and recording.format in _MODEL_FORMATS:
        witnesses = [signal for role, signal in signals if role == "hip_deg"]
    if has_sensors:  # markers that never change are placeholders, and deny no sensor
        witnesses = [signal for signal in witnesses if _range(signal.values) > 0]
    if _keep_their_places(recording):
        limits |= dict.fromkeys(FOOT_ROLES, DRIFT_RANGE_M)
    return any(_is_seen_throughout(signal, recording) for signal in witnesses) and all(
        _range(signal.values) < limits[role] for role, signal in signals if role in limits
    )


def _is_shrunk(leg: Mapping[str, Signal]) -> bool:
    """A whole walk in metres looks as still as a pose if it is read as millimetres."""
    heel, forefoot = leg.get("heel_marker_m"), leg.get("forefoot_marker_m")
    if heel is None or forefoot is None or heel.values.shape != forefoot.values.shape:
        return False
    return 0 < distance(finite(heel.values), finite(forefoot.values)) < _SHRUNK_FOOT_M


def _keep_their_places(recording: Recording) -> bool:
    """Whether the feet stay put against each other. A step would move every marker of one."""
    for role in FOOT_ROLES:
        both = [leg[role] for leg in recording.legs.values() if role in leg]
        if len(both) == len(SIDES) and both[0].values.shape == both[1].values.shape:
            apart_m = gaussian(both[0].values - both[1].values, _JITTER_S * both[0].rate_hz)
            if 0 < _range(apart_m) < FOOT_RANGE_M:
                return True
    return False


def _is_seen_throughout(signal: Signal, recording: Recording) -> bool:
    seen_s = np.isfinite(signal.values).mean() * len(signal.values) / signal.rate_hz
    return bool(seen_s >= LEAST_SEEN_SHARE * recording.duration_s)


def _range(values: Floats) -> float:
    known = values[is_known(values)]
    if not len(known):
        return 0.0
    return float(np.linalg.norm(np.ptp(np.percentile(known, _RANGE_PCT, axis=0), axis=0)))
