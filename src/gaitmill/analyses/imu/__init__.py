"""Foot IMUs in the workflow: phases and distances, and the segments that `terrain` classifies."""

from gaitmill.analyses.core.analysis import Analysis, Step
from gaitmill.analyses.imu import extract, segment

ANALYSIS = Analysis(
    extract=Step(extract.run, extract.settings), segment=Step(segment.run, segment.settings)
)
