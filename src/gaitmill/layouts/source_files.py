"""Opening one of a recording's files as its layouts need it."""

from collections.abc import Sequence
from pathlib import Path

from gaitmill.errors import GaitmillError
from gaitmill.formats.limits import Limits
from gaitmill.formats.opening import open_file, open_marker_table_as_text
from gaitmill.formats.raw import OpenFile
from gaitmill.layouts.layout import Layout
from gaitmill.layouts.matching import Channels, fit
from gaitmill.layouts.sources import FileReading, Source
from gaitmill.layouts.trial_files import TRIAL_SUFFIXES


def open_source_file(
    root: Path, source: Source, at: int, layouts: Sequence[Layout], limits: Limits
) -> OpenFile:
    reading = source.reading[at]
    if reading.suffix in TRIAL_SUFFIXES and len(source.files) > len(source.reading):
        from gaitmill.formats.opensim.trial import read_trial

        trial = read_trial([root / file for file in source.files], limits)
        return OpenFile(trial, lambda _: trial)
    path = root / source.files[at]
    return _as_own_table(path, reading, layouts, limits) or open_file(path, reading.suffix, limits)


def _as_own_table(
    path: Path, reading: FileReading, layouts: Sequence[Layout], limits: Limits
) -> OpenFile | None:
    """A lab's own layout may name the columns of an export that has a reader too."""
    own = [x for x in layouts if x.roles and not x.built_in and "text" in (x.formats or ("text",))]
    try:
        table = open_marker_table_as_text(path, reading.suffix, limits) if own else None
    except GaitmillError:
        return None  # The format's own reader may do better, or says why not.
    if table and any(fit(each, [Channels(table.preview, reading)]).problem is None for each in own):
        return table
    return None
