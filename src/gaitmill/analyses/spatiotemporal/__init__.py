"""Timing, distances, variability and asymmetry."""

from gaitmill.analyses.core.analysis import Analysis, Step
from gaitmill.analyses.spatiotemporal import metrics, score

ANALYSIS = Analysis(
    metrics=metrics.METRICS, needs="no usable foot-contact signal", score=Step(score.run)
)
