"""Level walking and stairs in the workflow."""

from gaitmill.analyses.core.analysis import Analysis, Step
from gaitmill.analyses.terrain import score, segment

ANALYSIS = Analysis(
    segment=Step(segment.run, lambda config: config.terrain.method), score=Step(score.run)
)
