"""A frozen study's file, which is JSON, and the folder that it is unpacked into for a run."""

import base64
import json
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from gaitmill.checking import about, checked
from gaitmill.errors import UsageError
from gaitmill.pipeline.config import Config, with_paths
from gaitmill.pipeline.loading import config_from
from gaitmill.pipeline.migration import migrated
from gaitmill.store.files import write_atomically

_MARK, _FORMAT = "gaitmill_frozen_study", 1
_DESCRIPTION = "study.json"


@dataclass(frozen=True)
class Study:
    id: str  # of the results
    private: bool  # It holds names that the results do not show.
    software: dict[str, Any]
    archive: list[str]  # its path, and the same relative to the study's file
    config: dict[str, Any]  # Its paths are those of `files`.
    tables: dict[str, str]  # a digest of each
    listing: dict[str, Any]
    files: dict[str, dict[str, str]]  # the sheets and all that the config names, by `packed`

    def as_bytes(self) -> bytes:
        return json.dumps({_MARK: _FORMAT, **vars(self)}, indent=1).encode() + b"\n"

    def unpack(self, folder: Path, archive: Path) -> Config:
        """Write its files, and give the config that runs it."""
        for name, content in self.files.items():
            if not (folder / name).resolve().is_relative_to(folder.resolve()):
                raise UsageError(f"the frozen study is damaged: it names the file {name}")
            text = content.get("text")
            data = base64.b64decode(content["base64"]) if text is None else text.encode()
            write_atomically(folder / name, data)
        write_atomically(folder / _DESCRIPTION, replace(self, files={}).as_bytes())
        config = config_from(migrated(self.config), "the frozen study's config")
        config = with_paths(config, folder.joinpath)
        listed = replace(config.input, frozen_listing=folder / _DESCRIPTION)
        return replace(config, archive=archive, input=listed)


def packed(data: bytes) -> dict[str, str]:
    """As text where it is text, so that the study can be read and compared by eye."""
    try:
        return {"text": data.decode()}
    except UnicodeDecodeError:
        return {"base64": base64.b64encode(data).decode()}


def is_frozen_study(path: Path) -> bool:
    """By its content, as the user chooses its name."""
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as file:
                return f'"{_MARK}"'.encode() in file.read(200)
    return False


def read_study(path: Path) -> Study:
    try:
        plain = json.loads(path.read_bytes())
        version = int(plain.pop(_MARK))
    except (ValueError, KeyError, TypeError):
        raise UsageError(f"{path} is a frozen study that is damaged. Restore it") from None
    if version > _FORMAT:
        raise UsageError(f"{path} was frozen by a later gaitmill. Upgrade gaitmill")
    with about(path):
        return checked(Study, plain)
