"""From the foot's moves to its steps, one for each stride.

A foot also twists and rocks on the ground, and a dragged one may halt on its way.
"""

import numpy as np

from gaitmill.methods.imu.foot_flat import LONGEST_STRIDE_S, Moves, joined_up
from gaitmill.methods.imu.prepare import Imu
from gaitmill.methods.imu.tracks import Tracks
from gaitmill.methods.series.rolling import running_quantile
from gaitmill.signals import Bools, Floats

SHORTEST_STRIDE_M = 0.03
LEAST_STRIDE_DEG = 8.0  # of pitch

_ONE_WAY = 0.7  # of all its rotation; a swing gives back most of it
_PIVOT_M, _FLAT_DEG = 0.1, 4.0
_ROLL_M = 0.2  # rolling or turning on the toes takes a sensor less far
_TIPPED_S = 1.5
_PIVOT_S, _PIVOT_REST_S = 0.5, 0.3  # the other foot cannot take a step in so short a rest
# What is usual is the upper quartile of the neighbours, since most of them may be no whole steps.
_NEIGHBOURS, _USUAL = 11, 0.75
_SLOW_REST_S = 1.0  # over twice that of a usual pace
_HABIT = 41  # rests: far more than a hesitant turn has, in which quick steps are no halts
_HALT = 0.4  # of the usual rest
_ONE_STRIDE = 1.5  # times the usual length or time
_SLIP = 0.25  # of the usual length


def steps_of(imu: Imu, tracks: Tracks) -> Moves:
    """The moves without those on the ground, and with the parts of one step joined."""
    tipped = _rests_tipped(imu, tracks)
    goes_on = np.append(False, tipped)
    kept = np.flatnonzero(~_on_the_ground(imu, tracks) | goes_on | np.append(tipped, False))
    if not len(kept):
        return imu.moves
    goes_on = goes_on[kept]
    if imu.has_gravity and len(kept) > 2:
        whole = ~_slips(imu.moves[kept], tracks.stride_m[kept], imu.rate_hz)
        whole |= goes_on | np.append(goes_on[1:], False)
        kept, goes_on = kept[whole], goes_on[whole]
        goes_on[1:] |= _halts(imu.moves[kept], tracks.stride_m[kept], imu.rate_hz)
    if len(kept) == len(imu.moves) and not goes_on.any():
        return imu.moves
    first, last = kept[~goes_on], kept[np.append(~goes_on[1:], True)]
    return joined_up(imu.moves[first], imu.moves[last], len(imu.lost), imu.rate_hz)


def _on_the_ground(imu: Imu, tracks: Tracks) -> Bools:
    """A twist turns the foot one way only, whereas a step tips it and brings it back."""
    moves, tips_deg = imu.moves, np.ptp(tracks.pitch_deg, axis=1)
    one_way = tracks.rotation_deg > _ONE_WAY * tracks.rate_dps.sum(axis=1) * tracks.step_s
    rest = moves.after - moves.before - moves.moving
    brief = (moves.moving < _PIVOT_S * imu.rate_hz) & (rest < _PIVOT_REST_S * imu.rate_hz)
    stays = (tracks.stride_m < _PIVOT_M) & (tips_deg < _FLAT_DEG)
    rocks = (tracks.stride_m < SHORTEST_STRIDE_M) & (tips_deg < LEAST_STRIDE_DEG)
    return one_way & (brief & (tracks.stride_m < _ROLL_M) | stays) | rocks & imu.has_gravity


def _rests_tipped(imu: Imu, tracks: Tracks) -> Bools:
    """For each rest, whether the foot waits on its toes before a swing, or on its heel after."""
    moves, length_m = imu.moves, tracks.stride_m
    tips_deg = tracks.pitch_deg[:, -1] - tracks.pitch_deg[:, 0]
    and_back = np.minimum(np.abs(tips_deg[:-1]), np.abs(tips_deg[1:])) > LEAST_STRIDE_DEG
    and_back &= tips_deg[:-1] * tips_deg[1:] < 0
    before_m, after_m = length_m[:-1], length_m[1:]
    rolls = np.where(tips_deg[:-1] < 0, before_m < after_m, after_m < before_m)
    rolls &= np.minimum(before_m, after_m) < _ROLL_M
    rest_s = (moves.lift[1:] - moves.land[:-1]) / imu.rate_hz
    tipped_s = np.where(and_back & rolls & imu.has_gravity, rest_s, np.inf)
    # Of two rests that are tipped against each other, the longer is the flat one.
    beside_s = np.pad(tipped_s, 1, constant_values=_TIPPED_S)
    return tipped_s < np.minimum(np.minimum(beside_s[:-2], beside_s[2:]), _TIPPED_S)


def _slips(moves: Moves, length_m: Floats, rate_hz: float) -> Bools:
    """Slight moves between two steps that are only one stride apart."""
    slight = length_m < np.minimum(_SLIP * _usual(length_m), _PIVOT_M)
    at = moves.land[~slight]
    if len(at) < 3:
        return np.zeros(len(moves), bool)
    apart = np.diff(at)
    usual = np.minimum(running_quantile(apart, _NEIGHBOURS), LONGEST_STRIDE_S * rate_hz)
    single = np.pad(apart < _ONE_STRIDE * usual, 1)
    return slight & single[at.searchsorted(moves.land)]


def _halts(moves: Moves, length_m: Floats, rate_hz: float) -> Bools:
    """For each rest, whether it parts one step of a slow foot, which otherwise stays down long."""
    rest_s = (moves.lift[1:] - moves.land[:-1]) / rate_hz
    usual_s = running_quantile(np.where(rest_s < LONGEST_STRIDE_S, rest_s, 0), _HABIT, _USUAL)
    one_step = length_m[1:] + length_m[:-1] < _ONE_STRIDE * _usual(length_m)[1:]
    return (usual_s > _SLOW_REST_S) & (rest_s < _HALT * usual_s) & one_step


def _usual(values: Floats) -> Floats:
    return running_quantile(values, _NEIGHBOURS, _USUAL)
