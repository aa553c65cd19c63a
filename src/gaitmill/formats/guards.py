"""What stands between a user's file and a library that reads it."""

import errno
import tempfile
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from gaitmill.errors import GaitmillError, RecordingError
from gaitmill.phrases import Phrase, ours

RESTORE = "Restore it from a backup, or list it under `input.exclude`."

# A gap costs no bytes in the file, so one damaged time stamp could ask for any memory.
_MAX_GAP_SAMPLES = 200_000_000


def damaged(template: str, /, **values: Any) -> RecordingError:
    """For a file that only another copy can mend. The template is a literal, as for the error."""
    return RecordingError("{cause}. {fix}", cause=Phrase(template, **values), fix=ours(RESTORE))


def cut_off(found: int, needed: int) -> RecordingError:
    return damaged("It is cut off after {found:,} of {needed:,} bytes", found=found, needed=needed)


def unreadable(error: Exception, fix: str = RESTORE) -> RecordingError:
    """A library's own words are left out, as they may quote a path or a patient's name."""
    return RecordingError(
        "It is cut off or damaged, or is a variant that gaitmill cannot read ({kind}). If another"
        " program opens it, save it from there as text. {fix}",
        kind=ours(type(error).__name__),
        fix=ours(fix),
    )


def check_gaps(n_missing_samples: float) -> None:
    if n_missing_samples > _MAX_GAP_SAMPLES:
        raise damaged("Its time stamps leave gaps of {n:,.0f} samples", n=n_missing_samples)


@contextmanager
def library_errors(fix: str = RESTORE) -> Iterator[None]:
    """What a library raises about a file's content becomes a `RecordingError`."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except GaitmillError:
        raise
    except MemoryError:
        raise RecordingError(
            "It needs more memory than there is. If it is sound, split it or use fewer cores."
        ) from None
    except Exception as error:
        # A disk's trouble may pass. A seek to a damaged offset is the file's.
        if isinstance(error, OSError) and error.errno not in (None, errno.EINVAL, errno.EOVERFLOW):
            raise
        raise unreadable(error, fix) from error


@contextmanager
def under_plain_names(files: Mapping[str, Path]) -> Iterator[Path]:
    """A temporary folder that shows each file under the name given.

    Some libraries take a path for a URL or a pattern, so that `::`, `[`, `#` or `?` in it lead to
    another file, or to the network.
    """
    with tempfile.TemporaryDirectory(prefix="gaitmill-") as folder:
        for name, file in files.items():
            file.open("rb").close()
            Path(folder, name).symlink_to(file.absolute())
        yield Path(folder)
