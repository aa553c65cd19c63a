"""What is kept of the legs' markers until the session's static trial is at hand."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from gaitmill.methods.markers.geometry import distance, unit
from gaitmill.methods.markers.pelvis import Markers, Pelvis
from gaitmill.methods.series.gaps import filled_by_cubic, finite
from gaitmill.signals import MARKER_ROLES, SIDES, Body, Floats, Side, Signal

KEPT_RATE_HZ = 50.0  # at least; the knee's filter passes far less
LEG_LENGTHS_M = (0.25, 1.3)
# Methods for the hip centre differ by about 0.03 m. A real model, given no leg length, by 0.12.
FURTHEST_HIP_CENTRE_M = 0.06
# Ours, from the Plug-in Gait trials of docs/validation.md, whose labs measured these sizes.
LEG_PER_HIP_TO_ANKLE = 1.09
HEIGHT_FROM_LEG = (1.64, 0.235)  # slope, and intercept in metres


@dataclass(frozen=True)
class Tracks:
    """All markers that are ever seen, on one clock."""

    markers: Markers
    rate_hz: float
    start_s: float


@dataclass(frozen=True)
class Limb:
    """One leg, in metres. A joint has its centre, its lateral marker, or both."""

    length_m: float  # from the anterior iliac spine to the ankle
    hip: Floats
    knee_centre: Floats | None
    knee_marker: Floats | None
    thigh_marker: Floats | None
    ankle_centre: Floats | None
    ankle_marker: Floats | None
    shank_marker: Floats | None
    foot: Floats | None  # from the heel to the forefoot


@dataclass(frozen=True)
class Legs:
    limbs: Mapping[Side, Limb]
    left: Floats  # the pelvis's axes
    forward: Floats | None  # None where its tilt is unknown
    rate_hz: float
    start_s: float


def gather_tracks(legs: Mapping[Side, Mapping[str, Signal]], fill_gaps_ms: float) -> Tracks | None:
    """Means of whole blocks of frames, at 50 to 100 Hz, with short gaps bridged."""
    seen = {
        (side, role): signal
        for side, leg in legs.items()
        for role, signal in leg.items()
        if role in MARKER_ROLES and np.isfinite(signal.values).any()
    }
    if not seen:
        return None
    first = next(iter(seen.values()))
    clock = (first.rate_hz, first.start_s, len(first.values))
    size = min(max(int(1.01 * first.rate_hz / KEPT_RATE_HZ), 1), len(first.values))
    longest = int(fill_gaps_ms / 1000 * first.rate_hz + 1e-6)
    markers: dict[Side, dict[str, Floats]] = {}
    for (side, role), signal in seen.items():
        if (signal.rate_hz, signal.start_s, len(signal.values)) == clock:
            points = filled_by_cubic(finite(signal.values), longest)
            blocks = points[: len(points) // size * size].reshape(-1, size, 3)
            markers.setdefault(side, {})[role] = blocks.mean(axis=1)
    return Tracks(markers, first.rate_hz / size, first.start_s + (size - 1) / 2 / first.rate_hz)


def find_legs(tracks: Tracks, pelvis: Pelvis | None) -> Legs | None:
    """The legs whose hip, knee and ankle are all marked."""
    hips = {s: leg["hip_centre_m"] for s, leg in tracks.markers.items() if "hip_centre_m" in leg}
    if pelvis is None and len(hips) < len(SIDES):
        return None
    limbs = {}
    for side, leg in tracks.markers.items():
        knee_centre, ankle_centre = _centre(leg, "knee"), _centre(leg, "ankle")
        knee = leg.get("knee_marker_m", knee_centre)
        ankle = leg.get("ankle_marker_m", ankle_centre)
        if knee is None or ankle is None:
            continue
        if pelvis is None:
            hip = hips[side]
        else:
            # A flexed hip brings the spine nearer to the knee, so this is only the first guess.
            hip = pelvis.hip_centre_m(side, _chain_m(leg["asis_marker_m"], knee, ankle))
            hip = pelvis.hip_centre_m(side, LEG_PER_HIP_TO_ANKLE * _chain_m(hip, knee, ankle))
            if side in hips and distance(hips[side], hip) < FURTHEST_HIP_CENTRE_M:
                hip = _fuller(hips[side], hip)
        length_m = LEG_PER_HIP_TO_ANKLE * _chain_m(hip, knee, ankle)
        if not LEG_LENGTHS_M[0] < length_m < LEG_LENGTHS_M[1]:
            continue
        has_foot = "heel_marker_m" in leg and "forefoot_marker_m" in leg
        limbs[side] = Limb(
            length_m,
            hip,
            knee_centre,
            leg.get("knee_marker_m"),
            leg.get("thigh_marker_m"),
            ankle_centre,
            leg.get("ankle_marker_m"),
            leg.get("shank_marker_m"),
            leg["forefoot_marker_m"] - leg["heel_marker_m"] if has_foot else None,
        )
    if not limbs:
        return None
    if pelvis is None:
        return Legs(limbs, unit(hips["left"] - hips["right"]), None, tracks.rate_hz, tracks.start_s)
    return Legs(limbs, pelvis.left, pelvis.forward, tracks.rate_hz, tracks.start_s)


def body_of(legs: Legs | None) -> Body:
    """Thigh and shank are measured apart, so a bent knee does not shorten the leg."""
    if legs is None:
        return Body()
    leg_length_m = float(np.mean([limb.length_m for limb in legs.limbs.values()]))
    return Body(float(np.polyval(HEIGHT_FROM_LEG, leg_length_m)), leg_length_m)


def in_single_precision(legs: Legs) -> Legs:
    """For the cache."""

    def small(part: Any) -> Any:
        arrays = {name: x for name, x in vars(part).items() if isinstance(x, np.ndarray)}
        return replace(part, **{name: x.astype("f4") for name, x in arrays.items()})

    return replace(small(legs), limbs={side: small(limb) for side, limb in legs.limbs.items()})


def _chain_m(hip: Floats, knee: Floats, ankle: Floats) -> float:
    return distance(hip, knee) + distance(knee, ankle)


def _fuller(stored: Floats | None, estimated: Floats) -> Floats:
    """A stored point comes first, unless it is missing for longer. The two are never spliced."""
    if stored is None or np.isnan(stored).sum() > np.isnan(estimated).sum():
        return estimated
    return stored


def _centre(leg: Mapping[str, Floats], joint: str) -> Floats | None:
    """As stored, or else midway between the lateral and the medial marker."""
    stored = leg.get(f"{joint}_centre_m")
    lateral, medial = leg.get(f"{joint}_marker_m"), leg.get(f"{joint}_medial_marker_m")
    if lateral is None or medial is None:
        return stored
    return _fuller(stored, (lateral + medial) / 2)
