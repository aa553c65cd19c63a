"""Hip sub-phases and gait indices in the workflow."""

from gaitmill.analyses.core.analysis import Analysis, Fit, Step
from gaitmill.analyses.hip import extract, fit, score, segment, tables

ANALYSIS = Analysis(
    after=("contact", "terrain"),
    tables=tables.TABLES,
    leg_metrics=tables.LEG_METRICS,
    subject_metrics=tables.SUBJECT_METRICS,
    needs="no sagittal angles of both hips",
    extract=Step(extract.run),
    segment=Step(segment.run, segment.settings),
    score=Step(score.run, score.settings),
    fit=Fit(fit.load, fit.measure, fit.run),
)
