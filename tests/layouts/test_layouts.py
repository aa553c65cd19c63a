import numpy as np
import pytest

from gaitmill.errors import RecordingError, UsageError
from gaitmill.formats.raw import Channel, RawFile
from gaitmill.layouts.assembly import assemble
from gaitmill.layouts.matching import Channels, fit
from gaitmill.layouts.parsing.loading import load_layouts
from gaitmill.layouts.read import explain_layouts, load, read_file
from gaitmill.layouts.sources import FileReading
from gaitmill.signals import Event
from support.text import codes, columns_text, force, knee, layouts_from, read

T = np.arange(1000) / 100
HEEL = "left: {heel: a}\n"


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        (HEEL + "rate: 100", "`rate` is an unknown key. Did you mean `rate_hz`"),
        ("left: {knee: a}", "`left.knee` is an unknown key. Did you mean `knee_deg`"),
        ("left: {knee_deg: {channel: a, units: rad}}", "`left.knee_deg.units`.*mean `unit`"),
        ("left: {knee_deg: {channel: a, unit: radiant}}", "unit` cannot be 'radiant'.*mean `rad`"),
        ("left: {knee_deg: {channel: a, unit: mm}}", "Valid here: deg, rad"),
        ("left: {hip_deg: {channel: a, sign: auto}}", "sign` cannot be 'auto'"),
        ("left: {heel: {channel: a, scale: 0}}", "scale` cannot be 0"),
        ("left: {heel: {channel: a, scale: x}}", "must be a number"),
        ("left: {heel: 0}", "must be at least 1, not 0"),
        ("left: {heel: on}", "must be a whole number"),
        ("left: {heel: }", "must be text"),
        ("left: {heel: {unit: N}}", "needs exactly one of"),
        ("left: {knee_deg: [a, b]}", "cannot be a sum"),
        ("left: {acc_ms2: [a, b]}", "needs three channels"),
        ("left: {heel: {pattern: '('}}", "not a regular expression"),
        ("left: {heel: {channel: a, part: x}}", "needs the field {part}"),
        ("both_legs: {heel: a}", "both legs the same channel"),
        ("both_legs:\n  heel: {side}_heel", "line 2: not valid YAML.*quotes"),
        ("one_leg: {heel: a}", "needs `side: left`"),
        (HEEL + "side: left", "goes with `one_leg`"),
        (HEEL + "rate_hz: -5", "above 0"),
        (HEEL + HEEL, "line 2.*`left` is given twice"),
        (HEEL + "formats: csv", "cannot be 'csv'"),
        (HEEL + "files: {name: '{subject}.csv', values: {grp: {a: b}}}", "no field"),
        (
            HEEL + "files: {name: '{g}.csv', values: {g: {01: b}}}",
            "`files.values.g` must be text, in quotes",
        ),
        (HEEL + "---\n" + HEEL, "second one named `lab`"),
        ("extends: hugabd", "mean `hugadb`"),
        ("rate_hz: 100", "names no channel"),
        ("- a", "must be a section of `key: value`"),
        ("", "holds no layout"),
        (HEEL + "files: {nme: a}", "`files.nme` is an unknown key. Did you mean `name`"),
        (HEEL + "regex: a", "Did you mean `files.regex`"),
        (HEEL + "rate_from: {channel: a}", "`rate_from.increment` is missing"),
        (HEEL + "requires: []", "empty list"),
        ("one_leg: {heel: a}\nside: lft", "`side` cannot be 'lft'. Did you mean `left`"),
        ("one_leg: {heel: a}\nside: {channel: id, left: yes}", "`side` must be text"),
        ("left: {heel: {sum: [a, {channel: b, optional: true}]}}", "sum.2.optional` is an unknown"),
    ],
)
def test_a_bad_layout_names_file_key_and_fix(tmp_path, text, complaint):
    with pytest.raises(UsageError, match=f"lab.yaml: .*{complaint}"):
        layouts_from(tmp_path, text)


def test_layouts_are_hashable_and_the_users_come_first(tmp_path):
    layouts = layouts_from(tmp_path, HEEL)
    assert [each.name for each in layouts[:2]] == ["lab", "plain"]
    assert hash(layouts) == hash(layouts_from(tmp_path, HEEL))
    with pytest.raises(UsageError, match="cannot read"):
        load_layouts([tmp_path / "absent.yaml"])


def test_names_patterns_positions_sums_and_conversions(tmp_path):
    text = columns_text(
        tick=T * 1000,
        FSR_1=force(T),
        FSR_2=force(T + 0.1),
        Toe7=force(T - 0.3),
        K=-np.radians(knee(T)),
        V=knee(T) / 20 + 1,
    )
    recording = read(
        tmp_path,
        text,
        layout="""
        time: {channel: tick, unit: ms}
        left:
          heel: [fsr 1, 3]
          forefoot: {any: [absent, {pattern: 'toe\\d'}]}
          knee_deg: {channel: K, unit: rad, sign: -1}
          hip_deg: {channel: absent, optional: true}
        right:
          knee_deg: {channel: V, scale: 20, offset: -20}
        """,
    )
    left = recording.legs["left"]
    assert (set(left), left["heel"].rate_hz, recording.findings) == (
        {"heel", "forefoot", "knee_deg"},
        100,
        (),
    )
    np.testing.assert_allclose(left["heel"].values, force(T) + force(T + 0.1))
    np.testing.assert_allclose(left["forefoot"].values, force(T - 0.3))
    for leg in recording.legs.values():
        np.testing.assert_allclose(leg["knee_deg"].values, knee(T), atol=1e-8)


def test_a_near_miss_says_what_is_lacking(tmp_path):
    layout = "rate_hz: 100\nleft: {heel: a, forefoot: c}"
    with pytest.raises(RecordingError, match="Layout lab does not fit, as it lacks `c`"):
        read(tmp_path, columns_text(a=T, b=T), layout=layout)
    path = tmp_path / "walk.csv"
    fits = explain_layouts(read_file(path), path, layouts_from(tmp_path, layout))
    assert (str(fits[0].problem), fits[0].roles) == ("it lacks `c`", {("left", "heel"): ("a",)})
    assert all(each.problem for each in fits)


def test_a_layout_with_a_name_pattern_is_only_for_such_files(tmp_path):
    layout = "files: 'insole_*.log'\nrate_hz: 50\nleft: {contact: 1}"
    assert read(tmp_path, columns_text(a=force(T)), "insole_1.log", layout).duration_s == 20
    with pytest.raises(RecordingError, match="name does not match"):
        read(tmp_path, columns_text(a=force(T)), "other.csv", layout)


def test_a_layout_by_position_does_not_take_a_known_file_in_silence(tmp_path):
    text = columns_text(time_s=T, right_contact=force(T))
    with pytest.raises(RecordingError, match="also plain, which reads it differently"):
        read(tmp_path, text, layout="rate_hz: 100\nleft: {contact: 2}")
    recording = read(tmp_path, text, layout="files: '*.csv'\nrate_hz: 100\nleft: {contact: 2}")
    assert (recording.layout, codes(recording)) == ("lab", [])


def test_a_foreign_file_with_a_built_in_layouts_name_keeps_both_legs(tmp_path):
    text = columns_text(time_s=T, left_contact=force(T), right_contact=force(T))
    assert list(read(tmp_path, text, "1-1_lf.txt").legs) == ["left", "right"]


ONE_FILE_A_FOOT = (
    "files: '{side}/{subject}.csv'\ntime: {channel: t, unit: s}\none_leg: {contact: f}"
    "\nshared_clock: true"
)


def test_one_file_a_foot_on_one_clock(tmp_path):
    alone = read(tmp_path, columns_text(t=T + 50.5, f=force(T)), "L/a.csv", ONE_FILE_A_FOOT)
    assert (list(alone.legs), codes(alone)) == (["left"], ["one_leg_only"])
    both = read(tmp_path, columns_text(t=T + 50, f=force(T)), "R/a.csv", ONE_FILE_A_FOOT)
    assert [leg["contact"].start_s for leg in both.legs.values()] == [0.5, 0]
    assert (both.duration_s, both.findings) == (10.5, ())
    with pytest.raises(RecordingError, match="do not overlap"):
        read(tmp_path, columns_text(t=T, f=force(T)), "R/a.csv", ONE_FILE_A_FOOT)
    with pytest.raises(RecordingError, match=r"Its right file cannot be read. It is empty"):
        read(tmp_path, "", "R/a.csv", ONE_FILE_A_FOOT)


def test_one_file_a_device_each_at_its_own_rate(tmp_path):
    (tmp_path / "a_gonio.csv").write_text(columns_text(t=T[::2], x=knee(T[::2])))
    layout = """
    files: '{subject}_{part}.csv'
    time: {channel: t, unit: s}
    left: {contact: {channel: 2, part: insole}, knee_deg: {channel: 2, part: gonio}}
    """
    leg = read(tmp_path, columns_text(t=T, x=force(T)), "a_insole.csv", layout).legs["left"]
    assert (leg["contact"].rate_hz, leg["knee_deg"].rate_hz) == (100, 50)


def test_namesakes_that_differ_are_not_guessed_between(tmp_path):
    text = columns_text(time_s=T, left_contact=force(T), right_contact=force(T), other=force(T + 1))
    recording = read(tmp_path, text.replace("other", "right_contact"))
    assert (recording.legs["right"], codes(recording)) == ({}, ["ambiguous_channel"])


def test_a_marker_and_a_switch_may_share_a_name(tmp_path):
    marker = Channel("LHEEL", np.full((1000, 3), 50.0), 100, "mm", kind="marker")
    file = Channels(RawFile("c3d", (marker, Channel("LHeel", T, 100))), FileReading(".c3d"))
    layout = layouts_from(tmp_path, "left: {heel: LHEEL, heel_marker_m: LHeel}")[0]
    leg = assemble([file], layout).legs["left"]
    assert (leg["heel"].values[1], leg["heel_marker_m"].values[0, 0]) == (0.01, 0.05)


def test_stored_events_alone_are_a_recording(tmp_path):
    raw = RawFile("c3d", (Channel("EMG", T, 100),), events=(Event("contact", 1.0, "left"),))
    files = [Channels(raw, FileReading(".c3d"))]
    layout = layouts_from(tmp_path, HEEL + "formats: c3d\noptional: true")[0]
    assert fit(layout, files).problem is None
    recording = assemble(files, layout)
    assert (recording.legs, recording.duration_s, recording.events) == ({}, 10, raw.events)


def test_labels_and_assumptions(tmp_path):
    layout = """
    assumes: The sensor is on the left.
    rate_hz: 100
    left: {contact: f}
    labels: {terrain: {channel: kind, codes: {5: 0, 6: 1}, other: 3}}
    """
    recording = read(tmp_path, columns_text(f=force(T[:99]), kind=[5, 6, 7] * 33), layout=layout)
    assert recording.labels["terrain"].values[:3].tolist() == [0, 1, 3]
    assert [(each.code, each.message) for each in recording.findings] == [
        ("layout_assumption", "The sensor is on the left.")
    ]


def test_extending_a_built_in_layout_confirms_what_it_supplied(tmp_path, data):
    layouts = layouts_from(tmp_path, "extends: x-imu\nside: left\nrate_hz: 128")
    recording = load(next((data / "x-imu").glob("*.csv")), layouts)
    assert (recording.legs["left"]["acc_ms2"].rate_hz, recording.findings) == (128, ())


@pytest.mark.parametrize("page", ["cp1250", "cp1251", "cp1252", "cp932"])
@pytest.mark.parametrize("unit", ["m/s²", "°/s", "°", "µV", "N/cm²"])
def test_a_garbled_sign_in_a_name_does_no_harm(tmp_path, unit, page):
    garbled = unit.encode("cp1252").decode(page)
    text = columns_text(**{f"Sensor [{garbled}]": force(T), "other": T})
    layout = f"rate_hz: 100\nleft: {{contact: 'Sensor [{unit}]'}}"
    contact = read(tmp_path, text, layout=layout).legs["left"]["contact"]
    np.testing.assert_allclose(contact.values, force(T))


def test_a_side_in_another_script_is_no_garbled_sign(tmp_path):
    layout = "rate_hz: 100\noptional: true\nleft: {contact: 力 (左)}\nright: {contact: 力 (右)}"
    text = columns_text(**{"力 (右)": force(T), "other": T})
    assert list(read(tmp_path, text, layout=layout).legs) == ["right"]
