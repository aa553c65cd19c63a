"""Simulated markers with known truth: two feet that land in several ways, or a lower body."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.interpolate import PchipInterpolator

from gaitmill.methods.contact.types import Phases
from gaitmill.methods.markers.motion import measure_motion
from gaitmill.signals import SIDES, Event, ForcePlate, Recording, Signal
from gaitmill.simulate.markers import MarkerStyle, simulate_markers

FOOT_M = 0.19
STANCE_SHARE = 0.6
# Pitch in degrees (heel up is positive) at shares of the stride.
PITCH = {
    "heel": {0: -20, 0.08: 0, 0.33: 0, 0.5: 20, 0.6: 55, 0.66: 62, 0.85: 0, 0.96: -22},
    "flat": {0: 0, 0.4: 0, 0.6: 35, 0.66: 40, 0.9: 3},
    "toe_heel": {0: 18, 0.1: 0, 0.33: 0, 0.6: 50, 0.66: 55, 0.9: 22},
    "toe": {0: 32, 0.12: 24, 0.33: 24, 0.6: 60, 0.66: 65, 0.9: 36},
}


@dataclass(frozen=True)
class MarkerWalk:
    recording: Recording
    contacts_s: dict
    toe_offs_s: dict

    def events(self):
        return tuple(
            Event(kind, float(time_s), side)
            for kind, times in (("contact", self.contacts_s), ("toe_off", self.toe_offs_s))
            for side in SIDES
            for time_s in times[side]
        )

    def marker(self, side, name):
        return self.recording.legs[side][f"{name}_marker_m"].values


def marker_walk(
    style="heel",
    *,
    duration_s=6.0,
    stride_s=1.1,
    stride_m=1.3,
    rate_hz=100.0,
    belt_share=0.0,
    turn_deg_per_stride=0.0,
    noise_m=0.0003,
):
    """Along +x with z up. `belt_share` is how much of the walking speed a treadmill takes away."""
    rng = np.random.default_rng(0)
    time_s = np.arange(round(duration_s * rate_hz)) / rate_hz
    legs, contacts_s, toe_offs_s = {}, {}, {}
    for side, first_s, lateral_m in (("left", 0.25, 0.09), ("right", 0.25 + stride_s / 2, -0.09)):
        strides = (time_s - first_s) / stride_s
        share = strides % 1
        knots = PITCH[style] | {1: PITCH[style][0]}
        pitch = np.radians(PchipInterpolator(list(knots), list(knots.values()))(share))
        # The swing starts before the toes leave and ends after the heel lands, as soft feet do.
        done, part = np.divmod(strides - 0.1, 1)
        swing = np.clip((part - 0.475) / 0.445, 0, 1)
        steps = done + (1 - np.cos(np.pi * swing)) / 2
        along_m = (steps + first_s / stride_s) * stride_m
        lift_m = 0.04 * min(stride_m, 1) * np.sin(np.pi * swing) ** 2
        heading = np.radians(turn_deg_per_stride) * along_m / stride_m
        forward = np.column_stack([np.cos(heading), np.sin(heading), 0 * heading])
        left = np.cross([0, 0, 1], forward)
        if turn_deg_per_stride:
            place = -left * stride_m / np.radians(turn_deg_per_stride) + lateral_m * left
        else:
            belt_m = belt_share * stride_m / stride_s * time_s
            place = forward * (along_m - belt_m)[:, None] + lateral_m * left
        place[:, 2] = 0.035 + lift_m
        sole = FOOT_M * (forward * np.cos(pitch)[:, None] - np.outer(np.sin(pitch), [0, 0, 1]))
        heel = np.where((pitch > 0)[:, None], place + FOOT_M * forward - sole, place)
        legs[side] = {
            f"{name}_marker_m": Signal(points + rng.normal(0, noise_m, points.shape), rate_hz)
            for name, points in (("heel", heel), ("forefoot", heel + sole))
        }
        starts_s = first_s + stride_s * np.arange(-1, duration_s / stride_s + 1)
        for truth, times in (
            (contacts_s, starts_s),
            (toe_offs_s, starts_s + STANCE_SHARE * stride_s),
        ):
            truth[side] = times[(times > 0) & (times < duration_s)]
    return MarkerWalk(Recording(legs, duration_s), contacts_s, toe_offs_s)


def footsteps(
    steps_m,
    *,
    stride_s=1.1,
    swing_share=0.38,
    standing_s=2.0,
    lift_m=(0.03, 0.03),
    belt_ms=0.0,
    noise_m=0.0003,
):
    """Flat feet, from standing to standing. The left steps first, and each lands so far ahead.

    `belt_ms` is a speed, or a function of time. A foot that is not lifted is dragged.
    """
    rng = np.random.default_rng(0)
    lifts_s = standing_s + stride_s / 2 * np.arange(len(steps_m))
    swing_s = swing_share * stride_s
    duration_s = round(lifts_s[-1] + swing_s + standing_s, 2)
    time_s = np.arange(round(duration_s * 100)) / 100
    belt_m = np.cumsum(belt_ms(time_s) if callable(belt_ms) else belt_ms + 0 * time_s) / 100
    legs, contacts_s, toe_offs_s = {}, {}, {}
    for first, side in enumerate(SIDES):
        toe_offs_s[side], contacts_s[side] = lifts_s[first::2], lifts_s[first::2] + swing_s
        # The swing starts before the toes leave and ends after the foot lands, as soft feet do.
        shares = np.clip(((time_s[:, None] - toe_offs_s[side]) / swing_s + 0.09) / 1.15, 0, 1)
        strides_m = np.diff(np.cumsum(steps_m)[first::2], prepend=0)
        along_m = (1 - np.cos(np.pi * shares)) / 2 @ strides_m - belt_m
        height_m = 0.035 + lift_m[first] * (np.sin(np.pi * shares) ** 2).sum(axis=1)
        heel = np.column_stack([along_m, 0 * along_m + 0.09 - 0.18 * first, height_m])
        knee = heel + np.array([0, 0, 0.45])
        points = {"heel": heel, "forefoot": heel + np.array([FOOT_M, 0, 0]), "knee": knee}
        legs[side] = {
            f"{name}_marker_m": Signal(each + rng.normal(0, noise_m, each.shape), 100.0)
            for name, each in points.items()
        }
    return MarkerWalk(Recording(legs, duration_s), contacts_s, toe_offs_s)


def plate_under(walk, x_m, y_m=(-0.3, 0.3), rate_hz=1000.0):
    """A plate from `x_m[0]` to `x_m[1]`, which takes the share of each foot that is over it."""
    time_s = np.arange(round(walk.recording.duration_s * rate_hz)) / rate_hz
    force, moment = np.zeros(len(time_s)), np.zeros((len(time_s), 3))
    for side in SIDES:
        frames_s = walk.recording.legs[side]["heel_marker_m"].time_s
        heel, forefoot = (
            np.transpose([np.interp(time_s, frames_s, x) for x in walk.marker(side, name).T])
            for name in ("heel", "forefoot")
        )
        for on_s in walk.contacts_s[side]:
            off_s = next((t for t in walk.toe_offs_s[side] if t > on_s), np.inf)
            share = np.clip((time_s - on_s) / (off_s - on_s), 0, 1)
            centre = (heel + share[:, None] * (forefoot - heel)) * [1, 1, 0]
            over = ((centre[:, :2] > [x_m[0], y_m[0]]) & (centre[:, :2] < [x_m[1], y_m[1]])).all(1)
            load = 700 * np.minimum(1, 12 * np.minimum(share, 1 - share)) * over
            force += load
            moment += load[:, None] * centre
    corners = np.array([[x_m[i], y_m[j], 0] for i, j in ((1, 0), (0, 0), (0, 1), (1, 1))], float)
    centre = moment / np.where(force > 10, force, np.nan)[:, None]
    return ForcePlate(Signal(force, rate_hz), Signal(centre, rate_hz), corners)


def delayed(plate, lag_s):
    force, centre = plate.vertical_n, plate.centre_of_pressure_m
    return ForcePlate(
        replace(force, start_s=force.start_s + lag_s),
        replace(centre, start_s=centre.start_s + lag_s),
        plate.corners_m,
    )


def with_markers(recording, change):
    """`change(side, role, values)` returns each marker's new values."""
    legs = {
        side: {
            role: replace(signal, values=change(side, role, signal.values.copy()))
            for role, signal in leg.items()
            if role.endswith("_marker_m")
        }
        for side, leg in recording.legs.items()
    }
    return replace(recording, legs=legs)


def body_walk(name="HFPS", *, stride_s=1.1, stance=0.6, lag=0.5, duration_s=7.0, **style):
    """The simulator's lower body, at 100 Hz, and its true angles. `lag` is the right foot's."""
    time_s = np.arange(round(duration_s * 100)) / 100
    shares = {"HFPS": [0, 0.11, 0.58], "FPS": [0, 0.58], "PS": [0], "FS": [0]}[name]
    starts = np.array([*(stance * share for share in shares), stance])
    lines = {}
    for side, late in (("left", 0), ("right", lag)):
        numbers = np.arange(duration_s // stride_s + 4) - 1.75 + late
        edges = np.append(np.add.outer(numbers[:-1], starts).ravel(), numbers[-1])
        lines[side] = (Phases(name * (len(numbers) - 1), edges * stride_s), numbers * stride_s)
    legs = simulate_markers(time_s, lines, MarkerStyle(**style), np.random.default_rng(0))
    signals = {
        side: {role: Signal(values, 100.0) for role, values in leg.markers.items()}
        for side, leg in legs.items()
    }
    return Recording(signals, duration_s), legs


def without(recording, *words):
    """Without the roles that hold one of these words."""
    legs = {
        side: {role: x for role, x in leg.items() if not any(word in role for word in words)}
        for side, leg in recording.legs.items()
    }
    return replace(recording, legs=legs)


def changed(recording, change):
    """`with_markers`, where `change` may also give another number of frames."""
    recording = with_markers(recording, change)
    return replace(recording, duration_s=recording.legs["left"]["forefoot_marker_m"].end_s)


def estimate_phases(recording, params, findings):
    motion, _ = measure_motion(recording, params, findings)
    findings += motion.phase_findings
    return motion.phases
