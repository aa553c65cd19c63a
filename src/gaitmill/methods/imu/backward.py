"""Walking backward, which an IMU in an unknown mounting shows only by how the foot tips.

Going forward, the end that trails rises high as the foot leaves, and the end that leads rises far
less before it lands. Going backward, the heel leads, and it is the other way round.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gaitmill.methods.imu.events import FLAT_LANDING_DEG
from gaitmill.methods.imu.foot import Foot
from gaitmill.methods.imu.tracks import Tracks
from gaitmill.methods.imu.vectors import dot
from gaitmill.methods.series.rolling import moving_median
from gaitmill.signals import Floats, Stretch, spans

# Toes rise by up to 38°, but only after a push that is steeper still. With no push, as in a stiff
# brace, they reach 26°.
_STEEP_LANDING_DEG, _CLEAR_EXCESS_DEG = 30.0, 15.0
_NEIGHBOURS = 5
_FEWEST_STRIDES = 3


@dataclass(frozen=True)
class Tipping:
    """Of each walking stride, as medians with its neighbours. Its times reach to theirs."""

    start_s: Floats
    end_s: Floats
    leading_deg: Floats  # how far the end that leads rises
    excess_deg: Floats  # over the end that trails: negative in a forward walk


def tipping_of(foot: Foot, tracks: Tracks) -> Tipping | None:
    imu, walking = foot.imu, np.flatnonzero(foot.reason_code == 0)
    if not len(walking):
        return None
    pitch = tracks.pitch_deg - tracks.pitch_deg[:, :1]
    if imu.has_gravity:
        leads = np.sign(dot(tracks.travel_m, np.cross(tracks.left, tracks.up)))
    else:
        # With no path there is only the order, and that only where both ends rise.
        both = np.minimum(pitch.max(axis=1), -pitch.min(axis=1)) > FLAT_LANDING_DEG
        leads = np.where(both, np.sign(pitch.argmax(axis=1) - pitch.argmin(axis=1)), 1)
    pitch = (leads[:, None] * pitch)[walking]
    leading_deg, trailing_deg = pitch.max(axis=1) - pitch[:, -1], -pitch.min(axis=1)
    # Where a walk reverses, its strides cancel and pass for steps on the spot.
    from_at = imu.moves.start[np.append(0, walking[:-1] + 1)]
    to_at = imu.moves.stop[np.append(walking[1:], len(imu.moves)) - 1]
    return Tipping(
        *(imu.start_s + at / imu.rate_hz for at in (from_at, to_at)),
        *(moving_median(each, _NEIGHBOURS) for each in (leading_deg, leading_deg - trailing_deg)),
    )


def backward_stretches(feet: Sequence[Tipping]) -> list[Stretch]:
    """Of both legs. A paretic foot may tip any way, so one that goes forward outvotes it."""
    found = []
    for foot in feet:
        clear = (foot.leading_deg > _STEEP_LANDING_DEG) & (foot.excess_deg > _CLEAR_EXCESS_DEG)
        for first, stop in spans(foot.excess_deg > 0).tolist():
            times_s = float(foot.start_s[first]), float(foot.end_s[stop - 1])
            is_clear = clear[first:stop].sum() >= _FEWEST_STRIDES
            if is_clear and sum(_excess_deg(each, *times_s) for each in feet) > 0:
                found.append(Stretch(*times_s, "not_walking"))
    return found


def _excess_deg(foot: Tipping, from_s: float, to_s: float) -> float:
    during = foot.excess_deg[(foot.end_s > from_s) & (foot.start_s < to_s)]
    return float(np.median(during)) if len(during) else 0.0
