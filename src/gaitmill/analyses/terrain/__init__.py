"""Level walking and stairs in the workflow."""

from gaitmill.analyses.core.analysis import Analysis, Step
from gaitmill.analyses.terrain import extract, score, segment, tables

ANALYSIS = Analysis(
    tables=tables.TABLES,
    subject_metrics=tables.SUBJECT_METRICS,
    needs="no foot IMU",
    extract=Step(extract.run, extract.settings),
    segment=Step(segment.run, segment.settings),
    score=Step(score.run),
)
