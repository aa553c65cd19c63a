"""What stands between a user's file and a library that reads it."""

import errno
import shutil
import tempfile
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from gaitmill.errors import GaitmillError, RecordingError
from gaitmill.formats.limits import Limits

COPY_AGAIN = "Copy or export it again"

# A gap costs no bytes in the file, so one damaged time stamp could ask for any memory.
_MAX_GAP_SAMPLES = 200_000_000


def checked_size(path: Path, limits: Limits) -> int:
    size = path.stat().st_size
    if size == 0:
        raise RecordingError(f"it is empty. {COPY_AGAIN}")
    limits.check_file(size)
    return size


def cut_off(found_bytes: int, declared_bytes: int, what: str = "it") -> RecordingError:
    return RecordingError(
        f"{what} is cut off: it has {found_bytes:,} of the {declared_bytes:,} bytes that its header"
        f" declares. {COPY_AGAIN}"
    )


def check_gaps(n_missing_samples: float) -> None:
    if n_missing_samples > _MAX_GAP_SAMPLES:
        raise RecordingError(
            f"the gaps between its parts would take {n_missing_samples / 1e6:,.0f} million samples."
            " If its time stamps are sound, save each part as a recording of its own"
        )


@contextmanager
def library_errors(kind: str, fix: str = COPY_AGAIN) -> Iterator[None]:
    """What a library raises about a file's content becomes a `RecordingError`.

    The library's own words are left out, as they may quote a path or a patient's name.
    """
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except GaitmillError:
        raise
    except MemoryError:
        raise RecordingError(
            "it needs more memory than there is. If it is sound, split it or use fewer cores"
        ) from None
    except Exception as error:
        # A disk's trouble may pass. A seek to a damaged offset is the file's.
        if isinstance(error, OSError) and error.errno not in (None, errno.EINVAL, errno.EOVERFLOW):
            raise
        raise RecordingError(
            f"the library for this format ({kind}) failed on it. Either it is damaged or cut off,"
            f" or it is a variant that gaitmill cannot read. {fix}; if other programs open it,"
            " save it from one of them in another version or as text"
        ) from error


@contextmanager
def under_plain_names(files: Mapping[str, Path]) -> Iterator[Path]:
    """A temporary folder that shows each file under the name given.

    Some libraries take a path for a URL or a pattern, so that `::`, `[`, `#` or `?` in it lead to
    another file, or to the network.
    """
    with tempfile.TemporaryDirectory(prefix="gaitmill-") as folder:
        for name, file in files.items():
            file.open("rb").close()
            try:
                Path(folder, name).symlink_to(file.absolute())
            except OSError:  # Windows grants links to few users
                shutil.copyfile(file, Path(folder, name))
        yield Path(folder)
