"""Knee curves in the workflow."""

from gaitmill.analyses.angles import extract
from gaitmill.analyses.core.analysis import Analysis, Step
from gaitmill.analyses.knee import score, segment, tables

ANALYSIS = Analysis(
    after=("contact",),
    tables=tables.TABLES,
    leg_metrics=tables.LEG_METRICS,
    subject_metrics=tables.SUBJECT_METRICS,
    needs="no usable knee angle",
    extract=Step(extract.run, extract.settings),
    segment=Step(segment.run, segment.settings),
    score=Step(score.run),
)
