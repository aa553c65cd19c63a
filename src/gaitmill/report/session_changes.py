"""Each person's judged changes, in small files that the page loads with the person."""

from pathlib import Path

import duckdb
import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from gaitmill.cohort.metrics import metrics
from gaitmill.cohort.occasions import SEPARATOR
from gaitmill.report.packing import pack, write_script

_SUBJECTS_IN_A_FILE = 50
# The tables call a session by its visit, and a person's page by its own name.
_CHANGES = f"""
    WITH named AS (
        SELECT subject, session AS own,
            if(visit IS NULL, session, concat_ws('{SEPARATOR}', visit, condition)) AS name
        FROM cohort_members
    )
    SELECT c.subject, later.own AS session, earlier.own AS reference_session, metric, side,
        detectable_change, beyond, judged_by, note
    FROM (FROM session_changes UNION ALL BY NAME FROM leg_changes) AS c
    JOIN named AS later ON later.subject = c.subject AND later.name = c.session
    JOIN named AS earlier ON earlier.subject = c.subject AND earlier.name = c.reference_session
    WHERE list_contains($1, metric)
    ORDER BY ALL
"""


def write_changes(db: duckdb.DuckDBPyConnection, folder: Path) -> dict[str, int]:
    """Gives each subject's file, if they have a change."""
    compared = [name for name, metric in metrics().items() if metric.compared]
    table = pa.table(db.sql(_CHANGES, params=[compared]))
    subjects = pc.unique(table["subject"])
    files = pc.index_in(table["subject"], subjects).to_numpy() // _SUBJECTS_IN_A_FILE
    for number, first, n in zip(
        *np.unique(files, return_index=True, return_counts=True), strict=True
    ):
        folder.mkdir(parents=True, exist_ok=True)
        write_script(folder / f"{number}.js", {"changes": pack(table.slice(first, n))})
    return {name: i // _SUBJECTS_IN_A_FILE for i, name in enumerate(subjects.to_pylist())}
