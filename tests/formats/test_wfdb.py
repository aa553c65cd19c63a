import numpy as np
import pytest
import wfdb
from numpy.testing import assert_allclose, assert_array_equal

from gaitmill.errors import RecordingError
from gaitmill.formats.limits import Limits
from gaitmill.formats.wfdb.record import companions, read
from support.binary import by_name, write_wfdb

NAN = np.nan


def record(folder, header, name="r", **signal_files):
    folder.mkdir(exist_ok=True)
    for stem, samples in signal_files.items():
        np.array(samples, "<i2").tofile(folder / f"{stem}.dat")
    (folder / f"{name}.hea").write_text(header, encoding="utf-8")
    return folder / f"{name}.hea"


def test_als5_has_two_files_and_its_missing_samples(data):
    header = data / "gaitndd/als5.hea"
    raw = read(header, Limits())
    assert companions(header) == ["als5.let", "als5.rit"]
    found = [(c.name, c.rate_hz, len(c.values), np.isnan(c.values).sum()) for c in raw.channels]
    assert found == [("left-foot", 300, 90_000, 0), ("right-foot", 300, 90_000, 26_546)]
    assert raw.channels[0].values[0] == -576 / 3000
    assert not any(channel.fault for channel in raw.channels)
    assert_allclose(raw.channels[1].values, wfdb.rdrecord(header.with_suffix("")).p_signal[:, 1])


def test_rates_gains_offsets_and_units(tmp_path):
    header = record(
        tmp_path,
        "# note\nr 3 1e2/1000(5) 2 10:00:00 01/02/2020\n"
        "a.dat 16x2 1E1(10)/° 16 0 0 0 0 left knee\n"
        "a.dat 16 2/V 16 4 0 0 0 left heel\n"
        "B.DAT 16+2 0 16 0 0 0 0 raw\n",
        a=[10, 20, 6, -32768, 40, 8],
        b=[99, 1, 2],
    )
    raw = read(header, Limits())
    assert [(c.name, c.rate_hz, c.unit) for c in raw.channels] == [
        ("left knee", 200, "°"),
        ("left heel", 100, "V"),
        ("raw", 100, "adu"),
    ]
    assert_array_equal(np.concatenate([c.values for c in raw.channels]), [0, 1, NAN, 3, 1, 2, 1, 2])
    assert companions(header) == ["a.dat", "b.dat"]


@pytest.mark.parametrize("fmt", ["16", "24", "32", "80", "212", "516"])
def test_formats_and_their_cut_off_files(tmp_path, fmt):
    values = np.sin(np.arange(2001) / 9)
    values[7] = NAN
    header = write_wfdb(tmp_path / "r.hea", {"x": values}, 100, fmt=fmt)
    raw = read(header, Limits())
    assert_allclose(raw.channels[0].values, values, atol=0.01)
    assert not any(channel.fault for channel in raw.channels)
    (tmp_path / "r.dat").write_bytes((tmp_path / "r.dat").read_bytes()[:-30])
    with pytest.raises(RecordingError, match="cut off"):
        read(header, Limits())


def test_a_default_rate_and_a_wrong_checksum_are_told(tmp_path):
    raw = read(record(tmp_path, "r 1\na.dat 16 1 16 0 1 7 0 x\n", a=[1, 2, 3]), Limits())
    assert raw.doubted_rate[1].code == "wfdb_default_rate"
    assert raw.channels[0].fault.code == "checksum_mismatch"
    assert np.isnan(raw.channels[0].values).all()
    assert (raw.channels[0].rate_hz, len(raw.channels[0].values)) == (250, 3)


def test_segments_with_a_gap_and_changing_signals(tmp_path):
    line = "{} 16 {} 16 0 0 0 0 {}\n".format
    record(tmp_path, "lay 2 100 0\n~ 0 1 16 0 0 0 0 x\n~ 0 1 16 0 0 0 0 y\n", "lay")
    record(tmp_path, "s1 2 100 2\n" + line("a.dat", 1, "x") + line("a.dat", 1, "y"), "s1")
    record(tmp_path, "s2 1 100 2\n" + line("b.dat", 10, "y"), "s2", a=[1, 2, 3, 4], b=[50, 60])
    header = record(tmp_path, "r/4 2 100 5\nlay 0\ns1 2\n~ 1\ns2 2\n")
    channels = by_name(read(header, Limits()))
    assert_array_equal(channels["x"].values, [1, 3, NAN, NAN, NAN])
    assert_array_equal(channels["y"].values, [2, 4, NAN, 5, 6])
    assert companions(header) == ["lay.hea", "s1.hea", "a.dat", "s2.hea", "b.dat"]


@pytest.mark.parametrize("folder", ["walks [1]", "a*", "x::y", "é {0} $#?"])
def test_any_folder_and_header_name(tmp_path, folder):
    record(tmp_path / "ab", "r 1 100 1\na.dat 16 1\n", "my walk", a=[99])
    header = record(tmp_path / folder, "r 1 100 1\na.dat 16 1\n", "my walk", a=[5])
    assert read(header, Limits()).channels[0].values.tolist() == [5]


@pytest.mark.parametrize("name", ["../a", "..\\a", "{root}/a", "file://{root}/a", "C:a"])
@pytest.mark.parametrize("form", ["r 1 100 1\n{}.dat 16 1\n", "r/1 1 100 1\n{} 1\n"])
def test_nothing_outside_the_header_s_folder_is_followed(tmp_path, form, name):
    record(tmp_path, "a 1 100 1\na.dat 16 1\n", "a", a=[1])
    header = record(tmp_path / "archive", form.format(name.format(root=tmp_path)))
    assert companions(header) == []
    with pytest.raises(RecordingError, match="outside its own folder"):
        read(header, Limits())


@pytest.mark.parametrize(
    ("header", "message"),
    [
        ("", "no record line"),
        ("# Jane Doe\n", "no record line"),
        ("Jane Doe\n", "Line 1 of its header"),
        ("r 1 0 2\na.dat 16\n", "rate of 0 Hz"),
        ("r 1 100,5 2\na.dat 16\n", "Line 1 of its header"),
        ("r 2 100 2\na.dat 16\n", "as many signals as it declares"),
        ("r 1 100 2\nJane.dat 16\n", "signal file is missing"),
        ("r 1 100 3\na.dat 16\n", "cut off 2 bytes before"),
        ("r 1 100 2\na.dat 17\n", "no signal format 17"),
        ("r 1 100 999999999999\na.dat 16\n", "input.limits.million_samples"),
        ("r/1 1 100 2\nr 2\n", "segments does not fit"),
    ],
)
def test_bad_headers(tmp_path, header, message):
    with pytest.raises(RecordingError, match=message) as raised:
        read(record(tmp_path, header, a=[1, 2]), Limits())
    assert "Jane" not in str(raised.value)


@pytest.mark.parametrize("skew", [0, 2])
def test_format_61_is_format_16_with_its_bytes_swapped(tmp_path, skew):
    samples = np.array([1, 128, -300, 32767, -32768, 7, 256, 128])
    found = []
    for fmt, order in (("16", "<i2"), ("61", ">i2")):
        lines = f"r 2 100 4\na.dat {fmt} 10 16 0 0 0 0 x\na.dat {fmt}:{skew} 10 16 0 0 0 0 y\n"
        header = record(tmp_path / fmt, lines)
        samples.astype(order).tofile(header.with_name("a.dat"))
        found.append([channel.values for channel in read(header, Limits()).channels])
    assert_array_equal(found[0], found[1])
    assert_array_equal(found[1][0], [0.1, -30, NAN, 25.6])
