"""Hands the markers' account of a walk to the analyses that follow."""

from gaitmill.analyses.core.rows import Rows
from gaitmill.analyses.core.walks import Walk
from gaitmill.methods.walking.types import Motion


def run(walk: Walk, settings: None, out: Rows) -> Motion | None:
    motion: Motion | None = walk.extracted.get("markers")
    if motion is not None:
        walk.exclusions.extend(motion.not_walking)
    return motion
