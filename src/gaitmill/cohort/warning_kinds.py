"""TRANSITIONAL"""

from gaitmill.catalogue import Entry as WarningKind
from gaitmill.catalogue import catalogue as classed


def kind_of(code: str) -> WarningKind:
    return classed()[code]
