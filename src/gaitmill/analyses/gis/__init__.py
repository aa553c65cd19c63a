"""The Gait Impairment Score in the workflow."""

from gaitmill.analyses.core.analysis import Analysis, Fit, Step
from gaitmill.analyses.gis import fit, score

ANALYSIS = Analysis(score=Step(score.run, score.settings), fit=Fit(fit.load, fit.measure, fit.run))
