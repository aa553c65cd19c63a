"""Each IMU stride's pattern, which the cycles need. `terrain` reports it once they are judged."""

from typing import TYPE_CHECKING

from gaitmill.analyses.core.analysis import Analysis, Step
from gaitmill.analyses.core.rows import Rows
from gaitmill.analyses.core.walks import Walk
from gaitmill.analyses.stairs.files import load_model
from gaitmill.methods.terrain.classify import classify
from gaitmill.methods.terrain.models import Model
from gaitmill.methods.terrain.types import Classified
from gaitmill.signals import Side

if TYPE_CHECKING:
    from gaitmill.analyses.core.config import AnalysisConfig


def settings(config: "AnalysisConfig") -> Model:
    return load_model(config.terrain.method, config.terrain.model)


def segment(walk: Walk, model: Model, out: Rows) -> dict[Side, Classified] | None:
    imus = walk.extracted.get("imu", {})
    feet = {side: foot.segments for side, foot in imus.items() if foot.segments}
    return dict(zip(feet, classify(list(feet.values()), model), strict=True)) or None


ANALYSIS = Analysis(segment=Step(segment, settings), keep=lambda feet: None)
