"""Where each swing takes its foot, and what the other foot does meanwhile."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from gaitmill.methods.markers.feet import Foot
from gaitmill.methods.markers.geometry import across, angle_deg, dot, length, unit
from gaitmill.methods.markers.stances import Stances
from gaitmill.signals import OTHER_SIDE, Bools, Floats, Ints, Side, spans


@dataclass(frozen=True)
class Swing:
    side: Side
    start_s: float
    end_s: float
    is_whole: bool  # not cut by a gap or by the recording's end
    forward_m: float  # over the ground, the way that the feet point
    sideways_m: float  # unsigned
    rise_m: float  # from the stance before to the one after; NaN unless it is whole
    turn_deg: float  # of the foot, unsigned; NaN unless it is whole
    stance_s: float  # the longer of the whole stances beside it, or NaN
    flight_s: float  # for which the other foot is off the ground too; NaN if that is not seen
    other_is_seen: bool  # throughout the time since this foot's swing before


def find_swings(feet: Mapping[Side, Foot], stances: Mapping[Side, Stances]) -> list[Swing]:
    """Of both feet, in the order of their middles."""
    swings = []
    for side, foot in feet.items():
        other = feet.get(OTHER_SIDE[side])
        if other is not None and (other.start_s, other.rate_hz, len(other.heel_m)) != (
            foot.start_s,
            foot.rate_hz,
            len(foot.heel_m),
        ):
            other = None
        seen, down = np.isfinite(foot.pitch_deg), _is_down(foot, stances[side])
        other_seen = np.zeros_like(seen) if other is None else np.isfinite(other.pitch_deg)
        other_up = other_seen
        facing = _pointing(foot)
        if other is not None:
            other_up = other_seen & ~_is_down(other, stances[OTHER_SIDE[side]])
            # Feet that both turn in, or both out, point forward between them.
            facing = unit(facing + np.nan_to_num(_pointing(other)))
        stands = spans(down)
        middle = (foot.heel_m + foot.forefoot_m) / 2 - foot.belt_m
        lowest = (
            np.minimum(foot.heel_m @ foot.up, foot.forefoot_m @ foot.up) - foot.belt_m @ foot.up
        )
        for first, last in spans(seen & ~down):
            beside = [(a, b) for a, b in stands[_around(stands, first)] if b == first or a == last]
            is_whole = len(beside) == 2
            travel = across(middle[last - 1] - middle[first], foot.up)
            way = unit(np.nansum(facing[first:last], axis=0))
            rise_m = turn_deg = np.nan
            if is_whole:
                before, after = (lowest[a:b].min() for a, b in beside)
                rise_m = after - before
                ways = [np.nansum(_pointing(foot, slice(a, b)), axis=0) for a, b in beside]
                turn_deg = abs(float(angle_deg(ways[0], ways[1], foot.up)))
            whole = [b - a for a, b in beside if a > 0 and b < len(seen) and seen[[a - 1, b]].all()]
            since = beside[0][0] if beside and beside[0][1] == first else first
            swings.append(
                Swing(
                    side,
                    foot.start_s + first / foot.rate_hz,
                    foot.start_s + last / foot.rate_hz,
                    is_whole,
                    float(dot(travel, way)),
                    float(length(across(travel, way))),
                    rise_m,
                    turn_deg,
                    max(whole, default=np.nan) / foot.rate_hz,
                    other_up[first:last].sum() / foot.rate_hz
                    if other_seen[first:last].any()
                    else np.nan,
                    bool(other_seen[since:first].all() and other_seen[first]),
                )
            )
    return sorted(swings, key=lambda swing: swing.start_s + swing.end_s)


def _around(stands: Ints, frame: int) -> slice:
    after = int(np.searchsorted(stands[:, 0], frame))
    return slice(max(after - 1, 0), after + 1)


def _pointing(foot: Foot, frames: slice = slice(None)) -> Floats:
    """Short where the foot is steep, and its direction uncertain."""
    return across(unit(foot.forefoot_m[frames] - foot.heel_m[frames]), foot.up)


def _is_down(foot: Foot, stances: Stances) -> Bools:
    frames = np.rint((stances.times_s - foot.start_s) * foot.rate_hz).ravel()
    passed = np.searchsorted(frames, np.arange(len(foot.pitch_deg)), "right")
    return (passed % 2 == 1) & np.isfinite(foot.pitch_deg)
