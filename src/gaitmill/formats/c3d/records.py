"""The records of a C3D file's parameter section, by the specification at c3d.org.

The `c3d` package refuses a parameter that is stored twice, as Vicon's often are, and drops all
that follow one of over 32,767 bytes.
"""

import math
import struct
from typing import NamedTuple

_WORD = 65536


class Parameter(NamedTuple):
    width: int  # bytes an element; -1 for text
    dimensions: tuple[int, ...]
    content: bytes


def read_records(section: bytes, order: str) -> dict[str, Parameter]:
    """By `GROUP:NAME`, in capitals. Of namesakes, the last that holds a value counts."""
    groups: dict[int, str] = {}
    members: list[tuple[int, str, Parameter]] = []
    at = 0
    while at + 2 < len(section):
        name_length, group = struct.unpack_from("bb", section, at)
        link = at + 2 + abs(name_length)  # the length is negative where the record is locked
        if not name_length or not group or link + 2 > len(section):
            break
        name = section[at + 2 : link].decode("ascii", "replace").strip().upper()
        (step,) = struct.unpack_from(f"{order}H", section, link)
        size = 0
        if group < 0:
            groups.setdefault(-group, name)
        elif parameter := _parameter(section, link + 2):
            members.append((group, name, parameter))
            size = len(parameter.content)
        if not step:
            break
        # The step to the next record overflows after a parameter of over 65,535 bytes.
        at = link + step + (size - step + _WORD) // _WORD * _WORD * (size > step)
    records: dict[str, Parameter] = {}
    for group, name, parameter in members:
        key = f"{groups.get(group)}:{name}"
        if parameter.content or key not in records:
            records[key] = parameter
    return records


def _parameter(section: bytes, at: int) -> Parameter | None:
    if at + 2 > len(section):
        return None
    width, n_dimensions = struct.unpack_from("bB", section, at)
    start = at + 2 + n_dimensions
    dimensions = tuple(section[at + 2 : start])
    end = start + abs(width) * math.prod(dimensions)
    return Parameter(width, dimensions, section[start:end]) if end <= len(section) else None
