"""Turns, starts, stops and distances, from the simulator to the tables."""

from collections import Counter

import numpy as np
import pytest

from gaitmill import WalkSpec, simulate_walk
from gaitmill.analyses.core.in_memory import analyse
from gaitmill.layouts.read import load
from gaitmill.simulate.write import write_walk

COURSE = {"duration_s": 45, "turn_every": 10, "standing_s": 3, "stride_length_m": 1.2}


def test_the_truth_has_slow_turns_between_a_start_and_a_stop():
    left = simulate_walk(WalkSpec(**COURSE, stride_cv_pct=0)).truth["left"]
    assert left.contexts[:12] == ("start",) * 2 + ("steady",) * 7 + ("turn",) * 3
    assert left.contexts[-2:] == ("stop",) * 2
    assert left.duration_s[9:12] / 1.1 == pytest.approx([1.15, 1.3, 1.15])
    assert np.diff(left.phases.edges_s)[[0, -1]].min() > 2


@pytest.mark.parametrize("sensor", [{"markers": True}, {"imu": ("level",)}], ids=str)
def test_a_written_walk_gives_its_turns_and_distances(sensor, tmp_path):
    walk = simulate_walk(WalkSpec(**COURSE, **sensor))
    write_walk(walk, tmp_path / "walk.parquet")
    tables = analyse({"a": load(tmp_path / "walk.parquet")})
    found = [row["context"] for row in tables["cycles"].to_pylist() if row["side"] == "left"]
    pairs = Counter(zip(walk.truth["left"].contexts, found, strict=True))
    assert pairs["turn", "turn"] == walk.truth["left"].contexts.count("turn") > 0
    assert pairs["steady", "turn"] <= 2  # a foot may land turned, once in each turn
    (subject,) = tables["subject_metrics"].to_pylist()
    assert subject["stride_length_m"] == pytest.approx(1.2, abs=0.03)
    assert subject["speed_mps"] == pytest.approx(1.2 / 1.1, abs=0.04)
