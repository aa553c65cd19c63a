"""Foot contact in the workflow."""

from gaitmill.analyses.contact import extract, score, segment, tables
from gaitmill.analyses.core.analysis import Analysis, Step

ANALYSIS = Analysis(
    after=("terrain", "markers", "imu"),
    tables=tables.TABLES,
    leg_metrics=tables.LEG_METRICS,
    subject_metrics=tables.SUBJECT_METRICS,
    needs="no usable foot-contact signal",
    extract=Step(extract.run, extract.settings),
    segment=Step(segment.run, segment.settings),
    score=Step(score.run),
)
