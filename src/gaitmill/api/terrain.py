"""Level walking and stairs from one foot's arrays."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from gaitmill.analyses.stairs.files import load_model
from gaitmill.brief import brief
from gaitmill.checking import check_bounds
from gaitmill.errors import RecordingError
from gaitmill.methods.terrain.classify import classify
from gaitmill.methods.terrain.params import TerrainParams
from gaitmill.methods.terrain.segments import find_segments
from gaitmill.methods.terrain.types import PATTERNS
from gaitmill.signals import Finding, Floats, Signal

_DEFAULTS = TerrainParams()


@brief
@dataclass(frozen=True)
class Terrain:
    """An entry for each segment, as in the table `terrain`. What is NULL there is NaN or None."""

    start_s: Floats
    duration_s: Floats
    pattern: tuple[str, ...]
    reason: tuple[str | None, ...]
    memberships: Floats  # (n, 3): level, up, down
    height_change_m: Floats
    energies: Floats  # (n, 6), in the order of the paper's Table III
    findings: tuple[Finding, ...]


def classify_terrain(
    acc_ms2: ArrayLike, gyro_dps: ArrayLike, rate_hz: float, params: TerrainParams = _DEFAULTS
) -> Terrain:
    """Find a shoe IMU's strides, and tell level walking from going up and down stairs.

    Both signals have shape (n, 3), in the same right-handed axes, with NaN for a lost sample.
    Raises RecordingError for signals that cannot be a foot IMU's.
    """
    check_bounds(params)
    acc, gyro = np.asarray(acc_ms2, dtype=float), np.asarray(gyro_dps, dtype=float)
    if acc.shape != gyro.shape or acc.shape[1:] != (3,):
        raise RecordingError(
            "acc_ms2 and gyro_dps must share a shape (n, 3), but have {shapes}",
            shapes=[str(acc.shape), str(gyro.shape)],
        )
    if not math.isfinite(rate_hz):
        raise RecordingError("rate_hz must be a finite number, not {rate_hz}", rate_hz=rate_hz)
    model = load_model(params.method, params.model)
    findings: list[Finding] = []
    segments = find_segments(Signal(acc, rate_hz), Signal(gyro, rate_hz), params.method, findings)
    [found] = classify([segments], model)
    return Terrain(
        segments.start_s,
        segments.duration_s,
        tuple(PATTERNS[code] for code in found.pattern.tolist()),
        found.reason,
        found.memberships,
        segments.sure_height_m,
        segments.energies,
        tuple(findings),
    )
