"""Foot contact in the workflow."""

from gaitmill.analyses.contact import extract
from gaitmill.analyses.core.analysis import Analysis, Step
from gaitmill.analyses.cycles import segment, tables
from gaitmill.analyses.spatiotemporal import score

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
