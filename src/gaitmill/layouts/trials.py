"""Several trials in one MAT-file, as several recordings."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from gaitmill.errors import GaitmillError
from gaitmill.formats.limits import Limits
from gaitmill.formats.opening import explained_failures, open_file
from gaitmill.formats.raw import RawFile
from gaitmill.layouts.layout import Layout
from gaitmill.layouts.sources import FileReading, Source

_MARK = "#"  # between a file's path and its trial; and before the trial in `Source.reading`


def split_trials(
    sources: Sequence[Source],
    layouts: Sequence[Layout],
    channel_names: Callable[[str], Sequence[str]],
) -> list[Source]:
    """A source for each trial. Opens only MAT-files whose name a layout with `trials` knows."""
    patterns = {each.name: each.trials for each in layouts if each.trials}
    split = []
    for source in sources:
        trials: list[str] = []
        if len(source.files) == 1 and source.recording.lower().endswith(".mat"):
            known_to = FileReading.decode(source.reading[0]).layouts
            for pattern in (patterns[name] for name in known_to if name in patterns):
                trials = trials or _trials(pattern, channel_names(source.recording))
        split += [_of_trial(source, each) for each in trials] if len(trials) > 1 else [source]
    return split


def read_channel_names(path: Path, limits: Limits) -> list[str]:
    """None of a file that cannot be read. It stays one recording, whose failure says why."""
    with suppress(GaitmillError, OSError, MemoryError), explained_failures():
        return [each.name for each in open_file(path, ".mat", limits).preview.channels]
    return []


def with_trial(hashes: Sequence[str], source: Source) -> list[str]:
    """What tells a recording's content from another's: two trials of one file are no copies."""
    return [*hashes, *filter(None, trial_of(source)[:1])]


def trials_in(raw: RawFile, reading: FileReading, layouts: Sequence[Layout]) -> dict[str, str]:
    """By the end of each one's path; none unless the file holds several."""
    patterns = (each.trials for each in layouts if each.name in reading.layouts)
    for pattern in filter(None, patterns if raw.format == "matlab" else ()):
        if trials := _trials(pattern, [each.name for each in raw.channels]):
            return {_path_end(each): each for each in trials} if len(trials) > 1 else {}
    return {}


def file_of(source: Source) -> str:
    """The recording's path, less the trial's name."""
    return source.files[0] if trial_of(source)[0] else source.recording


def split_path(path: Path) -> tuple[Path, str]:
    """`data.mat#Trial1` as the file, and the end of that trial's name."""
    name, mark, trial = path.name.rpartition(_MARK)
    is_trial = name.lower().endswith(".mat") and not path.exists()
    return (path.with_name(name), mark + trial) if is_trial else (path, "")


def trial_of(source: Source) -> tuple[str, tuple[str, ...]]:
    """The trial, if the source is one, and the entries of `reading` that are its files'."""
    if source.reading and source.reading[-1].startswith(_MARK):
        return source.reading[-1].removeprefix(_MARK), source.reading[:-1]
    return "", source.reading


def _trials(pattern: str, names: Sequence[str]) -> list[str]:
    regex = re.compile(rf"(?:{pattern})(?=\.)", re.IGNORECASE)
    return list(dict.fromkeys(found[0] for found in map(regex.match, names) if found))


def _path_end(trial: str) -> str:
    return _MARK + trial.replace(".", "-")


def _of_trial(source: Source, trial: str) -> Source:
    name = source.recording + _path_end(trial)
    return replace(source, recording=name, reading=(*source.reading, _MARK + trial))
