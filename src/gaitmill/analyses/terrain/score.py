"""Strides, time and cadence by pattern, for each session."""

from collections.abc import Sequence

import numpy as np

from gaitmill.analyses.core.declared import declared
from gaitmill.analyses.core.pools import pools
from gaitmill.analyses.core.rows import Metrics, Rows
from gaitmill.analyses.core.walks import Session
from gaitmill.methods.imu.strides import NO_GRAVITY
from gaitmill.methods.terrain.types import CLASSES, PATTERNS
from gaitmill.signals import Missing, withheld


def run(sessions: Sequence[Session], settings: None, norms: object, out: Rows) -> None:
    for pool in pools(sessions, "imu"):
        walks = [walk for walk in pool.walks if "terrain" in walk.segmented]
        if not walks:
            names = (metric.name for metric in declared("terrain").metrics)
            out.subject_metrics(pool, dict.fromkeys(names, Missing(NO_GRAVITY)))
            continue
        strides, time_s = np.zeros((2, len(PATTERNS)))
        for walk in walks:
            # The mean of the feet, so that one IMU gives what two do. One left off is no foot.
            feet = [
                foot
                for foot in walk.segmented["terrain"].feet
                if np.any(foot.pattern < len(CLASSES))
            ]
            on_time = np.nan if withheld(walk.warned, "time", None) else 1.0
            for foot in feet:
                strides += np.bincount(foot.pattern, minlength=len(PATTERNS)) / len(feet)
                time_s += (
                    on_time * np.bincount(foot.pattern, foot.duration_s, len(PATTERNS)) / len(feet)
                )
        metrics: Metrics = {}
        for name, n, seconds in zip(CLASSES, strides.tolist(), time_s.tolist(), strict=False):
            metrics[f"{name}_strides"] = n
            metrics[f"{name}_time_s"] = seconds
            metrics[f"{name}_cadence_cpm"] = (
                60 * n / seconds if n else Missing("no stride with this pattern")
            )
        out.subject_metrics(pool, metrics)
