import numpy as np
import pytest

from gaitmill.methods.cycles.hips.types import Steps
from gaitmill.methods.hip.agreement import Labels, compare, labels_from_feet, table_2

# Cycles of 2 s at 0, 2, 4 and 8 s.
FOUND = np.array([[0], [2], [4], [8]]) + np.linspace(0, 2, 8)


def test_errors_misses_extras_and_verdicts_are_counted():
    labels = Labels(
        np.zeros(4, int), np.array([0.02, 3.91, 6.0, 8.11]), np.array([1, 0, 1, np.nan])
    )
    agreement = compare(FOUND, np.array([True, True, True, False]), labels)
    assert (agreement.n_labelled, agreement.n_found, agreement.n_extra) == (4, 3, 1)
    assert agreement.errors_pct["LR"] == pytest.approx([-1, 4.5, -5.5])
    assert agreement.same_verdict.tolist() == [True, False]
    rows = table_2(agreement)
    assert [row[1] for row in rows] == ["33.3", "33.3", "66.7", "100.0", "-1.0", "3"]
    assert rows[0][2] == "–"


def test_a_leg_with_no_cycles_misses_every_label():
    labels = Labels(np.array([4, 4]), np.array([1.0, 2.0]), np.ones(2))
    agreement = compare(np.array([]), np.array([], bool), labels)
    assert (agreement.n_labelled, agreement.n_found, len(agreement.same_verdict)) == (2, 0, 0)


def test_the_feet_label_only_their_whole_strides():
    other = Steps(np.array([0.5, 1.5, 2.5, 5.5]), np.array([1.1, 5.1, 6.1]))
    labels = labels_from_feet(np.array([1, 5.0]), np.array([2, 6.0]), np.array([1.6, 5.6]), other)
    assert labels.subphase.tolist() == [0, 0, 1, 1, 3, 3, 4, 4]
    assert labels.start_s.tolist() == [1, 5, 1.1, 5.1, 1.5, 5.5, 1.6, 5.6]
