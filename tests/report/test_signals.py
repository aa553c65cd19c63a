"""The room that raw signals take in the report."""

import json
from base64 import b64decode

import numpy as np
import pyarrow as pa
import pytest

from gaitmill.analyses.core.traces import compact_traces
from gaitmill.report.params import ReportParams
from gaitmill.report.signals import write_signals
from gaitmill.simulate.spec import WalkSpec
from gaitmill.simulate.walk import simulate_walk

TRACES = compact_traces(simulate_walk(WalkSpec(duration_s=120, signal="force")).recording, {})


def cycles_of(name, durations_s):
    return pa.table(
        {
            "recording": [name] * len(durations_s),
            "start_s": np.cumsum(durations_s) - durations_s,
            "duration_s": durations_s,
            "class": ["HFPS"] * len(durations_s),
            "excluded": pa.nulls(len(durations_s), pa.string()),
        }
    )


def read(path):
    return dict(json.loads(path.read_text().removeprefix("received(").removesuffix(");\n")))


def test_with_little_room_the_start_the_middle_and_the_oddest_stride_are_held(tmp_path):
    durations_s = np.ones(118)
    durations_s[90] = 2.0
    room = 2300 * len(TRACES)  # for seven stretches of 2 s
    cycles = pa.concat_tables([cycles_of("other", np.ones(5)), cycles_of("walk", durations_s)])
    write_signals([("walk", TRACES)], cycles, room, tmp_path)
    for trace in read(tmp_path / "signals-0.js")["walk"]:
        blocks = np.frombuffer(b64decode(trace["blocks"]["data"]), "<i4")
        assert (2 * blocks).tolist() == [0, 2, 60, 62, 88, 90, 92]


@pytest.mark.parametrize("n_recordings", [1, 33, 3000, 4096, 10_000, 32_768])
def test_all_signals_together_fit_their_room(tmp_path, n_recordings):
    params = ReportParams()
    room = params.signal_bytes(n_recordings)
    write_signals([("walk", TRACES)], cycles_of("walk", np.ones(118)), room, tmp_path)
    size = (tmp_path / "signals-0.js").stat().st_size
    assert 0 < size * n_recordings <= params.signals_mb * 1e6
