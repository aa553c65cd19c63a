"""The compact signals that a reader checks the events against."""

import numpy as np
import pytest

from gaitmill.analyses.core.config import AnalysisConfig
from gaitmill.analyses.core.extract import extract
from gaitmill.analyses.core.registry import settings_for
from gaitmill.analyses.core.traces import LOST, compact_traces, whole_traces
from gaitmill.signals import Recording, Signal
from gaitmill.simulate.spec import WalkSpec
from gaitmill.simulate.walk import simulate_walk


def one_channel(values, rate_hz=100.0, start_s=0.0):
    signal = Signal(values, rate_hz, start_s)
    return Recording({"left": {"contact": signal}}, signal.end_s)


def restored(trace):
    """Each held sample's time and value."""
    low, high = trace.ranges.T[:, :, None].astype(float)
    values = np.where(trace.codes == LOST, np.nan, low + trace.codes * (high - low) / (LOST - 1))
    width = trace.codes.shape[1]
    samples = trace.blocks[:, None] * width + np.arange(width)
    return (trace.start_s + samples / trace.rate_hz).ravel(), values.ravel()


def test_samples_come_back_and_a_spike_costs_only_its_own_block():
    values = 500 + 500 * np.sin(np.arange(1050) / 17)
    values[10], values[200:450] = 1e9, np.nan
    values[600:800] = 3.0
    (trace,) = compact_traces(one_channel(values, start_s=0.25), {})
    time_s, found = restored(trace)
    assert time_s[:2] == pytest.approx([0.25, 0.26])
    assert found[200:1050] == pytest.approx(values[200:], abs=1000 / 508 + 1e-3, nan_ok=True)
    assert found[10] == pytest.approx(1e9)
    assert np.isnan(found[1050:]).all()


def test_a_fast_signal_is_thinned_for_the_report_and_whole_in_the_plot():
    recording = one_channel(np.arange(20_000) / 2000, rate_hz=2000.0)
    (compact,), (whole,) = compact_traces(recording, {}), whole_traces(recording, {})
    assert (compact.rate_hz, compact.reduced, whole.rate_hz, whole.reduced) == (
        100,
        True,
        2000,
        False,
    )
    time_s, found = restored(compact)
    assert found == pytest.approx(time_s, abs=0.005)


def test_a_day_is_kept_as_half_an_hour_from_end_to_end():
    (trace,) = compact_traces(one_channel(np.arange(864_000) / 10, rate_hz=10.0), {})
    time_s, found = restored(trace)
    assert 1790 * 10 <= len(found) <= 1800 * 10
    assert (time_s[0], time_s[-1]) == pytest.approx((0, 86_399.9))
    assert found == pytest.approx(time_s, abs=0.02)


def test_markers_are_drawn_by_their_height_whichever_axis_is_up():
    walk = simulate_walk(WalkSpec(duration_s=6, markers=True)).recording
    legs = {
        side: {
            role: Signal(np.roll(signal.values, 1, axis=1), signal.rate_hz, signal.start_s)
            for role, signal in leg.items()
            if role.endswith("_marker_m")
        }
        for side, leg in walk.legs.items()
    }
    turned = Recording(legs, walk.duration_s)
    found = extract(turned, settings_for("extract", AnalysisConfig())).results
    heel = compact_traces(turned, found)[0]
    height_m = walk.legs["left"]["heel_marker_m"].values[:, 2]
    assert (heel.side, heel.role, heel.axis) == ("left", "heel_marker_m", "up")
    assert restored(heel)[1][: len(height_m)] == pytest.approx(height_m, abs=0.001)
