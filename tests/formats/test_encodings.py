import pytest
from typer.testing import CliRunner

import gaitmill
from gaitmill.archive.identities import identify
from gaitmill.archive.inventory import take_inventory
from gaitmill.archive.params import InputParams
from gaitmill.cli.app import app
from gaitmill.errors import RecordingError, UsageError
from gaitmill.formats.limits import Limits
from gaitmill.formats.sheets.sheet import read_sheet
from gaitmill.formats.units import standard_unit
from gaitmill.layouts.read import read_file
from gaitmill.pipeline.loading import load_config
from support.text import CLEAN


def saved(path, text, encoding):
    path.write_bytes(text.encode(encoding))
    return path


def sheet_of(names):
    return "subject,group\n" + "".join(f"{name},a\n" for name in names)


@pytest.mark.parametrize(
    ("names", "encoding", "guess"),
    [
        (["Müller", "Größe"], "cp1252", "cp1252"),
        (["Muñoz", "García"], "cp1252", "cp1252"),
        (["Søren", "Bjørn"], "cp1252", "cp1252"),
        (["Dvořák", "Černý"], "cp1250", "cp1250"),
        (["Wałęsa", "Żółć"], "cp1250", "cp1250"),
        (["Иванов", "Петрова"], "cp1251", "cp1251"),
        (["健常", "脳卒中"], "cp932", "cp932"),
        (["P1", "P2"], "ascii", None),
        (["Genève"], "utf-8", None),
        (["Genève"], "utf-16", None),
        ([*map(str, range(30_000)), "Genève"], "utf-8", None),
    ],
)
def test_a_sheets_encoding_is_detected_and_a_guess_is_marked(tmp_path, names, encoding, guess):
    sheet = read_sheet(saved(tmp_path / "s.csv", sheet_of(names), encoding))
    assert ([row["subject"] for row in sheet.rows], sheet.code_page) == (names, guess)


@pytest.mark.parametrize("encoding", ["cp850", "utf-8-sig", "utf-16"])
def test_a_stated_encoding_serves_the_sheets_that_have_no_byte_order_mark(tmp_path, encoding):
    (tmp_path / "a.csv").write_text(CLEAN)
    saved(tmp_path / "recordings.csv", "path,subject\na.csv,Zoë\n", encoding)
    saved(tmp_path / "subjects.csv", "subject,group\nZoë,Genève\n", encoding)
    inventory = take_inventory(tmp_path, InputParams(encoding="cp850"))
    found = identify(inventory, inventory.sources)
    who = found.by_recording["a.csv"].who
    assert (who.subject, who.group, found.warnings) == ("Zoë", "Genève", [])


def test_a_stated_encoding_serves_a_recording(tmp_path):
    path = saved(tmp_path / "a.csv", CLEAN.replace("left_knee_deg", "무릎"), "cp949")
    layout = saved(tmp_path / "own.yaml", "time: time_s\nleft: {knee_deg: 무릎}\n", "utf-8")
    assert gaitmill.read_recording(path, layout, "cp949").legs["left"]["knee_deg"].rate_hz == 100
    with pytest.raises(RecordingError, match=r"not valid utf-8.*input\.encoding"):
        read_file(path, Limits(encoding="utf-8"))


def test_init_writes_the_encoding_into_the_config(tmp_path):
    (tmp_path / "archive").mkdir()
    saved(tmp_path / "archive/a.csv", CLEAN, "utf-16-le")
    command = ["init", f"{tmp_path}/archive", "--out", f"{tmp_path}/out", "--encoding", "utf-16-le"]
    assert CliRunner().invoke(app, command).exit_code == 0
    assert load_config(tmp_path / "out/config.yaml").input.reading.encoding == "utf-16-le"


@pytest.mark.parametrize("name", ["klingon", "base64"])
def test_what_is_no_text_encoding_is_refused(name):
    with pytest.raises(UsageError, match=f"'{name}' is not a text encoding"):
        load_config(None, [f"input.encoding={name}"])


@pytest.mark.parametrize(
    ("spelling", "unit"), [("°", "deg"), ("º/s", "deg/s"), ("µs", "us"), ("m/s²", "m/s2")]
)
def test_a_garbled_sign_leaves_the_unit(tmp_path, spelling, unit):
    garbled = [
        spelling.encode("cp1252").decode(x, "replace") for x in ("cp1250", "cp1251", "utf-8")
    ]
    assert {standard_unit(x) for x in (*garbled, spelling.encode().decode("cp1252"))} == {unit}
    header = ",".join(f"x{at}[{spelling}]" for at in range(20))
    path = saved(tmp_path / "a.csv", header + ("\n" + ",".join(["1.5"] * 20)) * 50, "cp1252")
    assert {standard_unit(each.unit) for each in read_file(path).channels} == {unit}


def test_a_unit_in_capitals_keeps_its_sign():
    assert standard_unit("µs".upper()) == "us"


def test_a_unit_in_another_script_is_not_taken_for_a_sign():
    assert [standard_unit(each) for each in ("рад", "мс", "秒")] == [None] * 3
