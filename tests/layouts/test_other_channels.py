import pickle

import numpy as np
import pytest

from gaitmill.layouts import read as reading
from gaitmill.layouts.read import load, read_file
from support.binary import write_edf, write_mat, write_wfdb
from support.text import columns_text, force, read

T = np.arange(1000) / 100


def test_a_table_gives_its_other_numbers_on_the_roles_clock(tmp_path):
    kept = np.delete(np.arange(1000), np.s_[300:320])
    slow = np.where(np.arange(1000) % 10, np.nan, T)
    columns = {"time_s": T + 50, "frame": T * 100, "SampleTimeFine": T * 1e6, "empty": T * np.nan}
    columns |= {"left_contact": force(T), "EMG (mV)": np.sin(T), "slow": slow}
    lines = columns_text(**{name: each[kept] for name, each in columns.items()}).splitlines()
    text = "\n".join([lines[0] + ",note", *(line + ",walk" for line in lines[1:])])
    channels = read(tmp_path, text).channels
    assert {name: (each.rate_hz, each.start_s) for name, each in channels.items()} == {
        "EMG (mV)": (100, 0),
        "slow": (10, 0),
    }
    emg = channels["EMG (mV)"].values
    np.testing.assert_allclose(emg[kept], np.sin(T[kept]), atol=1e-9)
    assert np.isnan(emg[300:320]).all()


def test_a_column_that_no_role_reads_does_not_move_the_clock(tmp_path):
    rows = np.sort(np.append(np.arange(1000), np.arange(5, 1000, 4)))  # a quarter come twice
    text = columns_text(time_s=T[rows], left_contact=force(T[rows]), noise=np.sin(range(len(rows))))
    recording = read(tmp_path, text)
    np.testing.assert_array_equal(recording.channels["noise"].time_s, T)
    np.testing.assert_array_equal(recording.legs["left"]["contact"].time_s, T)


def test_the_file_is_read_again_only_on_use_and_only_once(tmp_path, monkeypatch):
    opened, open_file = [], reading._open
    monkeypatch.setattr(reading, "_open", lambda *a: opened.append(a) or open_file(*a))
    recording = read(tmp_path, columns_text(time_s=T, left_contact=force(T), a=T, b=-T))
    copy = pickle.loads(pickle.dumps(recording))
    assert len(opened) == 1
    assert (copy.channels["a"].values[100], copy.channels["b"].values[100]) == (1, -1)
    assert len(opened) == 2


def test_each_takes_the_time_before_it(tmp_path):
    text = columns_text(t1=T + 2, f=force(T), a=T, t2=T / 2 + 3, g=force(T / 2), b=T)
    layout = """
    left: {contact: {channel: f, time: {channel: t1, unit: s}}}
    right: {contact: {channel: g, time: {channel: t2, unit: s}}}
    """
    channels = read(tmp_path, text, layout=layout).channels
    assert [(each.rate_hz, each.start_s) for each in channels.values()] == [(100, 0), (200, 1)]


def test_namesakes_in_two_files_are_told_apart(tmp_path):
    layout = "files: '{side}.csv'\ntime: {channel: t, unit: s}\none_leg: {contact: f}"
    (tmp_path / "L.csv").write_text(columns_text(t=T + 7.5, f=force(T), heat=T, only=T))
    channels = read(tmp_path, columns_text(t=T + 7, f=force(T), heat=-T), "R.csv", layout).channels
    assert {name: (each.start_s, each.values[100]) for name, each in channels.items()} == {
        "heat (left)": (0.5, 1),
        "only": (0.5, 1),
        "heat (right)": (0, -1),
    }


def test_sensors_that_share_the_rows_are_told_apart(tmp_path):
    t, sole = T.repeat(2), np.tile([1, 2], 1000)
    layout = (
        "time: {channel: t, unit: s}\none_leg: {contact: f}\nside: {channel: s, left: 1, right: 2}"
    )
    text = columns_text(t=t, s=sole, f=force(t + sole / 2), heat=30 + sole)
    channels = read(tmp_path, text, layout=layout).channels
    assert {name: (each.rate_hz, *set(each.values)) for name, each in channels.items()} == {
        "heat (1)": (100, 31),
        "heat (2)": (100, 32),
    }


WRITERS = {
    "a.hea": lambda path, signals: write_wfdb(path, signals, 100, ["N", "mV"]),
    "a.edf": lambda path, signals: write_edf(path, signals, 100),
    "a.mat": lambda path, signals: write_mat(path, signals | {"time_s": T, "gains": T[:200]}, "6"),
}


@pytest.mark.parametrize("name", WRITERS)
def test_binary_formats(tmp_path, name):
    WRITERS[name](tmp_path / name, {"left_contact": force(T), "soleus": np.sin(T)})
    [(found, signal)] = load(tmp_path / name).channels.items()
    assert (found, signal.rate_hz) == ("soleus", 100)
    np.testing.assert_allclose(signal.values, np.sin(T), atol=0.01)


def test_a_real_c3d_gives_its_emg_and_its_other_markers(data):
    path = min((data / "c3d-plug-in-gait").glob("*.c3d"))
    channels = load(path).channels
    stored = {each.name: each.values for each in read_file(path).channels}
    emg, point = channels["Voltage.R_EMG14"], channels["PELO"]
    assert (emg.rate_hz, point.rate_hz, point.values.shape[1]) == (2400, 100, 3)
    assert emg.end_s == pytest.approx(point.end_s)
    np.testing.assert_array_equal(emg.values, stored["Voltage.R_EMG14"])
    assert "LHEE" in stored and "LHEE" not in channels
