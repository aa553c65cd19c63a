"""The Gait Impairment Score in the workflow."""

from gaitmill.analyses.core.analysis import Analysis, Fit, Step
from gaitmill.analyses.gis import fit, score, tables

ANALYSIS = Analysis(
    tables=tables.TABLES,
    metrics=tables.METRICS,
    needs="no usable foot-contact signal",
    score=Step(score.run, score.settings),
    fit=Fit(fit.load, fit.measure, fit.run),
)
