"""Provokes the warnings of catalogue/formats.yaml."""

import h5py
import numpy as np
import pytest
import xlsxwriter

from gaitmill.errors import RecordingError
from gaitmill.formats.limits import Limits
from gaitmill.layouts.read import load, read_file
from support.binary import write_bag, write_edf, write_mat, write_wfdb
from support.c3d import plate_channels, plate_parameters, write_c3d
from support.files_of_walks import against, codes_of, columns_of, dropped, leg, of_text, tables
from support.marker_tables import LABELS, METRES, trc
from support.provoked import Provoked, provokes
from support.text import columns_text, layouts_from

POINTS = dict(zip(LABELS, np.hsplit(1000 * METRES, 4), strict=True))


def signals_of(kind):
    return {name: values for name, values in columns_of(kind).items() if name != "time_s"}


def beside_the_table(folder, path, kind):
    return Provoked(tables(load(path)), of_text(folder, columns_of(kind)))


def edited(path, at, content):
    data = path.read_bytes()
    path.write_bytes(data[:at] + content + data[at + len(content) :])
    return path


def c3d_against_plain(folder, points, **options):
    faulty = tables(load(write_c3d(folder / "a.c3d", points, **options)))
    return Provoked(faulty, tables(load(write_c3d(folder / "b.c3d", POINTS))))


@provokes("several_subjects")
def a_therapist_beside_the_walker(folder):
    points = {f"Helper:{label}": values[::-1] + 700 for label, values in POINTS.items()}
    points |= {f"Walker:{label}": values for label, values in POINTS.items()}
    return c3d_against_plain(folder, points, events=[("Left", "Foot Strike", 1.35, "Walker")])


@provokes("label_repeated")
def labels_cut_short(folder):
    points = POINTS | {"LTOE2": POINTS["LTOE"] + 60}
    return c3d_against_plain(folder, points, parameters={"POINT:LABELS": [*LABELS, "LTOE"]})


@provokes("length_unit_assumed")
def markers_with_no_unit(folder):
    return c3d_against_plain(folder, POINTS, parameters={"POINT:UNITS": None})


@provokes("force_plate_unread")
def a_plate_of_an_unknown_type(folder):
    plate = {"FORCE_PLATFORM:USED": 1, "FORCE_PLATFORM:TYPE": np.array([6])}
    return c3d_against_plain(folder, POINTS, analog={"Fz": np.zeros(600)}, parameters=plate)


@provokes("force_plate_origin")
def a_plate_whose_origin_is_wrong(folder):
    corners = np.array([[200, 300, 0], [200, -300, 0], [-200, -300, 0], [-200, 300, 0]])
    channels = plate_channels(np.full(600, 700), np.zeros(3), corners, [0, 0, -40])
    analog = {f"A{at}": each for at, each in enumerate(channels)}
    plate = plate_parameters([corners], [[900, 0, -40]])
    return c3d_against_plain(folder, POINTS, analog=analog, parameters=plate)


@provokes("frame_count_from_length")
def more_frames_than_the_header_counts(folder):
    heel = np.linspace([1, 2, 3], [7000, 2, 3], 70_000)
    raw = read_file(write_c3d(folder / "a.c3d", {"LHEE": heel}, long_count=None), Limits())
    np.testing.assert_allclose(raw.channels[0].values[:70_000], heel, rtol=1e-6)
    return lambda: [found.code for found in raw.findings]


@provokes("checksum_mismatch")
def a_changed_signal(folder):
    header = write_wfdb(folder / "walk.hea", signals_of("force"), 100)
    found = tables(load(edited(folder / "walk.dat", 400, b"\x07\x07") and header))
    assert leg(found, "right")["stride_s"] == pytest.approx(1.1, abs=0.02)
    edited(folder / "walk.dat", 402, b"\x07\x07")
    with pytest.raises(RecordingError, match="does not match the checksum"):
        load(header)
    return dropped(found, "checksum_mismatch", "stride_s")


@provokes("wfdb_default_rate")
def a_header_with_no_rate(folder):
    signals = {name: np.repeat(values, 3) for name, values in signals_of("force").items()}
    header = write_wfdb(folder / "walk.hea", signals, 300)
    sound = tables(load(header))
    header.write_text(header.read_text().replace(" 300 4800", ""))
    stated = tables(load(header, layouts_from(folder, "extends: plain\nrate_hz: 300")))
    assert (leg(stated), codes_of(stated)) == (leg(sound), codes_of(sound))
    return Provoked(tables(load(header)), sound)


@provokes("channel_unscaled")
def an_edf_signal_with_no_range(folder):
    path = write_edf(folder / "walk.edf", signals_of("force"), 100)
    found = tables(load(edited(path, 256 + 2 * 112, b"?")))
    assert leg(found, "right")["stride_s"] == pytest.approx(1.1, abs=0.02)
    return dropped(found, "channel_unscaled", "stride_s")


@provokes("recording_not_closed")
def an_edf_file_with_no_length(folder):
    path = edited(write_edf(folder / "walk.edf", signals_of("feet"), 100), 236, b"-1")
    return beside_the_table(folder, path, "feet")


@provokes("matlab_rate_unclear")
def two_rates_and_a_time(folder):
    rates = {"fs": 50, "srate": 200}
    with pytest.raises(RecordingError, match="Give `rate_hz`"):
        load(write_mat(folder / "a.mat", signals_of("feet") | rates))
    return beside_the_table(folder, write_mat(folder / "b.mat", columns_of("feet") | rates), "feet")


@provokes("matlab_objects_skipped")
def a_matlab_table(folder):
    path = write_mat(folder / "a.mat", columns_of("feet") | {"T": np.zeros(3)}, "7.3")
    with h5py.File(path, "r+") as file:
        file["T"].attrs["MATLAB_class"] = np.bytes_("table")
    return beside_the_table(folder, path, "feet")


@provokes("sheets_not_read")
def a_second_worksheet(folder):
    with xlsxwriter.Workbook(folder / "walk.xlsx") as book:
        for n_rows in (60, None):
            sheet = book.add_worksheet()
            for at, (name, values) in enumerate(columns_of("force").items()):
                sheet.write_column(0, at, [name, *values[:n_rows].tolist()])
    return beside_the_table(folder, folder / "walk.xlsx", "force")


@provokes("ros_unstamped")
def messages_with_no_stamps(folder):
    pytest.importorskip("rosbags")
    columns = columns_of("joints")
    hips = {f"{side}_hip": np.radians(columns[f"{side}_hip_deg"]) for side in ("left", "right")}
    delays_s = np.random.default_rng(0).uniform(0, 0.008, 800)

    def of_bag(name, stamped):
        messages = [
            (
                "/joints",
                9 + t + delays_s[at],
                stamped * (9 + t),
                {k: x[at] for k, x in hips.items()},
            )
            for at, t in enumerate(columns["time_s"][:800])
        ]
        return tables(load(write_bag(folder / name, messages)))

    return Provoked(of_bag("a.bag", False), of_bag("b.bag", True))


def with_line(change):
    lines = columns_text(**columns_of("feet")).splitlines()
    return "\n".join([*lines[:700], change(lines[700]), *lines[701:], ""])


@provokes("damaged_rows")
def a_short_row(folder):
    return against(folder, "feet", with_line(lambda line: line.rsplit(",", 3)[0]))


@provokes("unreadable_cells")
def a_cell_of_text(folder):
    return against(folder, "feet", with_line(lambda line: line.rsplit(",", 1)[0] + ",oops"))


def storage(columns, header="inDegrees=yes", title="Coordinates"):
    return f"{title}\n{header}\nendheader\n" + columns_text(**columns).replace(",", "\t")


def coordinates():
    columns = columns_of("joints")
    return {"time": columns["time_s"]} | {
        f"{name}_{side[0]}": columns[f"{side}_{joint}_deg"]
        for name, joint in (("hip_flexion", "hip"), ("knee_angle", "knee"))
        for side in ("left", "right")
    }


def ground_forces(left, right):
    """Each foot is braked, driven on, and pushed inward."""
    columns = {"time": columns_of("force")["time_s"]}
    for prefix, delay_s, inward in ((left, 0.7, 1), (right, 0.15, -1)):
        share = np.minimum((columns["time"] - delay_s) % 1.1 / 0.66, 1)
        vertical = 700 * np.sin(np.pi * share) ** 0.5 * (share < 1)
        parts = (-150 * np.sin(2 * np.pi * share), vertical, inward * 0.05 * vertical)
        columns |= {
            f"{prefix}ground_force_v{axis}": x for axis, x in zip("xyz", parts, strict=True)
        }
    return columns


def storages(folder, faulty, sound):
    return Provoked(*(of_text(folder, each, name="walk.mot") for each in (faulty, sound)))


@provokes("rows_missing")
def fewer_rows_than_announced(folder):
    short = {name: values[:1200] for name, values in coordinates().items()}
    return storages(folder, storage(short, "inDegrees=yes\nnRows=1600"), storage(coordinates()))


@provokes("angle_unit_assumed")
def degrees_called_radians(folder):
    return storages(folder, storage(coordinates(), "inDegrees=no"), storage(coordinates()))


@provokes("time_normalised")
def one_stride_in_per_cent(folder):
    stride = {name: values[200:301] for name, values in coordinates().items()}
    text = storage(stride | {"time": np.arange(101)}).replace("time", "percent")
    return dropped(of_text(folder, text, name="walk.mot"), "time_normalised", "hip_shape_deg")


@provokes("side_from_forces")
def forces_named_by_plate(folder):
    named, unnamed = ground_forces("l_", "r_"), ground_forces("1_", "")
    named["l_ground_force_vy"] *= named["time"] % 1.1 < 1.0  # a limp, so that the sides differ
    unnamed["1_ground_force_vy"] = named["l_ground_force_vy"]
    return storages(folder, storage(unnamed), storage(named))


@provokes("forces_without_side")
def forces_that_change_feet(folder):
    forces = ground_forces("1_", "2_")
    forces["1_ground_force_vz"][800:] *= -1
    return storages(folder, storage(coordinates() | forces), storage(coordinates()))


@provokes("trial_file_unused")
def speeds_beside_the_markers(folder):
    sound = of_text(folder, trc(METRES), name="walk.trc")
    (folder / "walk.mot").write_text(storage(coordinates(), title="Speeds"))
    return Provoked(tables(load(folder / "walk.trc")), sound)
