from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gaitmill.errors import DamagedError
from gaitmill.signals import Finding, Signal
from gaitmill.store import codec

scalars = st.none() | st.booleans() | st.integers() | st.floats(allow_nan=False) | st.text()
trees = st.recursive(
    scalars | st.binary(),
    lambda inner: st.lists(inner) | st.lists(inner).map(tuple) | st.dictionaries(scalars, inner),
)


@given(trees)
def test_plain_values_come_back_with_their_types(tree):
    assert repr(codec.loads(codec.dumps(tree))) == repr(tree)


def test_dataclasses_and_arrays_come_back():
    values = np.arange(12.0).reshape(3, 4).T
    stored = {("left", 1): [np.int8([1]), Signal(values, 100.0), Finding("a", {"b": 1}), Path("x")]}
    _, signal, finding, path = codec.loads(codec.dumps(stored))["left", 1]
    assert np.array_equal(signal.values, values) and signal.values.flags.aligned
    assert (signal.rate_hz, finding, path) == (100.0, Finding("a", {"b": 1}), Path("x"))


@given(st.data())
def test_any_damage_is_noticed(data):
    stored = bytearray(codec.dumps(Signal(np.arange(5.0), 100.0)))
    at = data.draw(st.integers(0, len(stored) - 1))
    if data.draw(st.booleans()):
        stored[at] ^= data.draw(st.integers(1, 255))
    else:
        del stored[at:]
    with pytest.raises(DamagedError):
        codec.loads(bytes(stored))


def test_only_our_own_classes_are_built():
    from dataclasses import make_dataclass

    with pytest.raises(DamagedError, match="foreign"):
        codec.loads(codec.dumps(make_dataclass("Theirs", ["x"])(1)))
