"""Contacts and toe-offs from one foot's markers alone.

A foot is in swing while both of its markers move over the ground. Thresholds are shares of each
swing's own peak speed, so that they serve a child, a shuffle and a fast walk alike.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from gaitmill.methods.markers.feet import Foot
from gaitmill.methods.markers.geometry import across, length
from gaitmill.methods.series.filters import gaussian
from gaitmill.methods.series.sampling import crossing
from gaitmill.signals import Bools, Event, Floats, Side, spans

TOE_OFF_SHARE = 0.25
CONTACT_SHARE = 0.15
ANKLE_CONTACT_SHARE = 0.2  # with no heel marker: the ankle rolls on over the heel
# A foot that slides shows neither event. It then swings while it outpaces the body.
SLIDING_SHARE = 1 / 3
# A foot may slow down in the air, and sink to the ground from there.
FALLING_SHARE = 0.025
SLOWEST_FALL_MS = 0.04
CHECKED_SHARE = 0.7  # of its sinking speed; soft tissue takes the rest after the contact
LONGEST_HOVER_S = 0.08
LONGEST_ANKLE_HOVER_S = 0.03  # an ankle sinks on after the heel is down
FOREFOOT_FIRST_DEG = 8.0
MOVING_MS = 0.12
# Markerless capture makes a standing foot slide. Moving is then this many times its resting speed,
# but at most this share of its speed in swing.
MOVING_PER_RESTING = 3.0
MOST_MOVING_SHARE = 0.2
SLIDING_MS = 3 * MOVING_MS  # skin markers that jitter by 2 mm stay under it
_RESTING, _SWINGING = 0.15, 0.9  # quantiles of the speed
SHORTEST_SWING_S = 0.12
SHORTEST_STEP_M = 0.025
SHORTEST_CUT_STEP_M = 0.006  # a recording's first and last frames keep their noise
SHORTEST_REST_S = 0.05

Kind = Literal["contact", "toe_off"]
KINDS: tuple[Kind, Kind] = ("contact", "toe_off")

# A swing's peak is of its level speed: in a tiny step the toes may rise faster than they travel.
_LEAST_LEVEL_SHARE = 1 / 3  # of the whole speed, for a step on the spot
_SPEED_SMOOTHING_S = 0.015  # so that markers' jitter does not pass for a swing


@dataclass(frozen=True)
class Stances:
    """A row for each stance, and a column for each of KINDS: its start and its end."""

    times_s: Floats
    cut: Bools  # by a gap or by the recording's end, and so no contact or toe-off

    def nearest(self, event: Event, within_s: float) -> int | None:
        """The stance that has this event."""
        column = KINDS.index(event.kind)
        after = int(self.times_s[:, column].searchsorted(event.time_s))
        candidates = [
            (abs(self.times_s[row, column] - event.time_s), row)
            for row in (after - 1, after)
            if 0 <= row < len(self.cut) and not self.cut[row, column]
        ]
        apart_s, row = min(candidates, default=(np.inf, 0))
        return row if apart_s <= within_s else None

    def on_ground(self, time_s: float) -> bool:
        row = int(self.times_s[:, 0].searchsorted(time_s)) - 1
        return row >= 0 and bool(time_s <= self.times_s[row, 1])


def seen_s(foot: Foot) -> Floats:
    """Rows of [from, to] for the stretches in which both markers are seen."""
    stretches = spans(np.isfinite(foot.pitch_deg))
    stretches = stretches[stretches[:, 1] - stretches[:, 0] >= SHORTEST_SWING_S * foot.rate_hz]
    return foot.start_s + stretches / foot.rate_hz


def _slower_ms(foot: Foot) -> Floats:
    return np.minimum(length(foot.forefoot_velocity_ms), length(foot.heel_velocity_ms))


def _least_moving_ms(foot: Foot) -> float:
    """MOVING_MS, unless the steps are too small or the markers too noisy for it."""
    slower = _slower_ms(foot)
    resting, swinging = np.quantile(slower[np.isfinite(slower)], [_RESTING, _SWINGING])
    least_ms = MOVING_MS * foot.pace.vigour
    return float(max(least_ms, min(MOVING_PER_RESTING * resting, MOST_MOVING_SHARE * swinging)))


def any_slides(feet: Mapping[Side, Foot]) -> bool:
    """One system tracks both feet, so a foot that just stays under the limit is no sounder."""
    return any(_least_moving_ms(foot) > SLIDING_MS for foot in feet.values())


def find_stances(foot: Foot) -> Stances:
    forefoot = length(foot.forefoot_velocity_ms)
    level = length(across(foot.forefoot_velocity_ms, foot.up))
    travelling = np.maximum(level, _LEAST_LEVEL_SHARE * forefoot)
    slower = _slower_ms(foot)
    moving_ms = _least_moving_ms(foot)
    toe_off_share = TOE_OFF_SHARE
    contact_share = CONTACT_SHARE if foot.has_heel else ANKLE_CONTACT_SHARE
    if moving_ms > SLIDING_MS:
        toe_off_share = contact_share = SLIDING_SHARE
    stretches = np.rint((seen_s(foot) - foot.start_s) * foot.rate_hz).astype(np.int64)
    swings = [_swings(foot, slower, start, stop, moving_ms) for start, stop in stretches]
    peaks = [
        travelling[first:last].max()
        for (start, stop), found in zip(stretches, swings, strict=True)
        for first, last in found
        if start < first and last < stop
    ]
    usual_peak = np.median(peaks) if peaks else 0.0

    frames, cut = [], []
    for (start, stop), found in zip(stretches, swings, strict=True):
        # In frames: the stretch's start, each swing's toe-off and contact, and its end.
        edges = [float(start)]
        for number, (first, last) in enumerate(found):
            peak = travelling[first:last].max()
            if first == start or last == stop:  # its own peak may lie outside
                peak = max(peak, usual_peak)
            if slower[first:last].max() <= contact_share * peak:
                continue
            top = first + int(np.argmax(slower[first:last]))
            until = found[number + 1][0] if number + 1 < len(found) else stop
            since = found[number - 1][1] if number else start
            under_way = first + int(
                np.argmax(forefoot[first:last] >= forefoot[first:last].max() / 2)
            )
            toe_off = _toe_off(forefoot, since, min(under_way, top), toe_off_share * peak)
            if toe_off is not None or since == start:
                contact = _contact(foot, slower, top, until, peak, contact_share * peak)
                # A stretch may begin as the foot lands, which then only seems to have left.
                lands = first == start and contact - start < SHORTEST_SWING_S * foot.rate_hz
                edges += [start if toe_off is None or lands else toe_off, contact]
        edges.append(stop)
        for begin, end in zip(edges[::2], edges[1::2], strict=True):
            if end > begin:
                frames.append((begin, end))
                cut.append((begin == start, end == stop))
    times_s = foot.start_s + np.reshape(frames, (-1, 2)) / foot.rate_hz
    return Stances(times_s, np.array(cut, dtype=bool).reshape(-1, 2))


def _swings(
    foot: Foot, slower: Floats, start: int, stop: int, moving_ms: float
) -> list[tuple[int, int]]:
    rate_hz, slowness = foot.rate_hz, foot.pace.slowness
    moving = gaussian(slower[start:stop], _SPEED_SMOOTHING_S * slowness * rate_hz) > moving_ms
    for first, last in spans(~moving):
        if first > 0 and last < len(moving) and last - first < SHORTEST_REST_S * slowness * rate_hz:
            moving[first:last] = True
    return [
        (first, last)
        for first, last in start + spans(moving)
        if _is_swing(slower[first:last], rate_hz, is_cut=first == start or last == stop)
    ]


def _is_swing(speed_ms: Floats, rate_hz: float, is_cut: bool) -> bool:
    path_m = float(speed_ms.sum()) / rate_hz
    if is_cut:
        return path_m >= SHORTEST_CUT_STEP_M
    return len(speed_ms) >= SHORTEST_SWING_S * rate_hz and path_m >= SHORTEST_STEP_M


def _toe_off(forefoot: Floats, since: int, under_way: int, level: float) -> float | None:
    """The forefoot's speed rises through `level` for the last time before it is under way."""
    slow = np.flatnonzero(forefoot[since : under_way + 1] < level)
    if not len(slow):
        return None
    frame = since + int(slow[-1])
    return crossing(forefoot, frame, level) if frame < under_way else float(frame + 1)


def _contact(
    foot: Foot, slower: Floats, top: int, until: int, peak: float, slow_ms: float
) -> float:
    """The marker that lands, heel or forefoot, has slowed down and has stopped falling."""
    slow = np.flatnonzero(slower[top:until] < slow_ms)
    if not len(slow):
        return float(until)
    before = top + int(slow[0]) - 1
    frames_per_s = foot.rate_hz * foot.pace.slowness
    slowed = crossing(slower, before, slow_ms)
    heel_first = not foot.has_heel or foot.pitch_deg[before + 1] < FOREFOOT_FIRST_DEG
    landing = foot.heel_velocity_ms if heel_first else foot.forefoot_velocity_ms
    last = min(before + 2 + round(LONGEST_HOVER_S * frames_per_s), until)
    falling = -landing[before:last] @ foot.up
    # The fastest fall since slowing down, so that a foot that is still sinking is not yet down.
    level = np.maximum(
        CHECKED_SHARE * np.maximum.accumulate(falling[1:]),
        max(FALLING_SHARE * peak, SLOWEST_FALL_MS * foot.pace.vigour),
    )
    stopped = np.flatnonzero(falling[1:] < level)
    if not len(stopped) or falling[stopped[0]] < level[stopped[0]]:
        return slowed
    checked = max(slowed, before + crossing(falling, int(stopped[0]), level[stopped[0]]))
    return checked if foot.has_heel else min(checked, slowed + LONGEST_ANKLE_HOVER_S * frames_per_s)
