"""Files that are sound, or no recordings, draw no failure and no call to act."""

import numpy as np
import pytest

from gaitmill import read_recording
from gaitmill.errors import NotARecordingError, RecordingError
from gaitmill.layouts.parsing.loading import load_layouts
from gaitmill.layouts.read import load


def table(path, header):
    rows = np.arange(300)[:, None] + np.arange(header.count(",") + 1)
    np.savetxt(path, rows, "%d", ",", header=header, comments="")
    return path


def test_a_list_of_strides_is_passed_over_unless_it_holds_signals_too(tmp_path):
    header = "TimeStamp,strideLength,Step width,cadence"
    with pytest.raises(NotARecordingError, match="gait parameters"):
        load(table(tmp_path / "strides.csv", header), load_layouts())
    with pytest.raises(RecordingError, match="No layout fits"):
        load(table(tmp_path / "insole.csv", header + ",pressure 7"), load_layouts())


def test_a_channel_that_a_pattern_found_is_named_by_its_place(data):
    findings = read_recording(data / "devices" / "loadsol" / "roll_test.txt").findings
    [message] = [each.message for each in findings if each.code == "dead_sensor"]
    assert "channel 4 never exceeds" in message


def test_acceleration_without_gravity_has_no_wrong_unit(data):
    findings = read_recording(data / "truong" / "42-1.csv").findings
    assert [each.code for each in findings] == ["rate_supplied"]
