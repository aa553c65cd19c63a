"""Motion capture in the workflow: phases, distances and angles from markers."""

from gaitmill.analyses.core.analysis import Analysis, Step
from gaitmill.analyses.markers import extract, segment

ANALYSIS = Analysis(
    extract=Step(extract.run, extract.settings), segment=Step(segment.run, segment.settings)
)
