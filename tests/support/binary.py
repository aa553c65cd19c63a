"""Writers of WFDB, EDF, MATLAB and ROS files for tests."""

import edfio
import h5py
import numpy as np
import scipy.io
import wfdb


def write_wfdb(path, columns, rate_hz, units=None, fmt="16"):
    wfdb.wrsamp(
        path.stem,
        rate_hz,
        units or ["NU"] * len(columns),
        list(columns),
        p_signal=np.column_stack(list(columns.values())),
        fmt=[fmt] * len(columns),
        write_dir=str(path.parent),
    )
    return path


def write_edf(path, columns, rate_hz, **options):
    """Of whole seconds only, as a data record lasts one."""
    file, signal = (
        (edfio.Bdf, edfio.BdfSignal) if path.suffix == ".bdf" else (edfio.Edf, edfio.EdfSignal)
    )
    signals = [signal(values, rate_hz, label=name[:16]) for name, values in columns.items()]
    file(signals, **options).write(path)
    return path


def write_mat(path, variables, version="7"):
    """Dicts are structs, lists of dicts are struct arrays, and other lists are cell arrays."""
    if version != "7.3":
        scipy.io.savemat(path, _for_scipy(variables), do_compression=version == "7")
        return path
    with h5py.File(path, "w", userblock_size=512) as file:
        file.create_group("#refs#")
        for name, value in variables.items():
            _store(file, name, value)
    with path.open("r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(116) + bytes(8) + b"\x00\x02IM")
    return path


def _for_scipy(value):
    if isinstance(value, dict):
        return {name: _for_scipy(item) for name, item in value.items()}
    if isinstance(value, list) and isinstance(value[0], dict):
        return np.array([tuple(item.values()) for item in value], [(key, "O") for key in value[0]])
    return np.array(value, dtype=object) if isinstance(value, list) else value


def _store(group, name, value):
    def references(parent, key, items):
        store = group.file["#refs#"]
        stored = [[_store(store, str(len(store)), item).ref] for item in items]
        return parent.create_dataset(key, data=stored, dtype=h5py.ref_dtype)

    if isinstance(value, dict):
        item, kind = group.create_group(name), "struct"
        for key, field in value.items():
            _store(item, key, field)
    elif isinstance(value, list) and isinstance(value[0], dict):
        item, kind = group.create_group(name), "struct"
        for key in value[0]:
            references(item, key, [element[key] for element in value])
    elif isinstance(value, list):
        item, kind = references(group, name, value), "cell"
    elif isinstance(value, str):
        item, kind = group.create_dataset(name, data=[[ord(c)] for c in value], dtype="u2"), "char"
    else:
        item, kind = group.create_dataset(name, data=np.atleast_2d(value).T), "double"
    item.attrs["MATLAB_class"] = np.bytes_(kind)
    return item


def write_bag(path, messages, compressed=False, each=bytes):
    """Each message is (topic, received_s, stamp_s, {joint: position})."""
    from rosbags import rosbag1, rosbag2
    from rosbags.typesys import Stores, get_typestore

    ros1, kind = path.suffix == ".bag", "sensor_msgs/msg/JointState"
    store = get_typestore(Stores.ROS1_NOETIC if ros1 else Stores.ROS2_HUMBLE)
    folder = path.with_name(f"{path.name}-parts")
    if ros1:
        writer = rosbag1.Writer(path)
        if compressed:
            writer.set_compression(writer.CompressionFormat.BZ2)
    else:
        plugin = rosbag2.StoragePlugin["MCAP" if path.suffix == ".mcap" else "SQLITE3"]
        writer = rosbag2.Writer(folder, version=9, storage_plugin=plugin)
    with writer:
        topics = {
            topic: writer.add_connection(topic, kind, typestore=store)
            for topic in dict.fromkeys(message[0] for message in messages)
        }
        for topic, received_s, stamp_s, joints in messages:
            stamp = store.types["builtin_interfaces/msg/Time"](*divmod(round(stamp_s * 1e9), 10**9))
            header = store.types["std_msgs/msg/Header"](*([0] if ros1 else []), stamp, "")
            positions, none = np.array(list(joints.values()), float), np.empty(0)
            message = store.types[kind](header, list(joints), positions, none, none)
            content = (store.serialize_ros1 if ros1 else store.serialize_cdr)(message, kind)
            writer.write(topics[topic], round(received_s * 1e9), each(content))
    if not ros1:
        next(folder.glob(f"*{path.suffix}")).rename(path)
        (folder / "metadata.yaml").unlink()
        folder.rmdir()
    return path


def by_name(raw):
    return {channel.name: channel for channel in raw.channels}
