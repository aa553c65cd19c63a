"""Each session's main metrics, and each leg's, among healthy people's."""

from gaitmill.analyses.core.analysis import Analysis, Fit, Step
from gaitmill.analyses.core.registry import ranged
from gaitmill.analyses.norms import score
from gaitmill.methods.norms.plain import ranges_from_plain

ANALYSIS = Analysis(
    score=Step(score.run, score.settings),
    fit=Fit(lambda section: ranges_from_plain(section, ranged())),
)
