"""The norms file: a section for each analysis, and what it was fitted from."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import yaml

from gaitmill.analyses.core.registry import fits
from gaitmill.errors import UsageError

_VERSION = 1
_HEADER = "# Norms fitted by gaitmill. To score with them, set `norms.file` to this file.\n"


@dataclass(frozen=True)
class Norms:
    sections: dict[str, Any] = field(default_factory=dict)  # as each analysis loaded its own
    fitted_from: tuple[str, ...] = ()  # the content hashes of the controls' recordings


def dump_norms(sections: Mapping[str, Any], group: str, hashes: list[str]) -> bytes:
    content = {"norms_version": _VERSION, "group": group, **sections, "fitted_from": sorted(hashes)}
    text = yaml.safe_dump(content, sort_keys=False, default_flow_style=None, allow_unicode=True)
    return (_HEADER + text).encode()


def notes_in(text: bytes) -> Iterator[tuple[str, str]]:
    """What the analyses remarked while fitting: each `note`, with the name of what it is on."""
    pending = list(yaml.safe_load(text).items())
    for name, value in pending:
        if isinstance(value, dict):
            pending += value.items()
            if "note" in value:
                yield name, value["note"]


def read_norms(path: Path) -> Norms:
    try:
        return parse_norms(path.read_bytes())
    except OSError as error:
        raise UsageError(f"{path}: {error.strerror}. Check norms.file") from None
    except (UsageError, yaml.YAMLError) as error:
        raise UsageError(f"{path}: {error}") from None


def parse_norms(text: bytes) -> Norms:
    content = yaml.safe_load(text)
    if not isinstance(content, dict) or content.get("norms_version") != _VERSION:
        raise UsageError("this release cannot read it as norms. Make it with `gaitmill fit norms`")
    fitters = fits()
    if unknown := content.keys() - {"norms_version", "group", "fitted_from", *fitters}:
        raise UsageError(
            f"unknown section `{min(map(str, unknown))}`; there are {', '.join(fitters)}"
        )
    return Norms(load_sections(content), tuple(map(str, content.get("fitted_from") or ())))


def load_sections(plain: Mapping[str, Any]) -> dict[str, Any]:
    return {name: fit.load(plain[name]) for name, fit in fits().items() if name in plain}
