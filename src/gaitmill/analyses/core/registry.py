"""Finds the analyses, and puts them in order."""

import pkgutil
from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING, Any

from gaitmill.analyses.core.analysis import Analysis, Fit, Step

if TYPE_CHECKING:
    from gaitmill.analyses.core.config import AnalysisConfig


@cache
def analyses() -> dict[str, Analysis]:
    """By name, each after those whose results it uses."""
    ordered: dict[str, Analysis] = {}

    def add(name: str) -> None:
        if name not in ordered:
            analysis: Analysis = import_module(f"gaitmill.analyses.{name}").ANALYSIS
            for earlier in analysis.after:
                add(earlier)
            ordered[name] = analysis

    for module in pkgutil.iter_modules(import_module("gaitmill.analyses").__path__):
        if module.name != "core":
            add(module.name)
    return ordered


@cache
def steps(name: str) -> dict[str, Step]:
    """The `extract`, `segment` or `score` of each analysis that has one."""
    return {key: step for key, each in analyses().items() if (step := getattr(each, name, None))}


def fits() -> dict[str, Fit]:
    return {name: each.fit for name, each in analyses().items() if each.fit}


def settings_for(step: str, config: "AnalysisConfig") -> dict[str, Any]:
    return {analysis: each.settings(config) for analysis, each in steps(step).items()}
