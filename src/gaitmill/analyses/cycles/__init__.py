"""TRANSITIONAL"""

from gaitmill.analyses.core.analysis import Analysis

ANALYSIS = Analysis()
