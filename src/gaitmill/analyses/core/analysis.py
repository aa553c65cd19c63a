"""What a method declares to be part of the workflow.

Settings and results are stored by `gaitmill.store.codec`: frozen dataclasses, tuples, lists, dicts,
strings, numbers, None and NumPy arrays.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from gaitmill.store.schema import Column, Table

if TYPE_CHECKING:
    from gaitmill.analyses.core.config import AnalysisConfig
    from gaitmill.analyses.core.walks import Session


def _no_settings(config: "AnalysisConfig") -> None:
    return None


@dataclass(frozen=True)
class Step:
    """It reruns when its settings change, or code that the module of `run` imports.

    `settings` is called once, before anything starts. It loads any file that the config names, and
    returns all that `run` may depend on.
    """

    run: Callable[..., Any]
    settings: Callable[["AnalysisConfig"], Any] = _no_settings


@dataclass(frozen=True)
class Fit:
    """The analysis's section of a norms file. One that is fitted from scores has `load` alone."""

    load: Callable[[Any], Any]  # checks a section, and raises `UsageError`
    # What the norms need of one control's session. It is pooled many times, to leave each out.
    measure: Callable[["Session"], Any] | None = None
    run: Callable[[Sequence[Any]], Any] | None = None  # plain data; None if the controls have none


@dataclass(frozen=True)
class Analysis:
    """Give the parts that the method needs, as `ANALYSIS` in a module of `gaitmill.analyses`."""

    after: tuple[str, ...] = ()  # the analyses whose results it uses
    tables: tuple[Table, ...] = ()
    leg_metrics: tuple[Column, ...] = ()  # its columns of `leg_metrics` and `session_legs`
    subject_metrics: tuple[Column, ...] = ()
    needs: str = ""  # the reason for those of its metrics that it leaves unset

    # `run(recording, settings, findings)` returns the little that later steps need of the raw
    # signals, or None where the recording has nothing for it.
    extract: Step | None = None
    # `run(walk, settings, out)` writes rows for one walk, and returns what scoring needs, or None.
    segment: Step | None = None
    # `run(sessions, settings, norms, out)` gets many sessions, so that it can vectorise, but one's
    # rows must not depend on the others. `norms` is from `fit.load`, or None.
    score: Step | None = None
    fit: Fit | None = None
