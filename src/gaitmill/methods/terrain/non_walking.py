"""Which of the foot's moves are no walking strides, and why."""

from collections.abc import Mapping

import numpy as np

from gaitmill.methods.imu.foot_flat import Moves
from gaitmill.methods.imu.prepare import Imu
from gaitmill.methods.imu.windows import moving_mean, moving_median, norm, share
from gaitmill.methods.terrain.types import LOST, ON_THE_SPOT, RESTLESS, RUNNING, SINGLE
from gaitmill.signals import Bools, Floats, Ints

NEIGHBOURS = 7
TURN_DEG = 45.0

_MOST_IN_GAPS, _MOST_LOST = 0.25, 0.5
_JOGGING_MS, _RUNNING_MS = 1.25, 2.4
# A walking foot lies flat for a quarter of its stride or more, a running one for a tenth.
_RUNNING_OFF_FLAT, _RUNNING_STRIDE_S = 0.8, 0.75
# The most that walking shows: as the median of neighbouring strides, and in any one.
_WALKING_LIMITS = {"drift_ms": (2.8, 6.0), "tilt_deg": (22.0, 60.0)}
_UNHURRIED_OFF_FLAT, _UNHURRIED_STRIDE_S = 0.85, 0.75
_SHORTEST_STEP_M = 0.1
_SHORTEST_STRIDE_M = 0.18
_SHORTEST_TURNING_STRIDE_M = 0.4
_LEAST_ONWARD = 0.5
_ALONE_S = 3.0
_ROUNDING = 1e-6  # moves that are closer share a rest


def reason_codes(imu: Imu, measured: Mapping[str, Floats]) -> Ints:
    """An index into REASONS for each move; 0 for a walking stride."""
    moves = imu.moves
    running = _running(moves, measured["length_m"], imu.rate_hz)
    restless = _restless(moves, measured, imu.rate_hz)
    on_the_spot = _on_the_spot(moves, measured, running | restless)
    reason_code = np.select(
        [_lost(imu), running, restless, on_the_spot], [LOST, RUNNING, RESTLESS, ON_THE_SPOT], 0
    )
    walking = np.flatnonzero((reason_code == 0) | (reason_code == LOST))
    if len(walking):
        apart = moves.before[walking[1:]] - moves.after[walking[:-1]] > _ALONE_S * imu.rate_hz
        alone = walking[np.append(True, apart) & np.append(apart, True)]
        reason_code[alone[reason_code[alone] == 0]] = SINGLE
    return reason_code


def _lost(imu: Imu) -> Bools:
    moves = imu.moves
    return (
        (share(imu.blackout, moves.before, moves.after) > 0)
        | (share(imu.gap, moves.before, moves.after) > _MOST_IN_GAPS)
        | (share(imu.lost, moves.start, moves.stop) > _MOST_LOST)
    )


def _running(moves: Moves, length_m: Floats, rate_hz: float) -> Bools:
    duration_s = (moves.after - moves.before) / rate_hz
    hurried = moves.moving / rate_hz > _RUNNING_OFF_FLAT * duration_s
    hurried |= duration_s < _RUNNING_STRIDE_S
    return _closed(length_m / duration_s > np.where(hurried, _JOGGING_MS, _RUNNING_MS))


def _restless(moves: Moves, measured: Mapping[str, Floats], rate_hz: float) -> Bools:
    """On a pedal or a swinging leg, what looks like a rest is neither still nor flat."""
    # Only a hurried stride can do with next to no foot-flat.
    durations = moves.after - moves.before
    restless = moving_median(moves.moving / durations, NEIGHBOURS) > _UNHURRIED_OFF_FLAT
    restless &= moving_median(durations, NEIGHBOURS) > _UNHURRIED_STRIDE_S * rate_hz
    for name, (lasting, once) in _WALKING_LIMITS.items():
        restless |= (moving_median(measured[name], NEIGHBOURS) > lasting) | (measured[name] > once)
    return _closed(restless)


def _closed(mask: Bools) -> Bools:
    """One move between two of a kind is of that kind too."""
    mask[1:-1] |= mask[:-2] & mask[2:]
    return mask


def _on_the_spot(moves: Moves, measured: Mapping[str, Floats], no_stride: Bools) -> Bools:
    travel = np.where(no_stride[:, None], 0.0, measured["travel_m"])
    distance = norm(travel)
    turning = measured["turn_deg"] > TURN_DEG
    shortest = np.where(turning, _SHORTEST_TURNING_STRIDE_M, _SHORTEST_STRIDE_M)
    # A walk's first and last step, and its turns, may be short.
    full = distance >= shortest
    joined = moves.before[1:] - moves.after[:-1] < _ROUNDING
    beside_full = np.append(False, full[:-1] & joined) | np.append(full[1:] & joined, False)
    short = distance < np.where(beside_full, _SHORTEST_STEP_M, shortest)
    # Strides lead the same way as the foot sees it; the halves of a pedal's turn cancel.
    onward = norm(moving_mean(travel, NEIGHBOURS)) / (moving_mean(distance, NEIGHBOURS) + 1e-9)
    return short | (moving_median(onward, NEIGHBOURS) < _LEAST_ONWARD)
