"""Stores trees of our dataclasses and NumPy arrays as checksummed bytes.

Not pickle: equal values must give equal bytes, since those are hashed into cache keys, and a
results folder from a colleague must not be able to run code.
"""

import json
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from functools import cache
from importlib import import_module
from pathlib import Path, PurePath
from typing import Any, cast

import numpy as np
import xxhash

from gaitmill.errors import DamagedError

_SCALARS = frozenset({str, int, float, bool, type(None)})
_CHECKSUM = 16
_ALIGNMENT = 8


def dumps(value: Any) -> bytes:
    blob = bytearray()
    header = json.dumps(_encode(value, blob), separators=(",", ":")).encode()
    header += b" " * (-len(header) % _ALIGNMENT)
    body = b"".join((len(header).to_bytes(8, "little"), header, blob))
    return xxhash.xxh3_128_digest(body) + body


def loads(data: bytes) -> Any:
    """The inverse of `dumps`. Arrays are read-only views of `data`."""
    body = memoryview(data)[_CHECKSUM:]
    if xxhash.xxh3_128_digest(body) != data[:_CHECKSUM]:
        raise DamagedError("a cache entry does not match its checksum")
    end = 8 + int.from_bytes(body[:8], "little")
    return _decode(json.loads(bytes(body[8:end])), body[end:])


def digest(value: Any) -> str:
    return dumps(value)[:_CHECKSUM].hex()


def _encode(value: Any, blob: bytearray) -> Any:
    if type(value) in _SCALARS:
        return value
    if isinstance(value, np.ndarray):
        if value.dtype.hasobject:
            raise TypeError("an array of objects cannot be stored")
        return ["array", value.dtype.str, value.shape, _append(blob, value.tobytes())]
    if isinstance(value, (tuple, list)):
        return ["list" if isinstance(value, list) else "tuple", *_encode_all(value, blob)]
    if is_dataclass(value):
        name, names = _describe(cast(Any, type(value)))
        return ["dataclass", name, *[_encode(getattr(value, each), blob) for each in names]]
    if isinstance(value, Mapping):
        return ["dict", _encode_all(list(value), blob), _encode_all(list(value.values()), blob)]
    if isinstance(value, np.generic):
        return value.item()
    if isinstance(value, bytes):
        return ["bytes", _append(blob, value), len(value)]
    if isinstance(value, PurePath):
        return ["path", str(value)]
    raise TypeError(f"{type(value).__name__} cannot be stored")


def _encode_all(values: Any, blob: bytearray) -> Any:
    if set(map(type, values)) <= _SCALARS:
        return values
    return [_encode(value, blob) for value in values]


def _append(blob: bytearray, data: bytes) -> int:
    offset = len(blob)
    blob += data
    blob += bytes(-len(blob) % _ALIGNMENT)
    return offset


def _decode(node: Any, blob: memoryview) -> Any:
    if type(node) is not list:
        return node
    kind = node[0]
    if kind == "array":
        return np.ndarray(node[2], np.dtype(node[1]).str, blob, node[3])
    if kind == "tuple":
        return tuple(_decode_all(node[1:], blob))
    if kind == "list":
        return _decode_all(node[1:], blob)
    if kind == "dataclass":
        cls, names = _find(node[1])
        value: Any = object.__new__(cls)
        for name, item in zip(names, _decode_all(node[2:], blob), strict=True):
            object.__setattr__(value, name, item)
        return value
    if kind == "dict":
        return dict(zip(_decode_all(node[1], blob), _decode_all(node[2], blob), strict=True))
    if kind == "bytes":
        return bytes(blob[node[1] : node[1] + node[2]])
    return Path(node[1])


def _decode_all(nodes: list[Any], blob: memoryview) -> list[Any]:
    return [_decode(node, blob) if type(node) is list else node for node in nodes]


@cache
def _describe(cls: Any) -> tuple[str, tuple[str, ...]]:
    return f"{cls.__module__}:{cls.__name__}", tuple(field.name for field in fields(cls))


@cache
def _find(name: str) -> tuple[type, tuple[str, ...]]:
    module, _, attribute = name.partition(":")
    if not module.startswith("gaitmill."):
        raise DamagedError(f"a cache entry names the foreign class {name}")
    cls = getattr(import_module(module), attribute)
    return cls, _describe(cls)[1]
