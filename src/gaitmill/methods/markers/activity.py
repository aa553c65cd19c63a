"""Tells level walking from stairs, running and other movement, by what the feet do.

Walking is steps forward, by each foot in turn, with one foot always on level ground. No threshold
is of speed, step length or posture, so that slow, shuffling, crouched and toe walking stay.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby, pairwise

import numpy as np

from gaitmill.methods.markers.feet import Foot
from gaitmill.methods.markers.stances import Stances
from gaitmill.methods.markers.swings import Swing, find_swings
from gaitmill.methods.motion import SLOWEST_RUNNING_S
from gaitmill.methods.series.gaps import finite
from gaitmill.phrases import ours
from gaitmill.signals import Finding, Side, Signal, Stretch

# All thresholds are ours. A swing is not level if it passes a rise in metres and its grade. The
# first lies between a force plate that stands on the floor, 0.09 m in a real trial, and a stair of
# about 0.17 m. The second is for the low steps of a therapy room.
RISES_AND_GRADES = ((0.12, 0.07), (0.07, 0.2))
# In one swing, so of two flights; beyond the error of their events, which grows in a slow swing.
LEAST_FLIGHT_S, LEAST_FLIGHT_SHARE = 0.06, 0.12
# A jog may have less flight, but no double support either. A walk has over 0.1 of a swing.
LEAST_SUPPORT_SHARE = 0.04
SLOWEST_LONE_JOG_MS = 1.4  # one foot's stance may be as short in a limp, which is slower
LEAST_JUMP_M = 0.02  # feet that stay lower slide
SHORTEST_RUNNING_SWING_M = 0.4  # a flight that goes less far is a jump
RUNNING_SWING_PER_STANCE = 1.4  # for a foot seen alone; a healthy walk has 0.5 to 0.9
TOGETHER_S = 0.1  # feet that leave and land within this of each other jump
LONGEST_SWING_S = 2.0
LEAST_FORWARD_M = 0.02
WIDEST_STEP_DEG = 60.0  # from the way that the feet point
TURNING_STEP_DEG = 15.0  # a foot that turns may go any way
FEET_PASS_WITHIN_M = 0.5  # in every swing of a walk, however wide; a batter's feet never do
DRAGGED_SHARE = 0.5  # of a swing: a foot that advances by this has stepped, if only by sliding
SHORTEST_SEEN_SWING_S = 0.15  # less of a swing shows neither its direction nor a flight
# A stride holds parts of three swings. Fewer odd ones in a row are a stumble, or the disease.
STRIDE_SWINGS = 3
SQUAT_DEPTH_M = 0.15  # the pelvis of a walker rises and falls by about 0.05
SHORTEST_SQUAT_S = 1.0
LEAST_SEEN_SHARE = 0.5

FORWARD, TURNING, UNCLEAR = "forward", "turning", "unclear"
UP, DOWN = "going up stairs or a slope", "going down stairs or a slope"
RUNNING, JUMPING, HOPPING = "running", "jumping", "hopping"
ONE_FOOT, STRADDLING = "stepping with one foot alone", "stepping with the feet wide apart"
BACKWARD, SIDEWAYS, ON_THE_SPOT = "stepping backward", "stepping sideways", "stepping on the spot"
AIRBORNE = "movement with a foot off the ground throughout, such as cycling"
SQUATTING, STANDING = "squatting, sitting down or standing up", "standing"
OTHER = "movement without steps forward by each foot in turn"
_REASONS = {UP: "stairs", DOWN: "stairs", RUNNING: "running"}
_WALKING = (FORWARD, TURNING, UNCLEAR)
_STRIDING = (FORWARD, RUNNING)
_NEVER_WALKING = (UP, DOWN, RUNNING, JUMPING, HOPPING)
# Amid a walk these are freezing or hesitation, which belong to it.
_HESITATING = (ONE_FOOT, ON_THE_SPOT)


def find_not_walking(
    feet: Mapping[Side, Foot],
    stances: Mapping[Side, Stances],
    pelvis_m: Signal | None,
    duration_s: float,
    findings: list[Finding],
) -> tuple[Stretch, ...]:
    if not feet:
        return ()
    swings = find_swings(feet, stances)
    kinds = _kinds(swings)
    squats = list(_squats(swings, pelvis_m, next(iter(feet.values())), duration_s))
    if _holds_a_walk(swings, kinds) or _is_barely_seen(feet, kinds, duration_s):
        found = [*_other_stretches(swings, kinds, duration_s), *squats]
    else:
        found = [(0.0, duration_s, _main_kind(kinds, bool(squats)))]
    for kind in dict.fromkeys(kind for _, _, kind in found):
        seconds = sum(to_s - from_s for from_s, to_s, each in found if each == kind)
        values = {"activity": ours(kind), "seconds": seconds, "total_s": duration_s}
        findings.append(Finding(_REASONS.get(kind, "not_walking"), values, case="markers"))
    return tuple(Stretch(a, b, _REASONS.get(kind, "not_walking")) for a, b, kind in sorted(found))


def _kinds(swings: Sequence[Swing]) -> list[str]:
    kinds = _with_jogs(swings, [_kind(swing) for swing in swings])
    for index, (before, swing) in enumerate(pairwise(swings)):
        if before.side == swing.side:
            if {*kinds[index : index + 2]} <= {RUNNING, JUMPING, HOPPING} and swing.flight_s > 0:
                kinds[index : index + 2] = HOPPING, HOPPING
            elif kinds[index + 1] in (FORWARD, TURNING) and (
                swing.other_forward_m < DRAGGED_SHARE * max(swing.forward_m, LEAST_FORWARD_M)
            ):
                kinds[index + 1] = ONE_FOOT
        elif {RUNNING, JUMPING} & {*kinds[index : index + 2]} and (
            max(abs(swing.start_s - before.start_s), abs(swing.end_s - before.end_s)) < TOGETHER_S
        ):
            kinds[index : index + 2] = JUMPING, JUMPING
    return kinds


def _kind(swing: Swing) -> str:
    duration_s = swing.end_s - swing.start_s
    travel_m = np.hypot(swing.forward_m, swing.sideways_m)
    if duration_s > LONGEST_SWING_S * swing.slowness and not swing.is_whole:
        return AIRBORNE
    if any(abs(swing.rise_m) > max(rise, grade * travel_m) for rise, grade in RISES_AND_GRADES):
        return UP if swing.rise_m > 0 else DOWN
    is_brief = duration_s < SHORTEST_SEEN_SWING_S
    if not is_brief and _flies(swing):
        return JUMPING if swing.is_whole and travel_m < SHORTEST_RUNNING_SWING_M else RUNNING
    if swing.is_whole and swing.nearest_m > FEET_PASS_WITHIN_M:
        return STRADDLING
    bearing_deg = np.degrees(np.arctan2(swing.sideways_m, swing.forward_m))
    if swing.forward_m > LEAST_FORWARD_M and bearing_deg < WIDEST_STEP_DEG:
        return FORWARD
    if is_brief:
        return UNCLEAR
    if swing.turn_deg > TURNING_STEP_DEG:
        return TURNING
    if travel_m < STRIDE_SWINGS * LEAST_FORWARD_M:
        return ON_THE_SPOT
    return BACKWARD if bearing_deg > 180 - WIDEST_STEP_DEG else SIDEWAYS


def _flies(swing: Swing) -> bool:
    duration_s = swing.end_s - swing.start_s
    if swing.lift_m < LEAST_JUMP_M and swing.forward_m < SHORTEST_RUNNING_SWING_M:
        return False
    if not np.isnan(swing.flight_s):
        return swing.flight_s > max(LEAST_FLIGHT_S, LEAST_FLIGHT_SHARE * duration_s)
    is_quick = duration_s + swing.stance_s < SLOWEST_RUNNING_S
    return is_quick and duration_s > RUNNING_SWING_PER_STANCE * swing.stance_s


def _jogs(swing: Swing) -> bool:
    """Whether it is part of a quick stride with no double support."""
    duration_s = swing.end_s - swing.start_s
    stride_s = duration_s + swing.stance_s
    if not (swing.is_whole and stride_s < SLOWEST_RUNNING_S):
        return False
    if np.isnan(swing.flight_s):
        return duration_s > swing.stance_s and swing.forward_m > SLOWEST_LONE_JOG_MS * stride_s
    return swing.support_s <= LEAST_SUPPORT_SHARE * duration_s


def _with_jogs(swings: Sequence[Swing], kinds: Sequence[str]) -> list[str]:
    """One step's events may be off, so the most of the five whole steps around it decide."""
    steps = [n for n, swing in enumerate(swings) if swing.is_whole and kinds[n] in _STRIDING]
    votes = [kinds[n] == RUNNING or _jogs(swings[n]) for n in steps]
    found = list(kinds)
    for place, n in enumerate(steps):
        first = max(min(place - 2, len(steps) - 5), 0)
        around = votes[first : first + 5]
        if len(around) > 1 and 2 * sum(around) > len(around):
            found[n] = RUNNING
    return found


def _holds_a_walk(swings: Sequence[Swing], kinds: Sequence[str]) -> bool:
    """Whether there is a stride of steps forward, or a short or broken trial holds little else."""
    for walks, group in groupby(kinds, key=_WALKING.__contains__):
        run = list(group)
        if walks and run.count(FORWARD) + (UNCLEAR in run) >= STRIDE_SWINGS:
            return True
    whole = {kind for swing, kind in zip(swings, kinds, strict=True) if swing.is_whole}
    n_other = sum(kind not in (FORWARD, UNCLEAR) for kind in kinds)
    return len(kinds) > 1 and whole <= {FORWARD, UNCLEAR} and kinds.count(FORWARD) > n_other


def _is_barely_seen(feet: Mapping[Side, Foot], kinds: Sequence[str], duration_s: float) -> bool:
    """Too little to deny what other sensors show, or a single step in a very short trial."""
    seen_s = max(np.isfinite(foot.pitch_deg).sum() / foot.rate_hz for foot in feet.values())
    brief = seen_s < LEAST_SEEN_SHARE * duration_s or (bool(kinds) and seen_s < LONGEST_SWING_S)
    return bool(brief) and set(kinds) <= set(_WALKING)


def _main_kind(kinds: Sequence[str], squats: bool) -> str:
    if not (clear := [kind for kind in kinds if kind != UNCLEAR]):
        return SQUATTING if squats else STANDING
    # A swing that is cut shows no rise, so a short flight of stairs is mostly steps forward.
    counts = Counter(kind for kind in clear if kind not in (FORWARD, TURNING))
    if counts and (set(counts) <= set(_NEVER_WALKING) or 2 * max(counts.values()) >= len(clear)):
        return counts.most_common(1)[0][0]
    return SQUATTING if squats else OTHER


def _other_stretches(
    swings: Sequence[Swing], kinds: Sequence[str], duration_s: float
) -> Iterator[tuple[float, float, str]]:
    """Within a recording that also holds walking."""
    walking = [kind in _WALKING + _HESITATING for kind in kinds]
    for walks, group in groupby(range(len(swings)), key=walking.__getitem__):
        run = list(group)
        counts = Counter(kinds[index] for index in run)
        if walks or (len(run) < STRIDE_SWINGS and not counts.keys() & set(_NEVER_WALKING)):
            continue
        # A swing that the recording cuts is of its neighbour's kind.
        earlier, later = swings[: run[0]], swings[run[-1] + 1 :]
        from_s = min(swings[index].start_s for index in run)
        to_s = max(swings[index].end_s for index in run)
        yield (
            0.0 if len(earlier) == 1 and not earlier[0].is_whole else from_s,
            duration_s if len(later) == 1 and not later[0].is_whole else to_s,
            counts.most_common(1)[0][0],
        )


def _squats(
    swings: Sequence[Swing], pelvis_m: Signal | None, foot: Foot, duration_s: float
) -> Iterator[tuple[float, float, str]]:
    """Times at which neither foot steps, and the pelvis goes down or up."""
    if pelvis_m is None:
        return
    height_m = finite(pelvis_m.values) @ foot.up
    time_s = pelvis_m.time_s
    ends_s = np.maximum.accumulate([0.0, *(swing.end_s for swing in swings)])
    for from_s, to_s in zip(ends_s, [*(x.start_s for x in swings), duration_s], strict=True):
        if to_s - from_s < SHORTEST_SQUAT_S:
            continue
        during = height_m[slice(*np.searchsorted(time_s, [from_s, to_s]))]
        during = during[np.isfinite(during)]
        if len(during) and np.ptp(np.percentile(during, [2, 98])) > SQUAT_DEPTH_M:
            yield float(from_s), float(to_s), SQUATTING
