"""What an unknown archive holds: which files can be read, and families of those that cannot."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice, zip_longest
from pathlib import Path, PurePosixPath
from zlib import crc32

from gaitmill.archive.inventory import Inventory
from gaitmill.archive.params import InputParams
from gaitmill.errors import GaitmillError, NotARecordingError
from gaitmill.formats.limits import Limits
from gaitmill.layouts.drafts.draft import Draft
from gaitmill.layouts.layout import Layout
from gaitmill.layouts.read import read_recording
from gaitmill.layouts.sources import PassedOver, Source
from gaitmill.layouts.trials import file_of, split_path
from gaitmill.pipeline.inspection.file import ReaderDiedError, contents, isolated
from gaitmill.pipeline.workers import Worker


@dataclass(frozen=True)
class Family:
    """Files of one format with the same channels, for which a layout is missing."""

    recordings: tuple[str, ...]
    draft: Draft


@dataclass
class Survey:
    layouts: dict[str, str] = field(default_factory=dict)  # of each recording that was read
    failed: dict[str, str] = field(default_factory=dict)  # with the reason
    passed_over: list[PassedOver] = field(default_factory=list)
    families: list[Family] = field(default_factory=list)  # the largest first
    n_unopened: int = 0


def survey(
    inventory: Inventory,
    params: InputParams,
    most_opened: int,
    track: Callable[[Sequence[Source]], Iterable[Source]] = iter,
) -> Survey:
    """Open up to `most_opened` recordings. `track` may show the progress."""
    root, layouts = inventory.root, inventory.layouts
    sample = _varied(inventory.sources, most_opened)
    found = Survey(passed_over=list(inventory.passed_over))
    found.n_unopened = len(inventory.sources) - len(sample)
    found.failed = dict(inventory.listing.closed_folders)
    families: dict[tuple[str, ...], list[str]] = defaultdict(list)
    drafts: dict[tuple[str, ...], Draft] = {}
    with Worker() as worker:
        for source in track(sample):
            name, path = source.recording, root / file_of(source)
            try:
                found.layouts[name] = isolated(
                    worker, params, layout_of, path, root, source, layouts, params.limits
                )
            except NotARecordingError as error:
                found.passed_over.append(PassedOver(name, str(error)))
            except ReaderDiedError as error:
                found.failed[name] = str(error)
            except GaitmillError as error:
                found.failed[name] = str(error)
                with suppress(GaitmillError):
                    held = isolated(worker, params, contents, path, layouts, params.limits)
                    if held.draft:
                        key = (held.format, *(channel.name for channel in held.channels))
                        families[key].append(name)
                        drafts.setdefault(key, held.draft)
                        del found.failed[name]
        for key, names in sorted(families.items(), key=lambda item: -len(item[1])):
            # Again, now that it is known which file names the draft has to serve.
            file_names = [PurePosixPath(name).name for name in names]
            with suppress(GaitmillError):
                held = isolated(
                    worker,
                    params,
                    contents,
                    split_path(root / names[0])[0],
                    layouts,
                    params.limits,
                    file_names,
                )
                drafts[key] = held.draft or drafts[key]
            draft = drafts[key]
            contested = draft.base in found.layouts.values()
            found.families.append(
                Family(tuple(names), draft.for_some_files() if contested else draft)
            )
    return found


def layout_of(
    _: Path, root: Path, source: Source, layouts: Sequence[Layout], limits: Limits
) -> str:
    return read_recording(root, source, layouts, limits).layout


def _varied(sources: Sequence[Source], most: int) -> list[Source]:
    """Files from each kind of name in turn, and from all over the archive."""
    kinds: dict[tuple[str, ...], list[Source]] = defaultdict(list)
    for source in sorted(sources, key=lambda each: crc32(ascii(each.recording).encode())):
        stem = PurePosixPath(source.recording).stem
        kinds[re.sub(r"[^\W\d_]+", "a", re.sub(r"\d+", "0", stem)), *source.reading].append(source)
    in_turn = (source for turn in zip_longest(*kinds.values()) for source in turn if source)
    return sorted(islice(in_turn, most), key=lambda each: each.recording)
