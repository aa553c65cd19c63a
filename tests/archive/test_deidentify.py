"""What stays beside pseudonyms."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gaitmill.archive.covariates import Kind, kind_of
from gaitmill.archive.deidentify import Deidentifier
from gaitmill.archive.identities import identify
from gaitmill.archive.inventory import take_inventory
from gaitmill.archive.params import InputParams
from gaitmill.archive.pseudonyms import Pseudonyms
from gaitmill.archive.roster import Covariate

NAMES = st.lists(
    st.from_regex(r"Q[aeiouäé][b-z]{3,6}", fullmatch=True), min_size=14, max_size=14, unique=True
)


def shown(folder, recordings, keep=(), key=b"k" * 16):
    rows = [line.split(",") for line in recordings.splitlines()[1:]]
    for path, *_ in rows:
        (folder / path).parent.mkdir(exist_ok=True)
        (folder / path).touch()
    (folder / "recordings.csv").write_text(recordings)
    inventory = take_inventory(folder, InputParams(exclude=("Qexcluded*",)))
    names = Pseudonyms(key)
    identities = identify(inventory, inventory.sources, names.path)
    view = Deidentifier(inventory, identities, names, keep=keep)
    return view.discovery(), [view.identity(source.recording) for source in inventory.sources]


def column(*values):
    return {
        (f"P{n}", "1"): Covariate(v, float(v) if v.replace(".", "", 1).isdecimal() else None)
        for n, v in enumerate(values, 1)
    }


@given(NAMES)
def test_a_name_planted_anywhere_in_the_sheets_or_paths_is_not_shown(tmp_path_factory, names):
    folder = tmp_path_factory.mktemp("archive")
    subject, directory, file, suffix, session, category, number, reason, path, *surnames = names
    (folder / f"letter.{suffix}").touch()
    (folder / "edits.csv").write_text(
        f"path,side,from_s,to_s,reason\nw0.csv,,,,{reason} fell\n{path}.csv,,,,lost\n"
    )
    sheet = f"path,subject,session,group,x,y,z,{subject} score\n"
    sheet += f"{directory}/{file}.csv,{subject},{session}_pre,{subject},,see {category},{number},\n"
    for n, surname in enumerate(surnames):
        sheet += f"w{n}.csv,P{n},pre,stroke,{surname},ok,{n}.5,{n}.5\n"

    everything = repr(shown(folder, sheet)).casefold()

    assert [name for name in [*names, "Qexcluded"] if name.casefold() in everything] == []
    assert all(kept in everything for kept in ("'stroke'", "'pre'", "'ok'", "4.5"))


@pytest.mark.parametrize(
    ("name", "values", "kind"),
    [
        ("barthel", ["100", "60", "85", "100"], Kind.NUMBERS),
        ("steps_day", ["4500", "12000", "8200", "1200"], Kind.NUMBERS),
        ("patient_age", ["61", "58", "> 89", "70"], Kind.NUMBERS),
        ("tessera", ["4857773456", "9434765919", "1234567881", "5550001112"], Kind.IDENTIFYING),
        ("cap", ["10126", "20121", "10126", "10126"], Kind.IDENTIFYING),
        ("cartella", ["0042", "0107", "0311", "1001"], Kind.IDENTIFYING),
        ("k", ["1", "2", "3", "4"], Kind.IDENTIFYING),  # the number in the subject's ID
        ("x", ["44710029.0", "44711129.0", "44713329.0"], Kind.IDENTIFYING),
        ("steps", ["14500", "12000", "18200"], Kind.NUMBERS),
        ("soyadı", ["Kaya", "Demir", "Çelik", "Kaya"], Kind.IDENTIFYING),
        ("onset", ["2018-03-04", "2018-03-04", "2018-03-04", "2018-03-04"], Kind.IDENTIFYING),
        ("surgery", ["4 March 2018", "4 March 2018", "none", "none"], Kind.IDENTIFYING),
        ("hand", ["left", "right", "right", "left"], Kind.CATEGORIES),
        ("site", ["St.Luke", "Turin"], Kind.CATEGORIES),
    ],
)
def test_kinds_of_column(name, values, kind):
    assert kind_of(name, column(*values)) is kind


def test_a_number_that_equals_an_id_stays(tmp_path):
    sheet = "path,subject,barthel,weight\na.csv,100,100,64\nb.csv,101,95,101.5\nc.csv,99,60,70\n"
    discovery, _ = shown(tmp_path, sheet)
    assert sorted(row[-1] for row in discovery.covariates) == [60, 64, 70, 95, 100, 101.5]


def test_dates_stay_only_if_they_are_named_and_what_stays_is_listed(tmp_path):
    sheet = "path,subject,session,onset,sex\na.csv,A1,2019-03-04,2018-01-02,F\n"
    sheet += "b.csv,B2,2019-03-04,2017-05-06,M\n"
    assert "-0" not in repr([row[1:] for row in shown(tmp_path, sheet)[0].covariates]).replace(
        "L-0", ""
    )
    discovery, people = shown(tmp_path, sheet, keep=["Onset", "session"])
    assert {identity.who.session for identity in people} == {"2019-03-04"}
    (listed,) = (one.message for one in discovery.warnings if one.code == "covariates_kept")
    assert "“onset” (2017-05-06 and 2018-01-02)" in listed and "“sex” (F and M)" in listed


def test_without_pseudonyms_only_personal_columns_go_unless_they_are_kept(tmp_path):
    sheet = "path,subject,mrn,Name,date,comment,surgeon\na.csv,A,123,Qbos,2019-03-04,tired,Qgrey\n"
    sheet += "b.csv,B,456x,Qsmit,2020-03-04,,Qgrey\n"
    discovery, _ = shown(tmp_path, sheet, key=None)
    assert {row[3] for row in discovery.covariates} == {"date", "comment", "surgeon"}
    assert not re.search("123|456|Qbos|Qsmit", repr(discovery))
    (warning,) = (one for one in discovery.warnings if one.code.startswith("covariate"))
    assert "mrn and name" in warning.message and "`keep_columns`" in warning.message
    kept, _ = shown(tmp_path, sheet, keep=["MRN"], key=None)
    assert [row[4] for row in kept.covariates if row[3] == "mrn"] == ["123", "456x"]
    assert "mrn" in kept.identifying


def test_a_guessed_character_set_is_not_shown_by_a_name(tmp_path):
    sheet = "subject,name,diagnosis\na,Müller,Lähmung\n"
    (tmp_path / "subjects.csv").write_bytes(sheet.encode("cp1252"))
    discovery, _ = shown(tmp_path, "path,subject\na.csv,a\n", key=None)
    assert "hmung”" in discovery.warnings[0].message and "ller" not in repr(discovery)


@pytest.mark.parametrize(
    ("header", "values", "stay"),
    [
        ("surgeon", "Qhouse|Qgrey|Qhouse|qgrey", ""),
        ("op_durch", "Qhouse|Qgrey|Qhouse|Qgrey", ""),
        ("x", "qhouse|QG|qhouse|QG", ""),
        ("treatment", "Dr Qhouse|baclofen|Dr Qhouse|baclofen", "baclofen"),
        ("diagnosis", "stroke|stroke, wife Qwen|Friedreich|Friedreich", "stroke|Friedreich"),
        ("Geschlecht", "weiblich|m|m|m", "weiblich|m"),
        ("x", "yes|Cane|yes|Cane", "yes|Cane"),
    ],
)
def test_a_category_that_may_be_a_name_gets_a_pseudonym(tmp_path, header, values, stay):
    rows = "".join(f'{n}.csv;P{n};"{value}"\n' for n, value in enumerate(values.split("|")))
    discovery, _ = shown(tmp_path, f"path;subject;{header}\n{rows}".replace(";", ","))
    found = {row[4] for row in discovery.covariates}
    assert {text for text in found if not text.startswith("L-")} == set(stay.split("|")) - {""}
    assert len(found) == len(set(values.lower().split("|")))


def test_a_warning_names_subjects_by_pseudonym_and_only_the_columns_that_stay(tmp_path):
    sheet = "path,subject,age,qrossi_age\n"
    sheet += "".join(f"w{n}.csv,P{n},6{n},6{n}\n" for n in range(8))
    sheet += "".join(f"x{n}.csv,{name},old,old\n" for n, name in enumerate(["Qrossi", *"ABCDEF"]))
    discovery, _ = shown(tmp_path, sheet)
    kept, dropped = (one.text for one in discovery.warnings if one.code == "covariate_not_number")

    assert "“age”" in kept and "“…”" in dropped
    assert "for 7 sessions" in kept and kept.count("S-") == 5 and kept.endswith("and 2 more.")
    assert Pseudonyms(b"k" * 16).subject("A") in kept
    assert "“qrossi_age”" in " ".join(discovery.for_private_log)
