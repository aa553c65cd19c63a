"""How far each of the hip's sub-phases lies from that of healthy people (Khan and Badii 2019)."""

from gaitmill.analyses.core.analysis import Analysis, Fit, Step
from gaitmill.analyses.curves import fit
from gaitmill.analyses.hip import score

ANALYSIS = Analysis(score=Step(score.run, score.settings), fit=Fit(fit.load, fit.measure, fit.run))
