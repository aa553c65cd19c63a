"""Where each swing takes its foot, and what the other foot does meanwhile."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from gaitmill.methods.markers.feet import Foot
from gaitmill.methods.markers.geometry import across, angle_deg, dot, length, unit
from gaitmill.methods.markers.stances import Stances, seen_s
from gaitmill.signals import OTHER_SIDE, Bools, Floats, Side, spans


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
    support_s: float  # the double support just before it and just after; NaN unless both are seen
    lift_m: float  # of its lower marker, over where it starts or ends
    slowness: float  # of this foot's pace
    nearest_m: float  # between the feet; NaN unless the other is seen throughout
    other_forward_m: float  # since this foot's last landing; NaN unless it is seen at both ends


@dataclass(frozen=True)
class _Path:
    """One foot, frame by frame."""

    seen: Bools
    down: Bools
    middle_m: Floats  # in the lab
    over_ground_m: Floats
    lowest_m: Floats  # the height of its lower marker
    pointing: Floats  # level; short where the foot is steep, and its direction uncertain


def find_swings(feet: Mapping[Side, Foot], stances: Mapping[Side, Stances]) -> list[Swing]:
    """Of both feet, in the order of their middles."""
    paths = {side: _path(foot, stances[side]) for side, foot in feet.items()}
    one_clock = len({(foot.start_s, foot.rate_hz, len(foot.heel_m)) for foot in feet.values()}) == 1
    swings = []
    for side, own in paths.items():
        other = paths.get(OTHER_SIDE[side]) if one_clock else None
        stands = spans(own.down)
        for first, last in spans(own.seen & ~own.down).tolist():
            after = int(np.searchsorted(stands[:, 0], first))
            near = stands[max(after - 1, 0) : after + 1].tolist()
            beside = [slice(a, b) for a, b in near if b == first or a == last]
            swings.append(_swing(side, feet[side], own, other, slice(first, last), beside))
    return sorted(swings, key=lambda swing: swing.start_s + swing.end_s)


def _swing(
    side: Side, foot: Foot, own: _Path, other: _Path | None, frames: slice, beside: list[slice]
) -> Swing:
    """`beside` holds the stances that touch it."""
    first, last = frames.start, frames.stop - 1
    ways = [own.pointing[part].mean(axis=0) for part in beside or [frames]]
    way = np.mean(ways, axis=0)
    flight_s = nearest_m = other_forward_m = rise_m = turn_deg = np.nan
    if other is not None and other.seen[frames].any():
        # Feet that both turn in, or both out, point forward between them.
        way += other.pointing[frames][other.seen[frames]].mean(axis=0)
        flight_s = np.sum(other.seen[frames] & ~other.down[frames]) / foot.rate_hz
        nearest_m = length(across(own.middle_m[frames] - other.middle_m[frames], foot.up)).min()
        since = min(each.start for each in (frames, *beside))
        other_forward_m = float(other.over_ground_m[[last, since]] @ unit(way) @ [1, -1])
    from_m, to_m = own.over_ground_m[[first, last]]
    if is_whole := len(beside) == 2:
        before, after = beside
        # A foot rolls before it leaves and after it lands, which is much of a small step.
        from_m, to_m = (np.median(own.over_ground_m[part], axis=0) for part in beside)
        rise_m = own.lowest_m[after].min() - own.lowest_m[before].min()
        turn_deg = abs(float(angle_deg(ways[0], ways[1], foot.up)))
    whole_stances = [
        stance.stop - stance.start
        for stance in beside
        if 0 < stance.start < stance.stop < len(own.seen)
        and own.seen[[stance.start - 1, stance.stop]].all()
    ]
    travel = across(to_m - from_m, foot.up)
    return Swing(
        side,
        foot.start_s + frames.start / foot.rate_hz,
        foot.start_s + frames.stop / foot.rate_hz,
        is_whole,
        float(dot(travel, unit(way))),
        float(length(across(travel, unit(way)))),
        rise_m,
        turn_deg,
        max(whole_stances, default=np.nan) / foot.rate_hz,
        flight_s,
        _support_frames(own, other, frames) / foot.rate_hz if other and is_whole else np.nan,
        float(own.lowest_m[frames].max() - own.lowest_m[[first, last]].min()),
        foot.pace.slowness,
        nearest_m,
        other_forward_m,
    )


def _support_frames(own: _Path, other: _Path, swing: slice) -> float:
    """For how long the other foot is down as well, up to half a swing before it and after it."""
    reach = (swing.stop - swing.start) // 2
    around = slice(max(swing.start - reach, 0), swing.stop + reach)
    return (
        float(np.sum(own.down[around] & other.down[around])) if other.seen[around].all() else np.nan
    )


def _path(foot: Foot, stances: Stances) -> _Path:
    def during(stretches_s: Floats) -> Bools:
        edges = np.rint((stretches_s - foot.start_s) * foot.rate_hz).ravel()
        return np.searchsorted(edges, np.arange(len(foot.heel_m)), "right") % 2 == 1

    seen, down = during(seen_s(foot)), during(stances.times_s)
    middle_m = (foot.heel_m + foot.forefoot_m) / 2
    return _Path(
        seen,
        down & seen,
        middle_m,
        middle_m - foot.belt_m,
        np.minimum(foot.heel_m @ foot.up, foot.forefoot_m @ foot.up) - foot.belt_m @ foot.up,
        across(unit(foot.forefoot_m - foot.heel_m), foot.up),
    )
