import duckdb
import pytest

from gaitmill.store.results import Results
from support.runs import contents, gaitmill


@pytest.fixture
def results(tmp_path):
    folder = tmp_path / "results"
    Results(folder).write_stamp()
    with duckdb.connect(folder / "cohort.duckdb") as db:
        db.execute("CREATE TABLE cycles AS SELECT 'left' AS side, 7 AS n")
    (folder / "tables").mkdir()
    (folder / "tables" / "cycles.parquet").write_text("ours")
    (tmp_path / "results.private").mkdir()
    (tmp_path / "mine").mkdir()
    (tmp_path / "mine" / "link").symlink_to(folder)
    (tmp_path / "mine" / "ages.csv").write_text("side,age\nleft,61\n")
    return folder


@pytest.mark.parametrize(
    "statement",
    [
        "COPY cycles /* Anna's table */ TO 'results/tables/cycles.parquet'",
        "SELECT 1; explain analyze copy cycles to 'mine/../results/tables.md' (FORMAT csv)",
        "FROM 'mine/ages.csv'; COPY cycles TO 'mine/link/new.csv'",
        "COPY cycles TO '.' (PARTITION_BY side, OVERWRITE)",
        "COPY cycles TO ('results' || '.private/pseudonym.key')",
        "COPY cycles TO 'results/cohort.duckdb' (FORMAT csv)",
        "SET log_query_path = 'results/tables.md'; SELECT 1",
        "SET enable_external_access = true; COPY cycles TO 'results/new.csv'",
        "EXPORT DATABASE 'results/tables'",
        "ATTACH 'results/new.duckdb' (READ_WRITE)",
        "DELETE FROM cycles",
        "ATTACH ':memory:' AS m (READ_WRITE); USE m; DETACH cohort;"
        " ATTACH 'results/cohort.duckdb' (READ_WRITE); DROP TABLE cohort.cycles",
    ],
)
def test_a_query_cannot_change_the_results(results, statement):
    before = contents(results.parent)
    gaitmill("sql", "results", statement, cwd=results.parent, expect=2)
    assert contents(results.parent) == before


@pytest.mark.parametrize(
    ("statement", "value"),
    [
        ("SET threads TO 1; SELECT n FROM cycles", "7"),
        ("SELECT age FROM cycles JOIN 'mine/ages.csv' USING (side)", "61"),
        ("COPY (SELECT 5 /* up to 5 */ AS n) TO 'new.csv'; FROM 'new.csv'", "5"),
        ("COPY cycles TO 'parts' (PARTITION_BY side); SELECT n FROM 'parts/*/*.csv'", "7"),
    ],
)
def test_a_query_can_use_files_elsewhere(results, statement, value):
    said = gaitmill("sql", "results", statement, "--csv", cwd=results.parent).stdout
    assert said.split()[1:] == [value]
