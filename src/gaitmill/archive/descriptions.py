"""A subject as a JSON file beside a recording describes them."""

import json
from collections.abc import Sequence
from pathlib import Path

from gaitmill.archive.roster import Covariate, SheetEntry

_LARGEST_BYTES = 10_000_000


def read_description(
    path: Path, id_key: str, columns: Sequence[tuple[str, str]]
) -> dict[str, SheetEntry]:
    """`columns` pairs the keys to take with their names in a subjects sheet.

    A file that describes nobody gives nothing: any JSON may lie in an archive under such a name.
    """
    try:
        data = json.loads(path.read_bytes()) if path.stat().st_size < _LARGEST_BYTES else None
    except (OSError, ValueError, RecursionError):
        return {}
    if not isinstance(data, dict) or not isinstance(data.get(id_key), int | str):
        return {}
    cells = {
        name.lower(): Covariate(str(value), None if isinstance(value, str) else float(value))
        for key, name in columns
        if isinstance(value := data.get(key), int | float | str) and value not in ("", "NC")
    }
    subject, group = str(data[id_key]), cells.pop("group", None)
    return {subject: SheetEntry(subject, None, group.value if group else None, cells)}
