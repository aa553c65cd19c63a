"""Whether a file's knee angle is the one that its markers show."""

import numpy as np

from gaitmill.methods.angles.kept import KNEE
from gaitmill.methods.markers.geometry import angle_deg
from gaitmill.methods.markers.legs import Legs
from gaitmill.signals import Floats, Recording, Side

# Ours. The public models differ from their bare markers by up to 4.4°. An angle that is in volts,
# inverted, the other leg's or a tenth of a second late differs by over 12°.
_MOST_SD_DEG = 8.0
_FEWEST_FRAMES = 20


def knees_like_markers(recording: Recording, legs: Legs) -> tuple[Side, ...]:
    """Such a knee is believed, however oddly it moves. Its offset is the model's own matter."""
    alike = []
    for side, limb in legs.limbs.items():
        if (own := recording.legs[side].get(KNEE)) is None:
            continue
        knee = _either(limb.knee_centre, limb.knee_marker)
        ankle = _either(limb.ankle_centre, limb.ankle_marker)
        seen_deg = angle_deg(knee - limb.hip, ankle - knee, legs.left)
        times_s = legs.start_s + np.arange(len(seen_deg)) / legs.rate_hz
        apart_deg = np.interp(times_s, own.time_s, own.values, np.nan, np.nan) - seen_deg
        if len(apart_deg := apart_deg[np.isfinite(apart_deg)]) >= _FEWEST_FRAMES:
            # A few mislabelled frames must not count.
            low, high = np.quantile(apart_deg, (0.05, 0.95))
            if np.clip(apart_deg, low, high).std() < _MOST_SD_DEG:
                alike.append(side)
    return tuple(alike)


def _either(centre: Floats | None, marker: Floats | None) -> Floats:
    return next(each for each in (marker, centre) if each is not None)
