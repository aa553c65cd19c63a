import duckdb
import pytest

from gaitmill.cohort.differences import differences

_TABLES = """
    CREATE TABLE recordings AS FROM (VALUES ('a.csv', 'A', '1', 'x'), ('b.csv', 'B', '1', 'y'))
        AS t(recording, subject, session, content_hash);
    CREATE TABLE leg_metrics (recording TEXT, side TEXT, cv_pct DOUBLE, n_cycles BIGINT, note TEXT);
    INSERT INTO leg_metrics VALUES ('a.csv', 'left', 8.5, 20, 'fine'),
        ('a.csv', 'right', 3, 20, NULL), ('b.csv', NULL, 'nan', 9, NULL);
    CREATE TABLE curves (recording TEXT, class TEXT, mean FLOAT[]);
    INSERT INTO curves VALUES ('a.csv', 'HFPS', [1, NULL, 3]), ('b.csv', 'PS', [1, 2, 3]);
    CREATE TABLE cycles (recording TEXT, cycle BIGINT, class TEXT, start_s DOUBLE);
    INSERT INTO cycles VALUES ('a.csv', 1, 'HFPS', 0.5), ('a.csv', 1, 'HFPS', 1.5);
    CREATE TABLE group_summary (metric TEXT, study_group TEXT, mean DOUBLE);
    INSERT INTO group_summary VALUES ('cv_pct', 'stroke', 5);
"""


def after(change, **options):
    old, new = duckdb.connect().execute(_TABLES), duckdb.connect().execute(_TABLES + change)
    return differences(old, new, **options)


def test_rows_in_another_order_are_no_difference():
    assert not after("CREATE OR REPLACE TABLE cycles AS FROM cycles ORDER BY start_s DESC")


def test_a_change_names_its_largest_row():
    (change,) = after("UPDATE leg_metrics SET cv_pct = 2 WHERE recording = 'a.csv'").changes
    assert (change.n_changed, change.n_compared, change.largest) == (2, 3, 6.5)
    assert str(change) == "leg_metrics.cv_pct: 2 of 3 rows, most from 8.5 to 2 (a.csv, left)"


def test_a_number_that_is_withheld_has_changed_and_a_rewording_is_no_number():
    found = after("UPDATE leg_metrics SET cv_pct = NULL, note = 'short' WHERE side = 'left'")
    assert [(c.column, c.old, c.new) for c in found.numbers] == [("cv_pct", 8.5, None)]
    assert [c.column for c in found.changes] == ["cv_pct", "note"]


def test_curves_differ_by_their_furthest_point():
    (change,) = after("UPDATE curves SET mean = [1.25, NULL, 1] WHERE class = 'HFPS'").changes
    assert (change.n_changed, change.largest) == (1, 2)


def test_the_last_bit_counts_unless_a_tolerance_is_given():
    nudge = (
        "UPDATE leg_metrics SET cv_pct = nextafter(cv_pct, 99) WHERE side = 'left';"
        "UPDATE curves SET mean = [1.0000001, NULL, 3] WHERE class = 'HFPS'"
    )
    assert "from 8.5 to 8.500000000000002" in str(after(nudge).changes[0])
    assert len(after(nudge).changes) == 2
    assert not after(nudge, tolerance=1e-6)


def test_rows_columns_and_tables_that_only_one_has():
    found = after(
        "DELETE FROM cycles WHERE start_s > 1; UPDATE cycles SET class = 'PS'; DROP TABLE curves;"
        "ALTER TABLE leg_metrics ADD COLUMN speed_mps DOUBLE"
    )
    assert found.rows == {"cycles": (1, 0)}
    assert [(c.column, c.new) for c in found.changes] == [("class", "PS")]
    assert (found.only_old, found.only_new) == (("curves",), ("leg_metrics.speed_mps",))


@pytest.mark.parametrize(("recording", "n_changes"), [("b.csv", 0), ("a.csv", 1)])
def test_what_a_changed_recording_explains_can_be_left_out(recording, n_changes):
    found = after(
        "UPDATE recordings SET content_hash = 'z' WHERE subject = 'B';"
        f"UPDATE leg_metrics SET n_cycles = 1 WHERE recording = '{recording}';"
        "UPDATE group_summary SET mean = 6",
        same_recordings_only=True,
    )
    assert (len(found.changes), found.rows) == (n_changes, {})
