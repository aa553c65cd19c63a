import numpy as np
import pytest

from gaitmill.errors import RecordingError
from gaitmill.formats.raw import Channel, RawFile
from gaitmill.layouts.assembly import assemble
from gaitmill.layouts.matching import Channels
from gaitmill.layouts.parsing.loading import load_layouts
from gaitmill.layouts.sources import FileReading
from support.text import codes, columns_text, force, knee, read

T = np.arange(3000) / 100
HIP = np.interp(T % 1.1 / 1.1, [0, 0.53, 0.85, 1], [30, -10, 33, 30])
SUM = "time: {channel: time_s, unit: s}\nleft: {heel: [a, b]}"


def plain(folder, **columns):
    return read(folder, columns_text(time_s=T, right_contact=force(T), **columns))


def frozen(values):
    return np.where((T > 10) & (T < 25), values[1000], values)


@pytest.mark.parametrize(
    ("name", "values", "expected"),
    [
        ("left_knee_deg", knee(T), []),
        ("left_knee_deg", np.rint(knee(T)), []),
        ("left_knee_deg", knee(T) - 15, []),
        ("left_knee_deg", knee(T) / 3 + 50, []),
        ("left_knee_deg", np.where(T < 8, knee(T), 75 + np.sin(T) / 9), []),
        ("left_knee_deg", np.interp(T % 1, [0, 0.72, 1], [5, 60, 5]).round(3), []),
        ("left_hip_deg", HIP - 30, []),
        ("left_heel", force(T) > 100, []),
        ("left_knee_deg", np.radians(knee(T)), ["radians_suspected"]),
        ("left_hip_deg", np.radians(HIP), ["radians_suspected"]),
        ("left_knee_deg", -knee(T), ["sign_turned"]),
        ("left_knee_deg", 180 - knee(T), ["sign_turned"]),
        ("left_knee_deg", 60 - knee(T), ["angle_inverted"]),
        ("left_knee_deg", knee(T) / 30, ["unknown_unit"]),  # volts, or too much for radians
        ("left_knee_deg", np.maximum(knee(T), 3), []),  # a prosthesis's or a model's stop
        ("left_knee_deg", np.rint(20 + knee(T) / 12), []),  # braced, and in whole degrees
        ("left_knee_deg", np.rint(30 * np.tanh(knee(T) / 12)), []),  # eased into a soft stop
        ("left_knee_deg", np.minimum(knee(T), 45), ["clipped_sensor"]),
        ("left_heel", np.minimum(force(T), 1000), ["clipped_sensor"]),
        ("left_knee_deg", frozen(knee(T)), ["stuck_sensor"]),
        ("left_knee_deg", T * 0 + 12, ["dead_sensor"]),
        ("left_heel", T * np.nan, ["dead_sensor"]),
        ("left_phase", T.round() % 4, ["unusable_channel"]),
        ("left_acc_x_ms2", T, ["unusable_channel"]),
        ("left_knee_deg (rad)", np.radians(knee(T)), ["unit_mismatch"]),
        ("left_knee_deg (V)", 2.5 + knee(T) / 30, ["unknown_unit"]),
    ],
)
def test_one_channel(tmp_path, name, values, expected):
    recording = plain(tmp_path, **{name: values})
    assert codes(recording) == expected
    assert all(each.side != "right" for each in recording.findings)


@pytest.mark.parametrize(("straight", "sign"), [(0, -1), (180, -1), (180, 1), (-180, 1)])
def test_a_knee_comes_back_as_flexion(tmp_path, straight, sign):
    found = plain(tmp_path, left_knee_deg=straight + sign * knee(T)).legs["left"]["knee_deg"]
    np.testing.assert_allclose(found.values, knee(T), atol=1e-6)


def test_a_locked_knee_is_not_taken_for_radians(tmp_path):
    locked = 1 + np.random.default_rng(0).normal(0, 0.3, len(T))
    recording = plain(tmp_path, left_knee_deg=locked, right_knee_deg=knee(T))
    assert recording.findings == ()
    np.testing.assert_allclose(recording.legs["left"]["knee_deg"].values, locked)


def test_a_stiff_knee_is_in_radians_if_the_other_is(tmp_path):
    stiff = 10 + knee(T) / 10
    recording = plain(tmp_path, left_knee_deg=np.radians(stiff), right_knee_deg=np.radians(knee(T)))
    np.testing.assert_allclose(recording.legs["left"]["knee_deg"].values, stiff)


def test_a_frozen_angle_is_missing_just_where_it_froze(tmp_path):
    values = plain(tmp_path, left_knee_deg=frozen(knee(T))).legs["left"]["knee_deg"].values
    assert np.flatnonzero(np.isnan(values)).tolist() == list(range(1000, 2500))


def test_standing_still_is_no_fault(tmp_path):
    text = columns_text(time_s=T, left_contact=frozen(force(T)), left_knee_deg=frozen(knee(T)))
    assert read(tmp_path, text).findings == ()


def test_a_recording_with_only_a_dead_channel_fails(tmp_path):
    with pytest.raises(RecordingError, match="never changes"):
        read(tmp_path, columns_text(time_s=T, left_knee_deg=T * 0))


@pytest.mark.parametrize(
    ("second", "code"),
    [
        (T * 0, "dead_sensor"),
        (frozen(force(T)) / 2, "stuck_sensor"),
        (frozen(force(T)) * 2, "stuck_sensor"),
        (np.minimum(force(T), 900), "clipped_sensor"),
    ],
)
def test_each_sensor_of_a_sum(tmp_path, second, code):
    [finding] = read(tmp_path, columns_text(time_s=T, a=force(T), b=second), layout=SUM).findings
    assert finding.code == code
    assert "`b`" in finding.text


@pytest.mark.parametrize(("size", "advice"), [(9.81, None), (1, "from g"), (16384, "`scale`")])
def test_acceleration_against_gravity(tmp_path, size, advice):
    axes = {f"left_acc_{axis}_ms2": size * (0.58 + force(T) / 1000) for axis in "xyz"}
    findings = plain(tmp_path, **axes).findings
    assert [advice in each.message for each in findings] == [True] * bool(advice)


def test_a_bias_of_one_without_gravity_is_not_taken_for_g(tmp_path):
    axes = {f"left_acc_{axis}_ms2": 0.58 + force(T) / 120 for axis in "xyz"}
    assert plain(tmp_path, **axes).findings == ()


@pytest.mark.parametrize(
    ("rate_hz", "expected"), [(100, []), (100.5, []), (120, ["rate_mismatch"])]
)
def test_the_time_column_overrules_a_declared_rate(tmp_path, rate_hz, expected):
    text = columns_text(time_s=T, a=force(T), b=force(T))
    recording = read(tmp_path, text, layout=f"{SUM}\nrate_hz: {rate_hz}")
    assert (recording.legs["left"]["heel"].rate_hz, codes(recording)) == (100, expected)


def test_a_files_own_rate_against_its_time_channel():
    channels = Channel("time_s", T, rate_hz=120), Channel("left_contact", force(T), rate_hz=120)
    file = Channels(RawFile("matlab", channels), FileReading(".mat"))
    assert codes(assemble([file], load_layouts()[0])) == ["rate_mismatch"]


def test_a_time_with_no_unit_is_not_read_in_silence(tmp_path):
    recording = read(tmp_path, columns_text(time=T, left_contact=force(T)))
    assert (recording.duration_s, codes(recording)) == (30, ["time_unit_assumed"])


@pytest.mark.parametrize("offset", [0, -25])
@pytest.mark.parametrize("sign", [1, -1])
def test_the_knees_sign_from_its_shape(tmp_path, sign, offset):
    layout = "rate_hz: 100\nleft: {knee_deg: {channel: k, sign: auto}}"
    recording = read(tmp_path, columns_text(k=sign * (knee(T) + offset)), layout=layout)
    np.testing.assert_allclose(recording.legs["left"]["knee_deg"].values, knee(T) + offset)
    assert codes(recording) == ["sign_turned"] * (sign < 0)


@pytest.mark.parametrize(
    ("name", "values", "fill", "rows"),
    [
        ("left_knee_deg", knee(T), 999, slice(50, None, 300)),
        ("left_knee_deg", knee(T), -999.99, slice(500, 520)),
        ("left_hip_deg", HIP + 0.05, 1e30, slice(7, 8)),
        ("left_knee_deg", knee(T), 0, slice(515, 525)),  # in swing
        ("left_knee_deg", knee(T), 0, slice(435, 545)),  # one stride, from near 0 to near 0
        ("left_heel", force(T), -9999, slice(500, 512)),
        ("left_heel", force(T) > 100, -999, slice(500, 512)),
    ],
)
def test_fill_values_are_missing(tmp_path, name, values, fill, rows):
    filled = values.astype(float)
    filled[rows] = fill
    recording = plain(tmp_path, **{name: filled})
    assert codes(recording) == ["fill_values"]
    missing = np.isnan(recording.legs["left"][name.removeprefix("left_")].values)
    assert np.flatnonzero(missing).tolist() == list(range(len(T))[rows])


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("left_heel", 999 * (force(T) > 100) + (T * 100).round() % 2),
        ("left_heel", -999 * (force(T) < 100)),
        ("left_heel", force(T) - 999),
        ("left_knee_deg", np.maximum(knee(T / 2) - 16, 0)),
        ("left_knee_deg", np.rint(knee(5 * T))),
    ],
)
def test_true_nines_and_zeros_stay(tmp_path, name, values):
    recording = plain(tmp_path, **{name: values})
    assert "fill_values" not in codes(recording)
    assert np.isfinite(recording.legs["left"][name.removeprefix("left_")].values).all()


def test_one_channel_for_both_legs(tmp_path):
    assert codes(plain(tmp_path, left_contact=force(T))) == ["legs_identical"]
    assert codes(plain(tmp_path, left_contact=force(T + 0.55))) == []
