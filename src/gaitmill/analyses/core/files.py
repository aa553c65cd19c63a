"""The small text files that hold rule bases, norms and models."""

from pathlib import Path
from typing import Any

import yaml

from gaitmill.errors import UsageError
from gaitmill.strict_yaml import DataLoader

_MAX_BYTES = 2_000_000


def read_text(path: Path) -> str:
    """A rule base's text. MATLAB on Windows writes Windows-1252."""
    try:
        with path.open("rb") as file:
            raw = file.read(_MAX_BYTES + 1)
    except OSError as error:
        raise UsageError(f"{path}: cannot be read ({error.strerror}); check the path") from None
    if len(raw) > _MAX_BYTES:
        raise UsageError(f"{path}: over 2 MB, too large for a rule base; check the path")
    try:
        return raw.decode("utf-8-sig")
    except UnicodeDecodeError:
        return raw.decode("cp1252", errors="replace")


def read_yaml(path: Path) -> Any:
    text = read_text(path)
    try:
        return yaml.load(text, DataLoader)
    except (yaml.YAMLError, ValueError) as error:
        raise UsageError(f"{path}: not valid YAML: {error}") from None
