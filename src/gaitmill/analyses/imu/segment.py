"""Hands the IMUs' account of a walk to the analyses that follow."""

from typing import TYPE_CHECKING

from gaitmill.analyses.core.rows import Rows
from gaitmill.analyses.core.walks import Walk
from gaitmill.methods.imu.motion import motion_of
from gaitmill.methods.imu.params import ImuParams
from gaitmill.methods.motion import Motion

if TYPE_CHECKING:
    from gaitmill.analyses.core.config import AnalysisConfig


def settings(config: "AnalysisConfig") -> ImuParams:
    return config.imu


def run(walk: Walk, settings: ImuParams, out: Rows) -> Motion | None:
    if not settings.cycles or "imu" not in walk.extracted:
        return None
    motion = motion_of({side: foot.gait for side, foot in walk.extracted["imu"].items()})
    walk.exclusions.extend(motion.not_walking)
    return motion
