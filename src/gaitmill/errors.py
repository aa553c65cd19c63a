"""The errors that a user is meant to read. Each message gives the cause and the fix."""

from typing import Any

from gaitmill.phrases import Phrase


class GaitmillError(Exception):
    """Anything that is shown as a message, with no traceback."""


class UsageError(GaitmillError, ValueError):
    """A bad call, config, sheet, layout, rule base or model. The message names the file."""


class FileError(GaitmillError):
    """Its message reaches the results, so it is a `Phrase`: a literal template, and values."""

    def __init__(self, template: str, /, **values: Any) -> None:
        self.phrase = Phrase(template, **values)
        super().__init__(str(self.phrase))


class RecordingError(FileError, ValueError):
    """A recording or signal that cannot be used.

    The message leaves the recording's name out: whoever shows it puts the name in front.
    """


class BinaryContentError(RecordingError):
    """Bytes that are not text, where text should be."""


class NotARecordingError(FileError):
    """A file that is something else, such as a README or a sheet. It is passed over."""


class OtherResultError(NotARecordingError):
    """A sound file that says it holds another result of a trial, such as speeds or EMG.

    It is passed over even if a sheet lists it, as no walk is lost with it.
    """


class DamagedError(GaitmillError):
    """Something that an earlier step stored is gone or has changed. Running again repairs it."""
