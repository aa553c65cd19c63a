"""Writes `provenance.json`."""

import json
import platform
from datetime import UTC, datetime

from gaitmill.pipeline.jobs.params import PublishParams
from gaitmill.store.files import write_atomically
from gaitmill.store.results import FORMAT_VERSION, PROVENANCE, Results


def write_provenance(results: Results, params: PublishParams, *, complete: bool) -> None:
    """Until it is `complete`, the tables are this run's and the report an earlier one's."""
    provenance = {
        "format_version": FORMAT_VERSION,
        "complete": complete,
        "finished": datetime.now(UTC).isoformat(timespec="seconds"),
        "python": platform.python_version(),
        "platform": f"{platform.system()} {platform.machine()}",
        **params.provenance,
    }
    write_atomically(results.folder / PROVENANCE, json.dumps(provenance, indent=2).encode() + b"\n")
