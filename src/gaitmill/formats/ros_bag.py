"""Joint states from a ROS 1 bag (.bag) or from one file of a ROS 2 bag (.db3, .mcap, .zstd)."""

from array import array
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from importlib.util import find_spec
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa

from gaitmill.errors import NotARecordingError, RecordingError
from gaitmill.formats import guards
from gaitmill.formats.limits import Limits
from gaitmill.formats.raw import Channel, RawFile
from gaitmill.signals import Finding

_JOINT_STATE = "sensor_msgs/msg/JointState"
_SUFFIXES = {b"#ROSBAG": ".bag", b"SQLite ": ".db3", b"\x89MCAP0\r": ".mcap"}
_ZSTD = b"\x28\xb5\x2f\xfd"  # ROS 2 compresses either a whole file or each message with it
_BLOCK_BYTES = 1 << 16
_FIX = "If recording was interrupted, repair it with `rosbag reindex` (ROS 1) or `mcap recover`."
_MOST_PER_STAMP = 10  # messages; a clock that repeats itself more is no use for timing


@dataclass
class _Joint:
    position: "array[float]" = field(default_factory=lambda: array("d"))
    stamped_ns: "array[int]" = field(default_factory=lambda: array("q"))
    received_ns: "array[int]" = field(default_factory=lambda: array("q"))


def read(path: Path, limits: Limits) -> RawFile:
    if find_spec("rosbags") is None:
        raise RecordingError(
            "Reading a ROS bag needs an optional extra. Run `pip install 'gaitmill[ros]'`."
        )
    with guards.library_errors(_FIX), _plain_bag(path, limits) as bag:
        joints = _read_joints(bag, limits)
    if not joints:
        raise NotARecordingError(
            "It is a ROS bag with no positions in sensor_msgs/JointState messages."
        )

    stamped = all(_advances(joint.stamped_ns) for joint in joints.values())
    clocks = [np.array(j.stamped_ns if stamped else j.received_ns) for j in joints.values()]
    first_ns = min(clock.min() for clock in clocks)
    n_topics = Counter(name for _, name in joints)
    channels = []
    for ((topic, name), joint), clock in zip(joints.items(), clocks, strict=True):
        order = np.argsort(clock, kind="stable")  # messages can overtake each other
        channels.append(
            Channel(
                name if n_topics[name] == 1 else f"{topic}/{name}",
                np.array(joint.position)[order],
                unit="rad",
                time_s=(clock[order] - first_ns) / 1e9,
            )
        )
    return RawFile("ros", tuple(channels), findings=() if stamped else (Finding("ros_unstamped"),))


@contextmanager
def _plain_bag(path: Path, limits: Limits) -> Iterator[Path]:
    """Decompressed, and with the suffix that its content calls for."""
    with path.open("rb") as file:
        is_compressed = file.read(len(_ZSTD)) == _ZSTD
        file.seek(0)
        blocks = _decompressed(file, limits) if is_compressed else iter([file.read(7)])
        start = next(blocks, b"")
        if (suffix := _SUFFIXES.get(start[:7])) is None:
            if is_compressed:
                raise NotARecordingError("It is compressed with zstd, and is no ROS bag.")
            raise guards.damaged("It does not start as a ROS bag does")
        name = f"bag{suffix}"
        with guards.under_plain_names({} if is_compressed else {name: path}) as folder:
            if is_compressed:
                with (folder / name).open("wb") as copy:
                    copy.writelines(chain([start], blocks))
            yield folder / name


def _decompressed(source: Any, limits: Limits, n_before: int = 0) -> Iterator[bytes]:
    stream, n_bytes = pa.CompressedInputStream(source, "zstd"), n_before
    while block := stream.read(_BLOCK_BYTES):
        limits.check_decompressed(n_bytes := n_bytes + len(block))
        yield block


def _advances(stamps_ns: "array[int]") -> bool:
    """A simulation's clock starts at 0; a publisher that does not stamp stays there."""
    return len(np.unique(stamps_ns)) > len(stamps_ns) / _MOST_PER_STAMP and stamps_ns.count(0) <= 1


def _read_joints(path: Path, limits: Limits) -> dict[tuple[str, str], _Joint]:
    from rosbags import rosbag1, rosbag2
    from rosbags.typesys import Stores, get_typestore

    # The library compiles message definitions to code, so it gets its own and never the bag's.
    is_ros1 = path.suffix == ".bag"
    types = get_typestore(Stores.ROS1_NOETIC if is_ros1 else Stores.ROS2_HUMBLE)
    decode: Callable[..., Any] = types.deserialize_ros1 if is_ros1 else types.deserialize_cdr
    joints: dict[tuple[str, str], _Joint] = {}
    reader: Any = rosbag1.Reader(path) if is_ros1 else rosbag2.Reader(path)
    with reader:
        limits.check_decompressed(sum(_chunk_sizes(reader, is_ros1)))
        connections = [each for each in reader.connections if each.msgtype == _JOINT_STATE]
        if not connections:
            return {}
        n_unseen = {each.id: each.msgcount for each in connections}
        n_declared = sum(n_unseen.values())
        limits.check_shape(0, n_declared)
        n_messages = n_samples = n_foreseen = n_bytes = 0
        for connection, received_ns, content in reader.messages(connections):
            if content[: len(_ZSTD)] == _ZSTD:
                content = b"".join(_decompressed(pa.BufferReader(content), limits, n_bytes))
                n_bytes += len(content)
            message = decode(content, _JOINT_STATE)
            n_messages += 1
            if len(message.position) == 0:  # velocities or efforts only
                continue
            n_samples += len(message.position)
            # The bag declares its messages, and the first of a topic shows how long they are.
            n_foreseen += n_unseen.pop(connection.id, 0) * len(message.position)
            limits.check_shape(max(len(joints), len(message.position)), max(n_samples, n_foreseen))
            stamped_ns = message.header.stamp.sec * 10**9 + message.header.stamp.nanosec
            # Publishers may list their joints in any order, and only some of them.
            for name, position in zip(message.name, message.position.tolist(), strict=True):
                key = (connection.topic, name)
                joint = joints.get(key) or joints.setdefault(key, _Joint())
                joint.position.append(position)
                joint.stamped_ns.append(stamped_ns)
                joint.received_ns.append(received_ns)
    if n_messages < n_declared:
        raise guards.damaged("It lacks {n:,} of its joint states", n=n_declared - n_messages)
    return dict(sorted(joints.items()))


def _chunk_sizes(reader: Any, is_ros1: bool) -> Iterable[int]:
    """What each chunk declares that it decompresses to. SQLite has no chunks."""
    from rosbags.rosbag1.reader import Header

    if not is_ros1:
        yield from (chunk.uncompressed_size for chunk in getattr(reader.storage, "chunks", ()))
        return
    for position in reader.chunks:
        reader.bio.seek(position)
        yield Header.read(reader.bio).get_uint32("size")
