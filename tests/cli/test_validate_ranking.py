import re
from itertools import combinations

import duckdb
import pytest

from gaitmill.analyses.core.in_memory import analyse
from gaitmill.cli.validate_ranking import validate_ranking
from gaitmill.errors import UsageError
from gaitmill.store import database
from support.gis import walk
from validation.gis import TABLE_III

HEADER = "expert,first,second,judgment\n"


@pytest.fixture(scope="module")
def tables():
    """S1 to S12 walk ever more slowly. `twice` has two sessions, and no knee angle."""
    recordings = {f"S{i}": walk(stride_s=1.2 + 0.015 * i, stride_cv_pct=0) for i in range(1, 13)}
    recordings |= {"pre.csv": walk(knee=None, stride_s=1.5), "post.csv": walk(knee=None)}
    subjects = {f"{session}.csv": ("twice", session, None) for session in ("pre", "post")}
    return analyse(recordings, subjects=subjects)


@pytest.fixture
def validate(tables, tmp_path, monkeypatch, capsys):
    def connect(_):
        connection = duckdb.connect()
        for name in ("gis", "session_gis"):
            connection.register(name, tables[name])
        return connection

    def run(lines, part="total"):
        (sheet := tmp_path / "judgments.csv").write_text(HEADER + "\n".join(lines))
        validate_ranking(tmp_path, sheet, part)
        return re.sub(" +", " ", capsys.readouterr().out)

    monkeypatch.setattr(database, "open_results", connect)
    return run


def test_judgments_in_the_order_of_table_iii_give_table_iv(validate):
    words = ("slightly better", "Better", "strongly better")
    shown = validate(
        f"{expert},S{order[i]},S{order[j]},{words[(j - i) // 4]}"
        for expert, order in list(TABLE_III.items())[1:]
        for i, j in combinations(range(12), 2)
    )
    for pair in ("GIS Expert 1", "GIS Expert 2", "Expert 1 Expert 2"):
        assert f"{pair} 12 0.818 0.818 0" in shown
    assert "66 of 66" in shown
    assert "not the authors' rules" in shown


def test_contradictions_are_pointed_out(validate):
    assert "contradict" in validate(["e,S1,S2,better", "e,S2,S3,better", "e,S1,S3,worse"])


def test_sessions_and_recordings_can_be_ranked_by_one_part(validate):
    assert "GIS (gp) e 2 1 1 0" in validate(["e,twice:pre,post.csv,strongly worse"], "gp")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("e,S1,S2,much better", "line 2: 'much better' is no judgment"),
        ("e,S1,,better", "line 2: `second` is empty"),
        ("e,S1,S99,better", "no score for 'S99'"),
        ("e,S1,twice,better", "twice has 2 sessions"),
        ("e,S1,twice:pre,better", "no total score .*no usable knee angle"),
        ("e,S1,S1,better", "expert e: .* two subjects"),
        ("", "no judgments"),
    ],
)
def test_bad_judgments_are_refused(validate, line, message):
    with pytest.raises(UsageError, match=message):
        validate([line])
