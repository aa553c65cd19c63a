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
        strides, timed, time_s = np.zeros((3, len(PATTERNS)))
        no_time = None
        for walk in walks:
            # The mean of the feet, so that one IMU gives what two do. One left off is no foot.
            feet = [f for f in walk.segmented["terrain"] if np.any(f.pattern < len(CLASSES))]
            why = withheld(walk.warned, "time", None)
            no_time = no_time or why
            for foot in feet:
                counts = np.bincount(foot.pattern, minlength=len(PATTERNS)) / len(feet)
                strides += counts
                if not why:
                    timed += counts
                    time_s += np.bincount(foot.pattern, foot.duration_s, len(PATTERNS)) / len(feet)
        metrics: Metrics = {}
        for i, name in enumerate(CLASSES):
            n, seconds = float(timed[i]), float(time_s[i])
            untimed = no_time if strides[i] and not n else None
            metrics[f"{name}_strides"] = float(strides[i])
            metrics[f"{name}_time_s"] = untimed or seconds
            metrics[f"{name}_cadence_cpm"] = (
                60 * n / seconds if n else untimed or Missing("no stride with this pattern")
            )
        out.subject_metrics(pool, metrics)
