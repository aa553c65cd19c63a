import numpy as np
import pyarrow as pa
import pytest
from numpy.testing import assert_allclose

from gaitmill.errors import NotARecordingError, RecordingError
from gaitmill.formats import ros_bag
from gaitmill.formats.limits import Limits
from gaitmill.layouts.read import read_file
from gaitmill.layouts.sources import find_sources
from support.binary import by_name, write_bag

pytest.importorskip("rosbags")
EPOCH_S = 1_000_000


def states(stamp=lambda at: EPOCH_S + at / 100):
    """Received in bursts, with the joints in changing order."""
    return [
        ("/joints", EPOCH_S + at // 2 / 50, stamp(at), dict([("a", at), ("b", -at)][:: (-1) ** at]))
        for at in range(40)
    ]


@pytest.mark.parametrize("suffix", [".bag", ".db3", ".mcap"])
def test_joints_by_name_on_their_own_stamps_under_any_file_name(tmp_path, suffix):
    path = write_bag(tmp_path / f"a{suffix}", states()).rename(
        tmp_path / f"5%41 #?{suffix.upper()}"
    )
    raw = ros_bag.read(path, Limits())
    assert [(channel.name, channel.unit) for channel in raw.channels] == [
        ("a", "rad"),
        ("b", "rad"),
    ]
    assert_allclose(raw.channels[1].values, -np.arange(40))
    assert_allclose(raw.channels[1].time_s, np.arange(40) / 100, atol=1e-8)
    assert raw.findings == ()
    path.write_bytes(path.read_bytes()[: path.stat().st_size * 3 // 4])
    with pytest.raises(RecordingError, match="cut off"):
        ros_bag.read(path, Limits())


def test_without_stamps_the_bag_s_clock_is_used_and_told(tmp_path):
    raw = ros_bag.read(write_bag(tmp_path / "a.bag", states(lambda _: 0)), Limits())
    assert_allclose(raw.channels[0].time_s, np.arange(40) // 2 / 50, atol=1e-8)
    assert [finding.code for finding in raw.findings] == ["ros_unstamped"]


def test_a_joint_on_two_topics_is_two_channels(tmp_path):
    wanted = [("/target", *message[1:3], {"a": 9}) for message in states()]
    raw = ros_bag.read(write_bag(tmp_path / "a.bag", states() + wanted), Limits())
    assert list(by_name(raw)) == ["/joints/a", "b", "/target/a"]


def test_a_bag_of_other_things_is_no_recording(tmp_path):
    with pytest.raises(NotARecordingError):
        ros_bag.read(write_bag(tmp_path / "a.bag", []), Limits())


@pytest.mark.parametrize("suffix", [".bag", ".mcap"])
def test_chunks_are_measured_before_they_are_opened(tmp_path, suffix):
    path = write_bag(tmp_path / f"a{suffix}", states(), compressed=True)
    with pytest.raises(RecordingError, match="decompressed_gb"):
        ros_bag.read(path, Limits(decompressed_gb=1e-6))


@pytest.mark.parametrize("suffix", [".db3", ".mcap"])
@pytest.mark.parametrize("by", ["file", "message"])
def test_a_compressed_ros_2_bag(tmp_path, suffix, by):
    def compressed(content):
        return pa.compress(bytes(content), "zstd", asbytes=True)

    path = write_bag(
        tmp_path / f"a{suffix}", states(), each=compressed if by == "message" else bytes
    )
    if by == "file":
        path = path.rename(tmp_path / f"a{suffix}.zstd")
        path.write_bytes(compressed(path.read_bytes()))
    assert_allclose(read_file(path).channels[1].values, -np.arange(40))
    with pytest.raises(RecordingError, match="decompressed_gb"):
        ros_bag.read(path, Limits(decompressed_gb=1e-6))
    path.write_bytes(path.read_bytes()[: path.stat().st_size * 3 // 4])
    with pytest.raises(RecordingError, match="cut off"):
        ros_bag.read(path, Limits())


def test_a_bag_beside_its_compressed_copy_counts_once():
    sources, _ = find_sources(["a.db3", "a.db3.zstd", "b.db3.zstd"], (), lambda _: ())
    assert [each.recording for each in sources] == ["a.db3", "b.db3.zstd"]


def test_without_the_extra_the_message_says_what_to_install(tmp_path, monkeypatch):
    monkeypatch.setattr(ros_bag, "find_spec", lambda _: None)
    with pytest.raises(RecordingError, match=r"pip install 'gaitmill\[ros\]'"):
        ros_bag.read(write_bag(tmp_path / "a.bag", states()), Limits())


def test_too_many_samples_are_foreseen_from_the_first_message(tmp_path):
    with pytest.raises(RecordingError, match="8e-05 million samples"):
        ros_bag.read(write_bag(tmp_path / "a.bag", states()), Limits(million_samples=5e-5))
