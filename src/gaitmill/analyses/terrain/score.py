"""Strides, time and cadence by pattern, for each session."""

from collections import defaultdict
from collections.abc import Sequence
from statistics import fmean

import numpy as np

from gaitmill.analyses.core.declared import declared
from gaitmill.analyses.core.pools import pools
from gaitmill.analyses.core.rows import Metrics, Rows
from gaitmill.analyses.core.walks import Session
from gaitmill.analyses.terrain.segment import Walked
from gaitmill.methods.imu.strides import NO_GRAVITY
from gaitmill.methods.terrain.types import CLASSES, LEVEL, PATTERNS
from gaitmill.signals import Missing, Side, withheld


def run(sessions: Sequence[Session], settings: None, norms: object, out: Rows) -> None:
    for pool in pools(sessions, "imu"):
        walks = [walk for walk in pool.walks if "terrain" in walk.segmented]
        if not walks:
            names = (metric.name for metric in declared("terrain").metrics)
            out.subject_metrics(pool, dict.fromkeys(names, Missing(NO_GRAVITY)))
            continue
        strides, time_s = np.zeros((2, len(PATTERNS)))
        no_time = None
        by_side: dict[Side, list[Walked]] = defaultdict(list)
        for walk in walks:
            # The mean of the feet, so that one IMU gives what two do. One left off is no foot.
            feet = {
                side: foot
                for side, foot in walk.segmented["terrain"].items()
                if np.any(foot.strides.pattern < len(CLASSES))
            }
            why = withheld(walk.warned, "time", None)
            no_time = no_time or why
            for side, foot in feet.items():
                pattern = foot.strides.pattern
                duration_s = np.where(foot.stride_s > 0, foot.stride_s, foot.strides.duration_s)
                strides += np.bincount(pattern, minlength=len(PATTERNS)) / len(feet)
                if not why:
                    time_s += np.bincount(pattern, duration_s, len(PATTERNS)) / len(feet)
                    by_side[side].append(foot)
        metrics: Metrics = {}
        for i, name in enumerate(CLASSES):
            untimed = no_time if strides[i] and not time_s[i] else None
            cadences = [cpm for own in by_side.values() if (cpm := _cadence_cpm(own, i))]
            metrics[f"{name}_strides"] = float(strides[i])
            metrics[f"{name}_time_s"] = untimed or float(time_s[i])
            metrics[f"{name}_cadence_cpm"] = (
                fmean(cadences) if cadences else untimed or Missing("no cycle with this pattern")
            )
        out.subject_metrics(pool, metrics)


def _cadence_cpm(walks: Sequence[Walked], pattern: int) -> float | None:
    """One leg's. On the level, by the cycles that give `cadence_cpm`, if there are any."""
    own = np.concatenate([walk.strides.pattern == pattern for walk in walks])
    stride_s = np.concatenate([walk.stride_s for walk in walks])
    timed = own & np.concatenate([walk.timed for walk in walks])
    used = timed if pattern == LEVEL and timed.any() else own & np.isfinite(stride_s)
    return 60 / float(stride_s[used].mean()) if used.any() else None
