import numpy as np
import pytest

from gaitmill.analyses.core.rows import Rows
from gaitmill.store.schema import Column, Table

KINDS = {"name": "text", "n": "int", "x": "float", "ok": "bool", "curve": "floats"}
TABLE = Table("t", "score", "", tuple(Column(name, kind, "") for name, kind in KINDS.items()))


def test_scalars_repeat_and_what_is_missing_is_null():
    out = Rows()
    out.add("t", name="a", n=np.arange(2), x=np.array([0.5, np.nan]), curve=np.eye(2))
    out.add("t", name=["é", None], ok=np.array([True, False]), x=np.float32(2))
    out.add("t", name="none", n=np.arange(0))
    out.add("t", n=np.int64(7), x=float("nan"), ok=np.True_)
    assert out.tables([TABLE])["t"].to_pydict() == {
        "name": ["a", "a", "é", None, None],
        "n": [0, 1, None, None, 7],
        "x": [0.5, None, 2.0, 2.0, None],
        "ok": [None, None, True, False, True],
        "curve": [[1, 0], [0, 1], None, None, None],
    }


def test_an_empty_table_has_its_schema():
    assert Rows().tables([TABLE])["t"].schema.names == list(KINDS)


def test_a_failed_recording_leaves_no_rows():
    out = Rows()
    out.add("t", n=1)
    with pytest.raises(KeyError), out.all_or_nothing():
        out.add("t", n=2)
        raise KeyError
    assert out.tables([TABLE])["t"]["n"].to_pylist() == [1]


def test_an_undeclared_column_is_refused():
    out = Rows()
    out.add("t", nn=1)
    with pytest.raises(ValueError, match="nn"):
        out.tables([TABLE])
