"""The page of `gaitmill inspect --plot`. It is made in a child process, which may die."""

from collections.abc import Sequence
from pathlib import Path

from gaitmill.analyses.core.extract import extract
from gaitmill.analyses.core.in_memory import analyse
from gaitmill.analyses.core.registry import settings_for
from gaitmill.analyses.core.traces import whole_traces
from gaitmill.errors import RecordingError
from gaitmill.layouts.layout import Layout
from gaitmill.layouts.read import load
from gaitmill.pipeline.config import Config
from gaitmill.report.recording_page import recording_page
from gaitmill.signals import MARKER_ROLES


def plotted(path: Path, layouts: Sequence[Layout], config: Config, name: str) -> bytes:
    recording = load(path, layouts, config.input.reading)
    tables = analyse({name: recording}, config)
    if not tables["recordings"].num_rows:
        raise RecordingError("it is a static or calibration trial, with no walk to plot")
    # Which way is up is found by the markers' analysis, and is in no table.
    has_markers = any(role in leg for leg in recording.legs.values() for role in MARKER_ROLES)
    found = extract(recording, settings_for("extract", config)).results if has_markers else {}
    return recording_page(name, tables, whole_traces(recording, found))
