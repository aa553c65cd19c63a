"""Level walking and stairs in the workflow."""

from gaitmill.analyses.core.analysis import Analysis, Step
from gaitmill.analyses.terrain import score, segment, tables

ANALYSIS = Analysis(
    tables=tables.TABLES,
    metrics=tables.METRICS,
    needs="no foot IMU",
    segment=Step(segment.run, segment.settings),
    score=Step(score.run),
)
