import pyarrow as pa
import pytest

from gaitmill.analyses.core.tables import tables_of
from gaitmill.report.spread import stride_spreads
from gaitmill.store.rows import arrow_schema

SCHEMAS = {t.name: arrow_schema(t) for step in ("segment", "score") for t in tables_of(step)}


def test_the_spread_is_of_the_strides_that_give_the_mean():
    strides = [
        *(("long", "steady", 1.0), ("long", "steady", 1.2), ("long", "start", 2.0)),
        ("long", None, 9.0),
        *(("short", "steady", 1.0), ("short", "stop", 1.4), ("short", "turn", 3.0)),
        ("only", "steady", 1.0),
        *(("untimed", "steady", 0.3), ("untimed", "steady", 0.4)),
    ]
    rows = {
        "recordings": [
            {"recording": name, "subject": subject, "session": name}
            for name, subject in (("long", "a"), ("short", "a"), ("only", "b"), ("untimed", "a"))
        ],
        "cycles": [
            {"recording": name, "side": "left", "context": context, "duration_s": duration_s}
            | {"excluded": None if context else "pause", "timed": context in ("steady", "stop")}
            for name, context, duration_s in strides
        ],
        "contact_legs": [{"recording": "long", "mode_s": 1.1}, {"recording": "untimed"}],
        "hip_cycles": [],
    }
    tables = {name: pa.Table.from_pylist(own, SCHEMAS[name]) for name, own in rows.items()}
    timed = {
        row["recording"]: [row[f"duration_s_{moment}"] for moment in ("count", "mean", "variance")]
        for row in stride_spreads(tables)["stride_spread"].to_pylist()
        if row["timed"]
    }
    assert timed.pop("untimed") == [0, None, None]
    assert timed == {"long": pytest.approx([2, 1.1, 0.01]), "short": pytest.approx([2, 1.2, 0.04])}
