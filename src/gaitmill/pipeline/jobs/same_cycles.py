"""Copies with other bytes, such as a CSV saved as Parquet. They are known by their cycles.

That is only after the sessions were pooled, so a session can leave the statistics only as a whole.
"""

from collections import defaultdict

import duckdb

from gaitmill.archive.copies import Lookalike, copies_among

# Different walks could agree in fewer cycles by chance, or in cycles that never vary.
_ALIKE = """
    WITH walks AS (
        SELECT recording, sum(hash(side, class, round(start_s, 4), round(duration_s, 4))) AS cycles
        FROM (FROM cycles UNION ALL BY NAME FROM hip_cycles) GROUP BY recording
        HAVING count(*) >= 6 AND count(DISTINCT round(duration_s, 4)) > 1
    ),
    joints AS (
        SELECT recording, sum(hash(side, round(k5_deg, 2), round(hip_shape_deg, 2))) AS angles
        FROM leg_metrics GROUP BY recording
    ),
    counted AS (
        SELECT *, count(*) OVER (PARTITION BY subject, session, condition) AS n_pooled
        FROM recordings WHERE status = 'ok' AND copy_of IS NULL
    )
    SELECT recording, subject, (session, condition), n_pooled,
        concat_ws(' ', cycles, angles, analyses) AS mark,
        if(study_group <> '', hash(study_group), NULL), if(value <> '', hash(value), NULL)
    FROM counted JOIN walks USING (recording) JOIN joints USING (recording)
    LEFT JOIN (SELECT (subject, session, condition) AS place, value FROM covariates WHERE name = $1)
        ON place IS NOT DISTINCT FROM (subject, session, condition)
    QUALIFY count(*) OVER (PARTITION BY mark) > 1
    ORDER BY n_pooled DESC, study_group IS NULL, subject_from = 'file_name', length(subject),
        subject, session, condition, length(recording), recording
"""
_MARK = "UPDATE recordings SET copy_of = $2 WHERE $1 IN (recording, copy_of) AND recording <> $2"


def mark_copies(db: duckdb.DuckDBPyConnection, group_by: str) -> tuple[bool, dict[str, str]]:
    """Sets `recordings.copy_of`. Says whether it did, and which pooled copies still count."""
    rows = db.execute(_ALIKE, [group_by.lower()]).fetchall()
    marks = {row[0]: row[4] for row in rows}
    copies = copies_among((Lookalike(row[0], row[5:]) for row in rows), marks)
    sessions = defaultdict[tuple[object, ...], list[str]](list)
    for row in rows:
        sessions[row[1:4]] += [row[0]] * (row[0] in copies)
    gone = [name for (*_, n), own in sessions.items() if len(own) == n for name in own]
    for name in gone:
        db.execute(_MARK, [name, copies[name]])
    first: dict[str, str] = {}
    pooled = {
        name: first.setdefault(mark, name) for name, mark in marks.items() if name not in gone
    }
    return bool(gone), {name: twin for name, twin in pooled.items() if name != twin}
