"""Which of the foot's moves are no walking strides, and why."""

import numpy as np

from gaitmill.methods.imu.events import Events
from gaitmill.methods.imu.foot_flat import Moves
from gaitmill.methods.imu.prepare import Imu
from gaitmill.methods.imu.steps import LEAST_STRIDE_DEG, SHORTEST_STRIDE_M
from gaitmill.methods.imu.tracks import Tracks
from gaitmill.methods.imu.vectors import norm
from gaitmill.methods.series.rolling import moving_mean, moving_median
from gaitmill.methods.series.stretches import share
from gaitmill.signals import Bools, Floats, Ints, Side, Stretch

REASONS = (
    None,
    "lost samples",
    "running",
    "the foot does not come to rest",
    "on the spot",
    "a single move",
)
LOST, RUNNING, RESTLESS, ON_THE_SPOT, SINGLE = range(1, 6)

NEIGHBOURS = 7
TURN_DEG = 45.0

_MOST_IN_GAPS, _MOST_LOST = 0.25, 0.5
_JOGGING_MS, RUNNING_MS = 1.25, 2.4
# A walking foot lies flat for a quarter of its stride or more, a running one for a tenth.
_RUNNING_OFF_FLAT, _RUNNING_STRIDE_S = 0.8, 0.75
# Shares of the stride. A walker's swing is under the first, and over half means a flight.
_WALKING_SWING, _FLYING_SWING = 0.44, 0.52
_SLOWEST_JOG_S = 0.9  # a longer swing in a slower stride is a paretic leg's
_SHUFFLING_MS = 1.5  # a foot that stays slower in its swing is slid along
# The most that walking shows: as the median of neighbouring strides, and in any one.
_WALKING_LIMITS = {"unexplained_ms": (2.8, 6.0), "tilt_deg": (22.0, 60.0)}
_UNHURRIED_OFF_FLAT, _UNHURRIED_STRIDE_S = 0.85, 0.75
_FULL_STRIDE_M = 0.18  # a foot that is shifted in sitting or standing goes less far
_LEAST_OF_PATH = 0.3  # a foot that is lifted and put back gets less far, even with the errors
_SHORTEST_TURNING_STRIDE_M = 0.4
_LEAST_ONWARD = 0.5
_ALONE_S = 3.0
_ROUNDING_S = 1e-6  # moves that are closer share a rest


def reason_codes(imu: Imu, tracks: Tracks, events: Events) -> Ints:
    """An index into REASONS for each move; 0 for a walking stride."""
    moves = imu.moves
    restless = _never_flat(moves, imu.rate_hz)
    if imu.has_gravity:
        running = _running(moves, tracks, events, imu.rate_hz)
        restless = _closed(restless | _ends_in_motion(tracks))
        on_the_spot = _on_the_spot(moves, tracks, running | restless)
    else:
        # With no path, there is only the time on the ground, and how far the foot tips.
        running = _closed(np.logical_and(*_hurried(moves, imu.rate_hz)))
        on_the_spot = np.ptp(tracks.pitch_deg, axis=1) < LEAST_STRIDE_DEG
    reason_code = np.select(
        [_lost(imu), running, restless, on_the_spot], [LOST, RUNNING, RESTLESS, ON_THE_SPOT], 0
    )
    walking = np.flatnonzero((reason_code == 0) | (reason_code == LOST))
    if len(walking):
        apart = moves.before[walking[1:]] - moves.after[walking[:-1]] > _ALONE_S * imu.rate_hz
        alone = walking[np.append(True, apart) & np.append(apart, True)]
        reason_code[alone[reason_code[alone] == 0]] = SINGLE
    return reason_code


def stretches(
    start_s: Floats, end_s: Floats, which: Bools, reason: str, side: Side | None = None
) -> list[Stretch]:
    """Each unbroken run of these moves, from its first swing to its last.

    A move reaches into the stances on either side, which belong to the cycles beside it too.
    """
    goes_on = which[:-1] & which[1:] & (start_s[1:] - end_s[:-1] < _ROUNDING_S)
    first, last = which.copy(), which.copy()
    first[1:] &= ~goes_on
    last[:-1] &= ~goes_on
    in_stance_s = (end_s - start_s) / 4
    times = (start_s + in_stance_s)[first].tolist(), (end_s - in_stance_s)[last].tolist()
    return [Stretch(from_s, to_s, reason, side) for from_s, to_s in zip(*times, strict=True)]


def _lost(imu: Imu) -> Bools:
    moves = imu.moves
    return (
        (share(imu.blackout, moves.before, moves.after) > 0)
        | (share(imu.gap, moves.before, moves.after) > _MOST_IN_GAPS)
        | (share(imu.lost, moves.start, moves.stop) > _MOST_LOST)
    )


def _hurried(moves: Moves, rate_hz: float) -> tuple[Bools, Bools]:
    """By the time off foot-flat, and by the stride's."""
    durations = moves.after - moves.before
    return moves.moving > _RUNNING_OFF_FLAT * durations, durations < _RUNNING_STRIDE_S * rate_hz


def _running(moves: Moves, tracks: Tracks, events: Events, rate_hz: float) -> Bools:
    """By the speed, or at any speed by the time in the air."""
    duration_s = (moves.after - moves.before) / rate_hz
    swing = (events.contact_s - events.toe_off_s) / duration_s
    speed_ms = tracks.length_m / duration_s
    may_jog = np.logical_or(*_hurried(moves, rate_hz)) & (speed_ms > _JOGGING_MS)
    fast = may_jog & (swing > _WALKING_SWING) | (speed_ms > RUNNING_MS)
    flies = (swing > _FLYING_SWING) & (duration_s < _SLOWEST_JOG_S)
    flies &= tracks.speed_ms.max(axis=1) > _SHUFFLING_MS
    runs = fast | (moving_median(flies.astype(float), NEIGHBOURS) > 0)
    return _closed(runs | may_jog & _beside(runs, moves.joined))


def _never_flat(moves: Moves, rate_hz: float) -> Bools:
    """Only a hurried stride can do with next to no foot-flat."""
    durations = moves.after - moves.before
    restless = moving_median(moves.moving / durations, NEIGHBOURS) > _UNHURRIED_OFF_FLAT
    return restless & (moving_median(durations, NEIGHBOURS) > _UNHURRIED_STRIDE_S * rate_hz)


def _ends_in_motion(tracks: Tracks) -> Bools:
    """On a pedal or a swinging leg, what looks like a rest is neither still nor flat."""
    restless = np.zeros(len(tracks.drift_ms), dtype=bool)
    for name, (lasting, once) in _WALKING_LIMITS.items():
        values = getattr(tracks, name)
        restless |= (moving_median(values, NEIGHBOURS) > lasting) | (values > once)
    return restless


def _beside(mask: Bools, joined: Bools) -> Bools:
    """The moves that join one of these."""
    return np.append(False, mask[:-1] & joined) | np.append(mask[1:] & joined, False)


def _closed(mask: Bools) -> Bools:
    """One move between two of a kind is of that kind too."""
    mask[1:-1] |= mask[:-2] & mask[2:]
    return mask


def _on_the_spot(moves: Moves, tracks: Tracks, no_stride: Bools) -> Bools:
    travel = np.where(no_stride[:, None], 0.0, tracks.travel_m)
    distance = norm(travel)
    turning = tracks.turn_deg > TURN_DEG
    path_m = tracks.speed_ms.sum(axis=1) * tracks.step_s
    least_m = np.maximum(SHORTEST_STRIDE_M, _LEAST_OF_PATH * path_m)
    full = distance >= np.where(turning, _SHORTEST_TURNING_STRIDE_M, _FULL_STRIDE_M)
    # A walk's first and last step, and its turns, may be short. So may all of a shuffle's.
    gets_on, joined = distance >= least_m, moves.joined
    shuffles = gets_on & ~turning
    amid = shuffles & np.append(False, shuffles[:-1] & joined)
    amid &= np.append(shuffles[1:] & joined, False)
    short = ~(full | gets_on & (amid | _beside(full | amid, joined)))
    # Strides lead the same way as the foot sees it; the halves of a pedal's turn cancel.
    onward = norm(moving_mean(travel, NEIGHBOURS)) / (moving_mean(distance, NEIGHBOURS) + 1e-9)
    return short | (moving_median(onward, NEIGHBOURS) < _LEAST_ONWARD)
