"""Each leg's cycles, from the best sensor that saw its foot."""

from gaitmill.analyses.core.analysis import Analysis, Step
from gaitmill.analyses.cycles import segment

ANALYSIS = Analysis(segment=Step(segment.run, lambda config: config.cycles))
