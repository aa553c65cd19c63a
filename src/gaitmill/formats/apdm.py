"""APDM's HDF5 recordings, as channels with the names of its CSV export."""

from pathlib import Path
from typing import Any

import numpy as np

from gaitmill.errors import NotARecordingError
from gaitmill.formats import guards
from gaitmill.formats.limits import Limits
from gaitmill.formats.raw import Channel, RawFile

_QUANTITIES = {
    "Accelerometer": ("Acceleration", "m/s2"),
    "Gyroscope": ("Angular Velocity", "rad/s"),
}


def read(path: Path, limits: Limits) -> RawFile:
    import h5py

    with guards.library_errors(), path.open("rb") as stream:
        if stream.read(4) != b"\x89HDF":
            raise NotARecordingError("It is not an HDF5 file, as APDM's recordings are.")
        with h5py.File(stream, "r") as file:
            group = _member(file, "Sensors")
            keys = group if isinstance(group, h5py.Group) else ()
            members = [_member(group, key) for key in keys]
            sensors = [
                each
                for each in members
                if isinstance(each, h5py.Group)
                and all(_member(each, name) is not None for name in ("Time", *_QUANTITIES))
            ]
            if not sensors:
                raise NotARecordingError("It is an HDF5 file without APDM's group `Sensors`.")
            n_values = sum(each[name].size for each in sensors for name in ("Time", *_QUANTITIES))
            limits.check_shape(len(sensors) * 3 * len(_QUANTITIES), n_values)
            limits.check_decompressed(n_values * np.dtype(float).itemsize)
            start_us = min(float(each["Time"][0]) for each in sensors)
            return RawFile("apdm", tuple(c for each in sensors for c in _channels(each, start_us)))


def _member(group: Any, name: str) -> Any:
    """None for what is absent, or lies in another file."""
    import h5py

    if not isinstance(group.get(name, getlink=True), h5py.HardLink):
        return None
    item = group[name]
    is_elsewhere = isinstance(item, h5py.Dataset) and (item.external or item.is_virtual)
    return None if is_elsewhere else item


def _channels(sensor: Any, start_us: float) -> list[Channel]:
    settings = _member(sensor, "Configuration")
    label = np.ravel(settings.attrs.get("Label 0", "") if settings is not None else "")[0]
    label = label.decode(errors="replace") if isinstance(label, bytes) else str(label)
    label = label.strip("\0 ") or sensor.name.rpartition("/")[2]
    time_s = (np.ravel(sensor["Time"][()]).astype(float) - start_us) / 1e6
    channels = []
    for stored, (quantity, unit) in _QUANTITIES.items():
        values = np.asarray(sensor[stored][()], dtype=float)
        if values.shape != (len(time_s), 3):
            raise guards.damaged("One of its sensors does not have three values for each time")
        channels += [
            Channel(f"{label}/{quantity}/{axis}", column.copy(), unit=unit, time_s=time_s)
            for axis, column in zip("XYZ", values.T, strict=True)
        ]
    return channels
