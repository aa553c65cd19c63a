"""Says what the results were made from, and gives them their ID."""

import json
import platform
from collections.abc import Mapping
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import xxhash

from gaitmill.store.files import write_atomically
from gaitmill.store.results import FORMAT_VERSION, PROVENANCE, TABLES
from gaitmill.store.work import Manifest

_ID_DIGITS = 10


def provenance_of(planned: Mapping[str, Any], cohort: Manifest) -> dict[str, Any]:
    """The ID depends on the tables' files alone: not on when, where or from which folder."""
    tables = table_digests(cohort)
    return {
        "format_version": FORMAT_VERSION,
        "id": xxhash.xxh3_128_hexdigest(json.dumps(tables).encode())[:_ID_DIGITS],
        "complete": True,
        "finished": datetime.now(UTC).isoformat(timespec="seconds"),
        "python": platform.python_version(),
        "platform": f"{platform.system()} {platform.machine()}",
        **planned,
        "tables": tables,
    }


def table_digests(cohort: Manifest) -> dict[str, str]:
    published = (item for item in sorted(cohort.published.items()) if "/" in item[0])
    return {name.removeprefix(f"{TABLES}/"): digest for name, digest in published}


def write_provenance(folder: Path, provenance: Mapping[str, Any]) -> None:
    write_atomically(folder / PROVENANCE, json.dumps(provenance, indent=2).encode() + b"\n")
