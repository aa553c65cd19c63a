import h5py
import numpy as np
import pytest
from numpy.testing import assert_array_equal
from scipy.io import savemat
from scipy.io.matlab import MatlabObject

from gaitmill.errors import NotARecordingError, RecordingError
from gaitmill.formats.limits import Limits
from gaitmill.formats.matlab.file import read
from gaitmill.formats.matlab.sizes import check_sizes
from gaitmill.layouts.read import load
from support.binary import write_mat

X = np.sin(np.arange(200.0))
XY = np.c_[X, -X]
LONG = np.tile(X, 10)

CASES = {
    "vectors": ({"b": X[:, None], "a": X, "Fs": 100, "note": "Jane"}, {"a": 100, "b": 100}),
    "no rate": ({"a": X, "speed": 1.2}, {"a": None}),
    "a wrapper": ({"Jane": {"left_heel": X}, "rate_hz": 50}, {"left_heel": 50}),
    "one leg": ({"walk": {"left": {"heel": X}}}, {"left.heel": None}),
    "nested rates": (
        {"fs": 100, "knee": X, "emg": {"sampleRate": 1000, "ta": LONG}},
        {"emg.ta": 1000, "knee": 100},
    ),
    "own rates": ({"fs": 100, "a": X, "emg": LONG, "emg_fs": 1000}, {"a": 100, "emg": 1000}),
    "events beside": ({"fs": 100, "a": LONG, "hits": np.arange(60.0)}, {"a": 100, "hits": 100}),
    "a matrix": ({"m": XY}, {"1": None, "2": None}),
    "rows with names": ({"m": XY.T, "labels": ["p", "q"], "fs": 9}, {"p": 9, "q": 9}),
    "names of people": ({"m": XY, "patient_names": ["Jane", "John"]}, {"1": None, "2": None}),
    "two matrices": (
        {"left": XY, "right": XY, "channels": ["p", "q"]},
        dict.fromkeys(["left.p", "left.q", "right.p", "right.q"]),
    ),
    "a struct array": ({"t": [{"a": X, "fs": 1}, {"a": -X, "fs": 2}]}, {"1.a": 1, "2.a": 2}),
}


@pytest.mark.parametrize("version", ["6", "7", "7.3"])
@pytest.mark.parametrize("case", CASES)
def test_names_and_rates(tmp_path, case, version):
    variables, rates = CASES[case]
    raw = read(write_mat(tmp_path / "a.mat", variables, version), Limits())
    assert {channel.name: channel.rate_hz for channel in raw.channels} == rates
    assert_array_equal(raw.channels[0].values[:200], X)
    assert raw.named == ("1" not in rates)
    assert raw.findings == ()


@pytest.mark.parametrize("variables", [{"fs": 100, "emg": LONG}, {"fs": 100, "srate": 200}])
def test_a_doubtful_rate_is_not_used(tmp_path, variables):
    raw = read(write_mat(tmp_path / "a.mat", variables | {"knee": X}), Limits())
    assert {channel.rate_hz for channel in raw.channels} == {None}
    assert [finding.code for finding in raw.findings] == ["matlab_rate_unclear"]


def test_a_file_that_matlab_wrote(data):
    raw = read(data / "gdi/GDI_Calc_Fast_Data.mat", Limits())
    assert (
        sum(c.name.startswith("gait_features.") and len(c.values) == 459 for c in raw.channels)
        == 15
    )


def test_objects_are_named_as_the_cause(tmp_path):
    table = MatlabObject(np.array([(X,)], [("data", "O")]), "table")
    old, new = write_mat(tmp_path / "a.mat", {"T": table}), tmp_path / "b.mat"
    with h5py.File(write_mat(new, {"T": X}, "7.3"), "r+") as file:
        file["T"].attrs["MATLAB_class"] = np.bytes_("table")
    for path in (old, new):
        with pytest.raises(RecordingError, match="table2struct"):
            read(path, Limits())
    raw = read(write_mat(old, {"T": table, "a": X}), Limits())
    assert [finding.code for finding in raw.findings] == ["matlab_objects_skipped"]


def test_settings_are_no_recording(tmp_path):
    with pytest.raises(NotARecordingError):
        read(write_mat(tmp_path / "a.mat", {"mass": 70, "name": "x"}), Limits())


@pytest.mark.parametrize("version", ["7", "7.3"])
def test_limits_and_cut_off_files(tmp_path, version):
    path = write_mat(tmp_path / "a.mat", {"a": np.zeros(200_000)}, version)
    with pytest.raises(RecordingError, match="decompressed_gb"):
        read(path, Limits(decompressed_gb=0.001))
    path.write_bytes(path.read_bytes()[:-9])
    with pytest.raises(RecordingError, match="cut off"):
        read(path, Limits())


@pytest.mark.parametrize("how", ["link", "storage", "circle"])
def test_references_lead_neither_out_of_the_file_nor_in_circles(tmp_path, how):
    other = write_mat(tmp_path / "other.mat", {"a": X}, "7.3")
    with h5py.File(write_mat(tmp_path / "a.mat", {"s": {"a": X}}, "7.3"), "r+") as file:
        if how == "storage":
            file.create_dataset("b", (20,), "f8", external=[(str(other), 0, 160)])
        else:
            file["s/b"] = h5py.ExternalLink(str(other), "a") if how == "link" else file["s"]
    with pytest.raises(RecordingError, match="too deep" if how == "circle" else "not followed"):
        read(tmp_path / "a.mat", Limits())


def test_a_struct_array_with_an_element_for_each_sample(tmp_path):
    table = np.rec.fromarrays([np.arange(200) / 100, 20 * X], names=["t", "left_knee_deg"])
    savemat(tmp_path / "a.mat", {"data": table})
    knee = load(tmp_path / "a.mat").legs["left"]["knee_deg"]
    assert knee.rate_hz == 100
    assert_array_equal(knee.values, 20 * X)


def test_a_variable_past_the_limit_on_channels_is_refused(tmp_path):
    savemat(tmp_path / "a.mat", {f"v{at}": np.arange(20.0) for at in range(4097)})
    with pytest.raises(RecordingError, match=r"4,097 channels.*input\.limits\.channels"):
        read(tmp_path / "a.mat", Limits())


@pytest.mark.parametrize("compressed", [False, True])
def test_arrays_inside_structs_are_counted_before_they_are_read(tmp_path, compressed):
    walk = {"name": "a", "trials": np.array([np.ones((900, 3)), np.ones(301)], object), "fs": 50}
    savemat(tmp_path / "a.mat", {"walk": walk, "more": np.ones(1000)}, do_compression=compressed)
    check_sizes(tmp_path / "a.mat", "<", Limits(million_samples=4002.5e-6))
    with pytest.raises(RecordingError, match=r"0\.004002 million samples"):
        check_sizes(tmp_path / "a.mat", "<", Limits(million_samples=4001e-6))
