import numpy as np
import pytest

from gaitmill.analyses.cycles.labels import read_labels
from gaitmill.api.contact import segment_phases
from gaitmill.errors import UsageError
from gaitmill.methods.cycles.agreement import Labels, agreement_by_count, agreement_by_cycle
from gaitmill.simulate.spec import TABLE_I


def test_table_i_counts_give_its_percentages():
    seventh = agreement_by_count(TABLE_I[6], TABLE_I[6] | {"PFPFPS": 4, "FPS": 2, "PFP": 1})
    eighth = agreement_by_count(TABLE_I[7], TABLE_I[7] | {"PFPS": 10, "FPS": 10})
    assert (round(seventh.pct, 1), round(eighth.pct, 1)) == (98.0, 98.7)


def test_a_cycle_matches_by_start_end_and_class():
    cycles = segment_phases("S" + "HFPS" * 6 + "H", [1, *[0.1, 0.3, 0.2, 0.4] * 6, 0.1])
    labels = Labels(
        np.array([1.04, 2, 3.2, 4, 5, 6]),
        np.array([1, 1, 0.8, 1.5, np.nan, 1]),
        ("HFPS", "PFPS", "HFPS", "HFPS", "HFPS", None),
    )
    assert agreement_by_cycle(cycles, labels, 0.05).matching == 3
    assert agreement_by_cycle(cycles, labels, 0.02).matching == 2


def test_the_next_label_ends_a_cycle_unless_some_are_skipped(tmp_path):
    path = tmp_path / "labels.csv"
    path.write_text(
        "Recording;Side;start_s\na\\b.csv;L;2,1\na\\b.csv;L;1\na\\b.csv;L;3,1\na\\b.csv;L;9\n"
    )
    labels = read_labels(path)["a/b.csv", "left"]
    np.testing.assert_allclose(labels.duration_s, [1.1, 1, np.nan, np.nan])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("recording,side,class\na,left,HFPS", "needs the column"),
        ("recording,side,start_s\na,up,1", "left or right"),
        ("recording,side,start_s,class\na,left,1,normal", "letters from"),
        ("recording,side,start_s\na,left,1\na,left,1", "twice"),
        ("recording,side,class,n_cycles\na,left,HFPS,1.5", "whole number"),
    ],
)
def test_bad_labels_are_explained(tmp_path, text, message):
    (tmp_path / "labels.csv").write_text(text)
    with pytest.raises(UsageError, match=message):
        read_labels(tmp_path / "labels.csv")
