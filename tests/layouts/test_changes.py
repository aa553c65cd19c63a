import numpy as np
import pytest

from gaitmill.errors import RecordingError
from support.contact import left_leg, simulated
from support.text import codes, columns_text, read


@pytest.fixture(scope="module")
def walk():
    samples, truth = simulated(classes={"HFPS": 8, "PFPS": 1, "HFPSPS": 1}, rate_hz=1000)
    return {f"left_{role}": values for role, values in samples["left"].items()}, truth["left"]


def logged(columns, rows):
    return columns_text(time_ms=rows, **{name: values[rows] for name, values in columns.items()})


def changes(columns):
    return np.flatnonzero(np.diff([*columns.values()], prepend=-1).any(axis=0))


def test_a_row_for_each_change_gives_the_true_cycles(tmp_path, walk):
    columns, truth = walk
    recording = read(tmp_path, logged(columns, changes(columns)))
    assert codes(recording) == ["states_held"]
    leg = left_leg({role: s.values for role, s in recording.legs["left"].items()}, 1000)[0]
    assert leg.cycles.classes == truth.classes
    assert leg.cycles.start_s == pytest.approx(truth.start_s, abs=0.002)


def test_lost_samples_of_switches_are_not_held(tmp_path, walk):
    rows = np.flatnonzero(np.arange(6000) % 8 > 0)
    rows = 10 * rows[rows % 100 > 20]
    assert codes(read(tmp_path, logged(walk[0], rows))) == ["lost_samples"]


def test_a_log_out_of_order_is_refused(tmp_path, walk):
    rows = changes(walk[0])
    rows[[20, 21]] = rows[[21, 20]]
    with pytest.raises(RecordingError, match="runs backwards at row 22"):
        read(tmp_path, logged(walk[0], rows))
