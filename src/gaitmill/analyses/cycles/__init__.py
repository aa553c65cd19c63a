"""Each leg's cycles, from the best sensor that saw its foot."""

from gaitmill.analyses.core.analysis import Analysis, Step
from gaitmill.analyses.cycles import segment, tables

ANALYSIS = Analysis(tables=tables.TABLES, segment=Step(segment.run, lambda config: config.cycles))
