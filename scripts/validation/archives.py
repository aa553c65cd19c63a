"""An archive's recordings in memory, for fitting and validation."""

from collections.abc import Iterator
from pathlib import Path

from gaitmill.archive.inventory import take_inventory
from gaitmill.errors import NotARecordingError, RecordingError, UsageError
from gaitmill.layouts.read import read_recording
from gaitmill.pipeline.config import Config
from gaitmill.signals import Recording

_DEFAULTS = Config()


def read_archive(source: Path, config: Config = _DEFAULTS) -> Iterator[tuple[str, Recording]]:
    """Each recording of a folder, or the one that a file belongs to. A bad one is an error."""
    inventory = take_inventory(source, config.input)
    for found in inventory.sources:
        try:
            yield (
                found.recording,
                read_recording(inventory.root, found, inventory.layouts, config.input.reading),
            )
        except NotARecordingError:
            continue
        except (RecordingError, OSError) as error:
            raise UsageError(
                f"{found.recording}: {error}. Mend it, or leave it out with input.exclude"
            ) from None
