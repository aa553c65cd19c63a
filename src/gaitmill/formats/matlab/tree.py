"""A MAT-file's variables as plain Python, the same for v5 to v7 and for v7.3."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from gaitmill.errors import RecordingError
from gaitmill.formats import guards
from gaitmill.formats.limits import Limits
from gaitmill.formats.matlab.sizes import HEADER_BYTES, check_sizes, n_channels

_READABLE = re.compile(r"double|single|logical|u?int\d+|char|cell|struct|")
_MAX_DEPTH = 32
_MAX_NODES = 200_000


@dataclass(frozen=True)
class Object:
    """A table, timetable, string or other instance of a class. Only MATLAB can read it."""


# A struct, a cell or struct array, text, numbers in MATLAB's shape, an object, or nothing of use.
Node: TypeAlias = "dict[str, Node] | list[Node] | str | NDArray[Any] | Object | None"


def read_variables(path: Path, limits: Limits) -> dict[str, Node]:
    with guards.library_errors():
        with path.open("rb") as file:
            mark = file.read(HEADER_BYTES)[124:]
        if mark in (b"\x00\x02IM", b"\x02\x00MI"):
            return _read_hdf5(path, limits)
        if mark in (b"\x00\x01IM", b"\x01\x00MI"):
            check_sizes(path, "<" if mark.endswith(b"IM") else ">", limits)
            return _read_v5(path)
    raise RecordingError(
        "It has no MAT-file header: it is cut off, or was saved as text or version 4. Save it"
        " again with save(..., '-v7')."
    )


def _read_v5(path: Path) -> dict[str, Node]:
    from scipy.io import loadmat

    with path.open("rb") as file:
        variables = loadmat(file)
    return {name: _from_scipy(value) for name, value in variables.items() if name[:2] != "__"}


def _from_scipy(value: Any) -> Node:
    from scipy.io.matlab import MatlabFunction, MatlabObject, MatlabOpaque

    if isinstance(value, MatlabOpaque | MatlabObject):
        return Object()
    if isinstance(value, MatlabFunction) or not isinstance(value, np.ndarray) or not value.size:
        return None
    if value.dtype.kind in "biuf":
        return value
    items = value.ravel(order="F")
    if value.dtype.names:
        return _one_or_all([{f: _from_scipy(i[f]) for f in value.dtype.names} for i in items])
    if value.dtype.kind == "U":
        return _one_or_all([str(item).strip() for item in items])
    return [_from_scipy(item) for item in items] if value.dtype.kind == "O" else None


def _one_or_all(items: list[Node]) -> Node:
    return items[0] if len(items) == 1 else items


def _read_hdf5(path: Path, limits: Limits) -> dict[str, Node]:
    import h5py

    with path.open("rb") as stream, h5py.File(stream, "r") as file:
        names: list[str] = []
        file.visit(names.append)
        datasets = (item for item in map(file.get, names) if isinstance(item, h5py.Dataset))
        sizes = [(each.nbytes, each.size or 0, n_channels(each.shape or ())) for each in datasets]
        n_bytes, n_values, widths = zip((0, 0, 0), *sizes, strict=True)
        limits.check_decompressed(sum(n_bytes))
        limits.check_shape(max(widths), sum(n_values))
        return _Hdf5Walk(limits).fields(file, 0)


class _Hdf5Walk:
    """References can lead in circles, or to one large array many times, so all is counted."""

    def __init__(self, limits: Limits) -> None:
        self._limits = limits
        self._n_nodes = self._n_bytes = 0

    def fields(self, group: Any, depth: int) -> dict[str, Node]:
        import h5py

        names = [name for name in group if not name.startswith("#")]
        if not all(isinstance(group.get(name, getlink=True), h5py.HardLink) for name in names):
            raise _outside()
        return {name: self._node(group[name], depth + 1) for name in names}

    def _node(self, item: Any, depth: int) -> Node:
        import h5py

        self._n_nodes += 1
        if depth > _MAX_DEPTH or self._n_nodes > _MAX_NODES:
            raise RecordingError(
                "Its structs and cells are too many or too deep. Save the signals on their own."
            )
        kind = item.attrs.get("MATLAB_class", "")
        kind = kind.decode() if isinstance(kind, bytes) else kind
        if "MATLAB_empty" in item.attrs or "MATLAB_sparse" in item.attrs:
            return None
        if not _READABLE.fullmatch(kind):
            return None if kind == "function_handle" else Object()
        if isinstance(item, h5py.Group):
            return self._struct(item, depth)
        if item.external or item.is_virtual:
            raise _outside()
        self._n_bytes += item.nbytes
        self._limits.check_decompressed(self._n_bytes)
        values = np.asarray(item[()])
        if h5py.check_ref_dtype(item.dtype):
            return [self._node(item.file[reference], depth + 1) for reference in values.ravel()]
        values = np.atleast_2d(values).T  # MATLAB stores columns first
        if kind == "char":
            rows = values.reshape(len(values), -1).astype("<u2")
            return _one_or_all([r.tobytes().decode("utf-16-le", "replace").strip() for r in rows])
        return values if values.dtype.kind in "biuf" else None

    def _struct(self, group: Any, depth: int) -> Node:
        """A struct array is stored field by field, each a list of references with no class."""
        fields = self.fields(group, depth)
        columns = [
            value
            for name, value in fields.items()
            if isinstance(value, list) and "MATLAB_class" not in group[name].attrs
        ]
        if not columns or len(columns) < len(fields):
            return fields
        return [dict(zip(fields, row, strict=True)) for row in zip(*columns, strict=True)]


def _outside() -> RecordingError:
    return RecordingError(
        "It links to data elsewhere, which is not followed. Load it in MATLAB and save it again."
    )
