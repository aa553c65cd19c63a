"""Parameters of the report."""

from dataclasses import dataclass, field

from gaitmill.analyses.core.config import AnalysisConfig
from gaitmill.cohort.params import CohortParams


@dataclass(frozen=True)
class ReportParams:
    """The config's `report` section."""

    title: str = "Gait cohort report"


@dataclass(frozen=True)
class ReportConfig(AnalysisConfig):
    """All of the config that the report describes."""

    cohort: CohortParams = field(default_factory=CohortParams)
    report: ReportParams = field(default_factory=ReportParams)
    pseudonymise: bool = False
