"""Damaged files give channels or a clear error, and cut-off ones never a shorter walk."""

import shutil

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gaitmill.errors import NotARecordingError, RecordingError
from gaitmill.formats.limits import Limits
from gaitmill.formats.wfdb.record import companions
from gaitmill.pipeline.workers import Worker, WorkerDiedError
from support.binary import write_bag, write_edf, write_mat, write_wfdb

X = np.sin(np.arange(60.0))
COLUMNS = {"left_heel": X, "left_forefoot": -X}
STATES = [("/joints", at + 1, at + 1, {"left_hip": x}) for at, x in enumerate(X)]
# The file to damage: its reader, and how it is made.
FILES = {
    "r.hea": ("wfdb.record", lambda path: write_wfdb(path, COLUMNS, 20)),
    "r.dat": ("wfdb.record", lambda path: write_wfdb(path.with_suffix(".hea"), COLUMNS, 20)),
    "r.edf": ("edf", lambda path: write_edf(path, COLUMNS, 20, annotations=())),
    "r.bdf": ("edf", lambda path: write_edf(path, COLUMNS, 20)),
    "v6.mat": ("matlab.file", lambda path: write_mat(path, {"s": COLUMNS}, "6")),
    "v7.mat": ("matlab.file", lambda path: write_mat(path, {"s": COLUMNS}, "7")),
    "v73.mat": ("matlab.file", lambda path: write_mat(path, {"s": COLUMNS}, "7.3")),
    "r.bag": ("ros_bag", lambda path: write_bag(path, STATES)),
    "r.db3": ("ros_bag", lambda path: write_bag(path, STATES)),
    "r.mcap": ("ros_bag", lambda path: write_bag(path, STATES)),
}
LIMITS = Limits(decompressed_gb=0.01, million_samples=1)
SHARE = st.integers(0, 9999).map(lambda n: n / 10_000)


@pytest.fixture(scope="module")
def worker():
    with Worker() as child:
        yield child


@pytest.fixture(scope="module", params=FILES)
def sample(request, tmp_path_factory, worker):
    """A sound file's bytes, and a function that reads other bytes in their place."""
    module, write = FILES[request.param]
    if module == "ros_bag":
        pytest.importorskip("rosbags")
    damaged = tmp_path_factory.mktemp("damaged") / request.param
    opened = write(damaged)

    def channels(content):
        damaged.write_bytes(content)
        assert isinstance(companions(opened), list)
        try:
            raw = worker.call(f"gaitmill.formats.{module}:read", opened, LIMITS, timeout_s=20)
        except (RecordingError, NotARecordingError) as error:
            assert len(str(error)) > 20 and str(damaged.parent) not in str(error)
            return ()
        except WorkerDiedError:
            assert module == "matlab.file"  # SciPy's and HDF5's own code can abort; ours must not
            return ()
        return raw.channels

    sound = damaged.read_bytes()
    assert len(channels(sound)[0].values) == len(X)
    yield sound, channels
    shutil.rmtree(damaged.parent)


@given(SHARE)
def test_cut_off(sample, share):
    sound, channels = sample
    assert all(len(c.values) == len(X) for c in channels(sound[: int(share * len(sound))]))


@given(st.lists(st.tuples(SHARE, st.binary(min_size=1, max_size=4)), min_size=1, max_size=3))
def test_overwritten(sample, changes):
    sound, channels = sample
    content = bytearray(sound)
    for share, other in changes:
        at = int(share**2 * len(sound))  # more often in the header
        content[at : at + len(other)] = other
    for channel in channels(content):
        assert (channel.values.dtype, channel.values.ndim) == (np.float64, 1)
        assert channel.rate_hz is None or 0 < channel.rate_hz < np.inf
