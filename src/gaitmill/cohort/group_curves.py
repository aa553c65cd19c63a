"""Each group's mean curves of the affected and the unaffected leg."""

from collections import defaultdict
from collections.abc import Iterator

import duckdb
import numpy as np

from gaitmill.analyses.core.affected import LEGS
from gaitmill.cohort.contrasts import Row
from gaitmill.cohort.design import Design
from gaitmill.cohort.queries import fetch

_CURVES = """
    SELECT subject, session, variable, unit, mean,
        if(affected_side IN ('left', 'right'), affected, NULL) AS affected
    FROM session_curves JOIN subject_metrics USING (subject, session)
    WHERE is_reference ORDER BY variable, side
"""


def group_curves(db: duckdb.DuckDBPyConnection, design: Design) -> Iterator[Row]:
    """Someone with no one affected side gives the mean of their legs to both."""
    table = fetch(db, _CURVES)
    if table["affected"].null_count == len(table):
        return
    curves = table["mean"].combine_chunks().flatten().to_numpy(False).reshape(len(table), -1)
    rows = defaultdict[tuple[str, str, str], dict[tuple[str, str], list[int]]](dict)
    for i, row in enumerate(table.drop_columns("mean").to_pylist()):
        for leg in LEGS if row["affected"] is None else [LEGS[not row["affected"]]]:
            key = row["subject"], row["session"]
            rows[row["variable"], row["unit"], leg].setdefault(key, []).append(i)
    group_of = {member.key: member.study_group for member in design.included}
    for (variable, unit, leg), own in sorted(rows.items()):
        for name in design.occasions:
            by_group = defaultdict(list)
            for key in design.counting_on(name).sessions & own.keys():
                by_group[group_of[key]].append(curves[own[key]].mean(axis=0, dtype=float))
            for group in (group for group in (*design.groups, None) if group in by_group):
                # Sorted, so that no sum depends on the subjects' names.
                people = np.sort(by_group[group], axis=0)
                sd = people.std(axis=0, ddof=1).tolist() if len(people) > 1 else None
                yield {
                    **{"variable": variable, "unit": unit, "leg": leg, "session": name},
                    **{"study_group": group, "n": len(people)},
                    **{"mean": people.mean(axis=0).tolist(), "sd": sd},
                }
