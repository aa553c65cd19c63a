"""Tables whose rows or clocks belong to several sensors, and the keys that sort them out."""

import re

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from gaitmill.errors import RecordingError, UsageError
from gaitmill.formats.raw import Channel, RawFile
from gaitmill.layouts.layout import sensors
from gaitmill.layouts.matching import Channels
from gaitmill.layouts.parsing.loading import load_layouts
from gaitmill.layouts.read import read_file
from gaitmill.layouts.sources import FileReading
from support.text import as_text, codes, columns_text, force, layouts_from, read

T = np.arange(1000) / 100


def ragged(names, columns, pad=""):
    cells = [[f"{value:.9g}" for value in column] for column in columns]
    length = max(map(len, cells))
    return as_text(
        [names, *zip(*(each + [pad] * (length - len(each)) for each in cells), strict=True)]
    )


@pytest.mark.parametrize("cells", ["2..4", "[2..3, 4]", '"p{08..10}"', "{any: ['q{1..2}', 2..4]}"])
def test_ranges_of_positions_and_of_names(tmp_path, cells):
    text = columns_text(t=T, p08=force(T), p09=2 * force(T), p10=4 * force(T), p11=8 * force(T))
    leg = read(tmp_path, text, layout=f"rate_hz: 100\nleft: {{contact: {cells}}}").legs["left"]
    assert_allclose(leg["contact"].values, 7 * force(T), atol=1e-6)


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("left: {heel: 5..2}", "must rise"),
        ("left: {knee_deg: 2..3}", "cannot be a sum"),
        ("left: {knee_deg: {heel_of: 2..3}}", "gives a contact role"),
        ("left: {heel: {channel: a, missing: none}}", "must be a number"),
        ("left: {heel: {channel: a, rows: {b: 1, c: 2}}}", "takes one column"),
        ("one_leg: {heel: a}\nside: {channel: b, left: 1, right: 1}", "the same rows"),
        ("one_leg: {heel: a}\nside: {left: 1}", "`side.channel` is missing"),
        ("one_leg: {heel: a}\nasks: which foot", "needs `requires`"),
    ],
)
def test_a_bad_key_is_explained(tmp_path, text, complaint):
    with pytest.raises(UsageError, match=complaint):
        layouts_from(tmp_path, text)


def test_a_code_is_missing_and_a_blank_is_unloaded(tmp_path):
    load = force(T)
    load[[30, 31]], load[250] = -1, 4095
    text = re.sub(r",0\n", ",\n", columns_text(t=T, f=load))
    layout = (
        "time: {channel: t, unit: s}\nleft: {contact: {channel: f, missing: [-1, 4095], blank: 0}}"
    )
    values = read(tmp_path, text, layout=layout).legs["left"]["contact"].values
    kept = np.delete(np.arange(len(T)), [30, 31, 250])
    assert_allclose(values[kept], force(T)[kept], atol=1e-6)
    assert np.isnan(values[[30, 31, 250]]).all()


@pytest.mark.parametrize("pad", ["", "0"])
@pytest.mark.parametrize("time", ["1", "5", "'X[s]'"])
@pytest.mark.parametrize("names", [["X[s]"] * 3, ["X[s]", "X[s].1", "X[s].2"]])
def test_each_channel_takes_the_clock_before_it(tmp_path, names, time, pad):
    fast, late = np.arange(2000) / 200, 0.5 + np.arange(500) / 50
    header = [names[0], "emg", names[1], "heel", names[2], "toe"]
    text = ragged(header, [fast, np.sin(fast), T, force(T), late, force(late)], pad)
    layout = f"time: {{channel: {time}, unit: s}}\nleft: {{heel: heel, forefoot: toe}}"
    heel, forefoot = read(tmp_path, text, layout=layout).legs["left"].values()
    assert (heel.rate_hz, heel.end_s, forefoot.rate_hz, forefoot.start_s) == (100, 10, 50, 0.5)
    assert_allclose(forefoot.values, force(late), atol=1e-4)


def test_clocks_of_other_names(tmp_path):
    header = ["Time IMU (s)", "Pitch", "Time FSR (ms)", "Left heel", "Left toe"]
    text = ragged(header, [T / 2, T, T * 1000, force(T), force(T - 0.2)])
    leg = read(tmp_path, text).legs["left"]
    assert {role: each.rate_hz for role, each in leg.items()} == {"heel": 100, "forefoot": 100}
    own = "time: Time IMU (s)\nleft: {heel: {channel: Left heel, time: Time FSR (ms)}}"
    assert read(tmp_path, text, layout=own).duration_s == 10
    with pytest.raises(RecordingError, match="the time may be `Zeit FSR`"):
        read(tmp_path, ragged(["Zeit FSR", "left_heel"], [T, force(T)]))


def two_soles(ids, packet):
    """Rows of the first sole and of the second, half a stride later, in turns of `packet`."""
    rows = [
        (
            at // packet,
            which,
            [f"{t * 1000 + 3 * which:.0f}", ids[which], f"{force(t + 0.55 * which):.4f}"],
        )
        for which in (0, 1)
        for at, t in enumerate(T)
    ]
    return as_text(
        [["time_ms", "sole_id", "f"], *(row for *_, row in sorted(rows, key=lambda r: r[:2]))]
    )


@pytest.mark.parametrize("packet", [1, 20, 1000])
@pytest.mark.parametrize("ids", [("1", "2"), ("L", "R")])
def test_both_feet_in_the_rows_of_one_table(tmp_path, ids, packet):
    text, time = two_soles(ids, packet), "time: {channel: time_ms, unit: ms}\n"
    with pytest.raises(RecordingError, match=f"`sole_id` holds {ids[0]}, {ids[1]}"):
        read(tmp_path, text, layout=time + "left: {contact: f}")
    side = f"side: {{channel: sole_id, left: {ids[0]}, right: {ids[1]}}}\none_leg: {{contact: f}}"
    recording = read(tmp_path, text, layout=time + side)
    left, right = (leg["contact"] for leg in recording.legs.values())
    assert (left.rate_hz, right.rate_hz, right.start_s, codes(recording)) == (100, 100, 0.003, [])
    assert_allclose([left.values, right.values], [force(T), force(T + 0.55)], atol=1e-3)


def test_rows_that_are_not_there(tmp_path):
    text, start = two_soles("12", 1), "rate_hz: 100\none_leg: {contact: f}\n"
    one = read(tmp_path, text, layout=start + "side: {channel: sole_id, left: 2, right: 3}")
    assert (list(one.legs), codes(one), one.duration_s) == (["left"], ["one_leg_only"], 10)
    with pytest.raises(RecordingError, match="No row has `sole_id` 7; that column holds 1, 2"):
        read(
            tmp_path, text, layout="rate_hz: 100\nleft: {contact: {channel: f, rows: {sole_id: 7}}}"
        )


def test_a_label_of_the_foot_in_stance_is_no_second_sensor(tmp_path):
    text = columns_text(time_s=T, foot=T % 1.1 < 0.55, left_contact=force(T))
    assert read(tmp_path, text).duration_s == 10
    text = columns_text(sensor=np.round(force(T) / 200) + np.arange(len(T)) % 2)
    assert read(tmp_path, text, layout="rate_hz: 100\nleft: {contact: sensor}").duration_s == 10


@pytest.mark.parametrize(
    ("unit", "per_s", "period", "lowest"),
    [
        ("us", 1e6, 2**32, 0),
        ("us", 1e6, 2**32, -(2**31)),
        ("ms", 1e3, 2**16, 0),
        ("s", 1, 2**32 / 1e6, 0),
    ],
)
def test_a_clock_that_overflows(tmp_path, unit, per_s, period, lowest):
    stamps = (np.round((T - 4.005) * per_s, 6)) % period + lowest
    layout = f"time: {{channel: t, unit: {unit}}}\nleft: {{contact: f}}"
    recording = read(tmp_path, columns_text(t=stamps, f=force(T)), layout=layout)
    assert (recording.duration_s, codes(recording)) == (pytest.approx(10), [])
    with pytest.raises(RecordingError, match="runs backwards"):  # a restart is no overflow
        read(tmp_path, columns_text(t=T % 6 * per_s, f=force(T)), layout=layout)


@pytest.mark.parametrize("per_s", [1e3, 1e6, 1e9])
def test_unix_time_shows_its_unit(tmp_path, per_s):
    rows = ([f"{(1.7e9 + t) * per_s:.0f}", f"{force(t):.1f}"] for t in T)
    recording = read(tmp_path, as_text([["timestamp", "left_contact"], *rows]))
    assert recording.duration_s == pytest.approx(10)


@pytest.mark.parametrize("seed", range(4))
def test_late_arrivals_beside_a_frame_number(tmp_path, seed):
    random = np.random.default_rng(seed)
    stalls = np.where(random.random(len(T)) < 0.01, 0.15, 0) + random.exponential(0.004, len(T))
    arrivals = np.maximum.accumulate(T + stalls) + np.arange(len(T)) * 1e-7
    kept = np.delete(np.arange(len(T)), np.arange(400, 430))
    text = columns_text(
        time_s=arrivals[kept], FrameNumber=(kept + 65000) % 65536, left_contact=force(T)[kept]
    )
    contact = read(tmp_path, text).legs["left"]["contact"]
    assert contact.rate_hz == pytest.approx(100, rel=1e-3)
    assert_allclose(contact.values[kept], force(T)[kept], atol=1e-6)
    assert np.isnan(contact.values[400:430]).all()


def test_a_row_number_hides_no_lost_samples(tmp_path):
    arrivals = np.maximum.accumulate(T + 0.1 * (np.arange(len(T)) % 300 == 100))
    kept = np.delete(np.arange(len(T)), np.arange(500, 530))
    text = columns_text(time_s=arrivals[kept], frame=np.arange(970), left_contact=force(T)[kept])
    contact = read(tmp_path, text).legs["left"]["contact"]
    assert np.isnan(contact.values[505:525]).all()


@pytest.mark.parametrize(
    ("first", "second", "delimiter"),
    [
        ("heelLoad\n", "\ntoeLoad\n", " "),
        ("n,heel\n", "n,toe\n", ","),
        ("Left\nn,f\n", "\nRight\nn,f\n", ","),
    ],
)
def test_a_second_table_is_not_joined_to_the_first(tmp_path, first, second, delimiter):
    rows = as_text(([str(at), f"{force(t):.1f}"] for at, t in enumerate(T)), delimiter)
    layout = "columns: 2\nrate_hz: 100\nleft: {heel: 2}"
    with pytest.raises(RecordingError, match=r"second table starts at line 1,00\d"):
        read(tmp_path, first + rows + second + rows, layout=layout)
    assert read(tmp_path, first + rows + "#turn\n" + rows, layout=layout).duration_s == 20


def test_a_header_that_numbers_its_cells(tmp_path):
    rows = [[f"{t:.2f}", *[f"{force(t):.0f}"] * 8] for t in T]
    path = tmp_path / "cells.txt"
    path.write_text("values in kPa\n\n" + as_text([["time[secs]", *"12341234"], *rows], "\t"))
    channels = read_file(path).channels
    assert [each.name for each in channels] == ["time[secs]", *"12341234"]
    assert_array_equal(channels[0].values, np.round(T, 2))


def test_a_rate_from_increments_overrules_none_but_a_built_in_one(tmp_path):
    text = columns_text(f=force(T), a=9.8 + np.sin(T), dv=(9.8 + np.sin(T)) / 60)
    layout = "rate_from: {channel: a, increment: dv}\nleft: {contact: f}\n"
    assert read(tmp_path, text, layout=layout).legs["left"]["contact"].rate_hz == 60
    assert read(tmp_path, text, layout=layout + "rate_hz: 50").duration_s == 20


def test_files_with_the_same_names_share_their_match_and_not_their_values(tmp_path):
    selection = layouts_from(tmp_path, "left: {contact: {any: [a, b]}}")[0].roles[0].selection
    files = [
        Channels(RawFile("text", (Channel("a", a), Channel("b", T))), FileReading(".csv"))
        for a in (T, T * np.nan)
    ]
    assert files[0].names is files[1].names
    assert [each.resolve(selection, skip_empty=True).name for each in files] == ["a", "b"]


def test_every_built_in_pattern_compiles():
    """They are not checked at the start of a run, as a lab's own are."""
    for layout in load_layouts():
        selections = [*(role.selection for role in layout.roles), *layout.requires, layout.time]
        patterns = [each.pattern for one in selections if one for each in sensors(one)]
        for pattern in filter(None, [*patterns, layout.title, layout.trials, layout.files.pattern]):
            assert re.compile(pattern).pattern
