import edfio
import numpy as np
import pytest
from numpy.testing import assert_allclose

from gaitmill.errors import RecordingError
from gaitmill.formats.edf import read
from gaitmill.formats.limits import Limits
from gaitmill.signals import Event
from support.binary import write_edf

RAMP = np.arange(300.0)


def edited(path, at, content):
    data = path.read_bytes()
    path.write_bytes(data[:at] + content + data[at + len(content) :])
    return path


def test_rates_units_events_and_no_patient(tmp_path):
    notes = [(0.5, "Left Foot Strike"), (1.25, "toe off R"), (2, "Jane stumbles")]
    edfio.Edf(
        [
            edfio.EdfSignal(RAMP, 100, label="right_pelvis_til", physical_dimension="deg"),
            edfio.EdfSignal(RAMP[:150], 50, label="left_heel"),
        ],
        patient=edfio.Patient(name="Jane_Doe"),
        annotations=[edfio.EdfAnnotation(time_s, None, text) for time_s, text in notes],
    ).write(tmp_path / "a.edf")
    raw = read(tmp_path / "a.edf", Limits())
    found = [(channel.name, channel.rate_hz, channel.unit) for channel in raw.channels]
    assert found == [("right_pelvis_tilt_deg", 100, "deg"), ("left_heel", 50, None)]
    assert_allclose(raw.channels[0].values, RAMP, atol=0.005)
    assert raw.events == (Event("contact", 0.5, "left"), Event("toe_off", 1.25, "right"))
    assert "Jane" not in repr(raw)


def test_bdf_keeps_its_24_bits_whatever_the_suffix(tmp_path):
    path = write_edf(tmp_path / "a.bdf", {"x": RAMP - 150}, 100, annotations=())
    raw = read(path.rename(tmp_path / "a.edf"), Limits())
    assert_allclose(raw.channels[0].values, RAMP - 150, atol=2e-5)


@pytest.mark.parametrize("encoding", ["latin-1", "utf-8"])
def test_a_unit_that_is_not_ascii(tmp_path, encoding):
    path = edited(write_edf(tmp_path / "a.edf", {"x": RAMP}, 100), 256 + 96, "°".encode(encoding))
    assert read(path, Limits()).channels[0].unit == "°"


def interrupted(tmp_path, last_onset):
    path = write_edf(tmp_path / "a.edf", {"x": RAMP}, 100, annotations=())
    edited(path, path.read_bytes().rindex(b"+2\x14\x14"), last_onset)
    return edited(path, 192, b"EDF+D")


def test_an_interruption_is_a_gap(tmp_path):
    values = read(interrupted(tmp_path, b"+5"), Limits()).channels[0].values
    assert_allclose(values, np.r_[RAMP[:200], np.full(300, np.nan), RAMP[200:]], atol=0.005)
    with pytest.raises(RecordingError, match="missing or overlap"):
        read(interrupted(tmp_path, b"+1"), Limits())


def test_marked_padding_is_missing(tmp_path):
    padding = [edfio.EdfAnnotation(2.5, 0.5, "BAD_ACQ_SKIP")]
    raw = read(write_edf(tmp_path / "a.edf", {"x": RAMP}, 100, annotations=padding), Limits())
    assert np.flatnonzero(np.isnan(raw.channels[0].values)).tolist() == list(range(250, 300))


def test_a_file_that_was_never_closed_is_read_with_a_warning(tmp_path):
    path = edited(write_edf(tmp_path / "a.edf", {"x": RAMP}, 100), 236, b"-1")
    path.write_bytes(path.read_bytes()[:-3])
    raw = read(path, Limits())
    assert (len(raw.channels[0].values), raw.findings[0].code) == (200, "recording_not_closed")


def test_a_signal_with_no_scale_is_missing_and_not_raw_counts(tmp_path):
    raw = read(edited(write_edf(tmp_path / "a.edf", {"x": RAMP}, 100), 368, b"?"), Limits())
    assert np.isnan(raw.channels[0].values).all()
    assert raw.channels[0].fault.code == "channel_unscaled"


@pytest.mark.parametrize(
    ("at", "content", "message"),
    [
        (0, b"SR", "does not start as an EDF"),
        (236, b"4", "after 1,112 of 1,312 bytes"),
        (236, b"2", "200 bytes more"),
        (236, b"99999999", "input.limits.million_samples"),
        (236, b"Jane", "damaged"),
        (244, b"0", "no usable rate"),
        (252, b"9999", "input.limits.channels"),
    ],
)
def test_bad_headers(tmp_path, at, content, message):
    with pytest.raises(RecordingError, match=message) as raised:
        read(edited(write_edf(tmp_path / "a.edf", {"x": RAMP}, 100), at, content), Limits())
    assert "Jane" not in str(raised.value)
