"""The warnings on whose recordings these are, and on the sheets."""

import shutil
from functools import partial

import pytest

from gaitmill.archive.deidentify import Deidentifier
from gaitmill.archive.identities import identify
from gaitmill.archive.inventory import take_inventory
from gaitmill.archive.params import InputParams
from gaitmill.archive.pseudonyms import Pseudonyms
from support.archives import unlistable, write_recording
from support.provoked import provokes
from support.runs import query, run

TEMPLATE = 'extends: plain\nfiles: "{}"\n'


def archive_warning(code, case=""):
    """Marks a function of a folder that asserts the consequence, and returns the codes given."""

    def register(asserting):
        provokes(code, case)(lambda folder: partial(asserting, folder))
        return asserting

    return register


def inventory_of(folder, names, layouts=(), exclude=(), **sheets):
    for name in names.split():
        (folder / name).touch()
    for name, text in sheets.items():
        (folder / f"{name}.csv").write_bytes(text if isinstance(text, bytes) else text.encode())
    paths = tuple(folder / f"lab{i}.yaml" for i in range(len(layouts)))
    for path, template in zip(paths, layouts, strict=True):
        path.write_text(TEMPLATE.replace("{}", template))
    return take_inventory(folder, InputParams(layouts=paths, exclude=exclude))


def identified(folder, names, **more):
    """Each recording's walker, the identities, and the codes of their warnings."""
    inventory = inventory_of(folder, names, **more)
    found = identify(inventory, inventory.sources)
    people = [each.who for each in found.by_recording.values()]
    return people, found, [warning.code for warning in found.warnings]


def subjects(people):
    return [who.subject for who in people]


def codes_of_run(folder, sheet):
    (folder / "in" / "recordings.csv").write_text(sheet)
    run(folder / "in", folder / "out")
    return [code for (code,) in query(folder / "out", "SELECT code FROM warnings")]


@archive_warning("duplicate_content")
def a_trial_lies_beside_its_copy(folder):
    write_recording(folder / "in" / "a.csv", 1, duration_s=8, knee=None)
    shutil.copy(folder / "in" / "a.csv", folder / "in" / "a copy.csv")
    codes = codes_of_run(folder, "path,subject\na.csv,P\na copy.csv,P\n")
    strides = "SELECT sum(n_cycles) FROM leg_metrics WHERE recording = 'a copy.csv'"
    ((n,),) = query(folder / "out", strides)
    assert query(folder / "out", "SELECT n_recordings, n_cycles FROM subject_metrics") == [(1, n)]
    return codes


@archive_warning("duplicate_pooled")
def trials_were_saved_again_with_other_line_ends(folder):
    for seed, name in enumerate("abc"):
        write_recording(path := folder / "in" / f"{name}.csv", seed, duration_s=8, knee=None)
        path.with_stem(f"{name}2").write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
    sheet = "a.csv,A,x\na2.csv,A2,x\nb.csv,B,x\nb2.csv,B2,y\nc.csv,C,x\nc2.csv,C,x\n"
    codes = codes_of_run(folder, f"path,subject,group\n{sheet}")
    copies = "SELECT recording, copy_of FROM recordings WHERE copy_of IS NOT NULL ORDER BY ALL"
    expected = [("a2.csv", "a.csv"), ("b.csv", "b2.csv"), ("b2.csv", "b.csv")]
    assert query(folder / "out", copies) == expected
    counted = "SELECT study_group, n FROM group_summary WHERE metric = 'cadence_cpm'"
    assert query(folder / "out", counted) == [("x", 2)]
    assert sorted(code for code in codes if code.startswith("duplicate")) == [
        *["duplicate_content"] * 4,
        "duplicate_pooled",
    ]
    return codes


@archive_warning("not_in_sheet")
@archive_warning("subject_is_file_name")
def the_sheet_has_groups_and_no_subjects(folder):
    for i in range(2):
        write_recording(folder / "in" / f"{i}.csv", i, duration_s=8, knee=None)
    codes = codes_of_run(folder, "path,group\n0.csv,a\n1.csv,b\n")
    note = "SELECT p_value, note[:10] FROM group_comparisons WHERE metric = 'cadence_cpm'"
    assert query(folder / "out", note) == [(None, "Not tested")]
    return codes


@archive_warning("subject_shared", "apart")
def two_data_sets_have_a_subject_11(folder):
    people, _, codes = identified(folder, "11-1_lf.txt HuGaDB_v2_various_11_08.txt")
    assert subjects(people) == ["11 (ipol)", "11 (hugadb)"]
    return codes


@archive_warning("subject_shared", "one")
def two_of_a_labs_layouts_name_one_subject(folder):
    layouts = ("shoe_{subject}.csv", "mat_{subject}.csv")
    people, _, codes = identified(folder, "shoe_P1.csv mat_P1.csv", layouts=layouts)
    assert subjects(people) == ["P1", "P1"]
    return codes


@archive_warning("similar_subjects", "one")
def one_person_is_spelt_twice(folder):
    sheet = "path,subject,group\na.csv,P01,x\nb.csv,p01,\n"
    people, _, codes = identified(folder, "a.csv b.csv", recordings=sheet)
    assert [(who.subject, who.group) for who in people] == [("P01", "x")] * 2
    return codes


@archive_warning("similar_subjects", "apart")
def like_ids_are_in_two_groups(folder):
    sheet = "path,subject,group\na.csv,P01,x\nb.csv,p01,y\n"
    people, _, codes = identified(folder, "a.csv b.csv", recordings=sheet)
    assert subjects(people) == ["P01", "p01"]
    return codes


@archive_warning("name_ambiguous")
def a_split_would_merge_two_people(folder):
    names = "Rossi_Mario_pre.csv Rossi_Anna_pre.csv Neri_pre.csv"
    _, found, codes = identified(folder, names, layouts=("{subject}_{session}.csv",))
    assert sorted(found.misread_names) == ["Rossi_Anna_pre.csv", "Rossi_Mario_pre.csv"]
    return codes


@archive_warning("covariates_kept")
@archive_warning("covariate_dropped")
def a_sheet_holds_names_under_pseudonyms(folder):
    inventory = inventory_of(folder, "a.csv", subjects="subject,surname,age\na,Rossi,61\n")
    names = Deidentifier(inventory, identify(inventory, inventory.sources), Pseudonyms(b"k" * 32))
    shown = names.discovery()
    assert [row[3:] for row in shown.covariates] == [("age", "61", 61)]
    return [warning.code for warning in shown.warnings]


@archive_warning("folder_unreadable")
def a_closed_folder_is_no_subject_and_no_fault_of_the_sheets(folder):
    (folder / "ward").mkdir()
    with unlistable(folder / "ward"):
        people, _, codes = identified(
            folder,
            "a.csv ward/b.csv",
            recordings="path,subject\na.csv,A\nward/b.csv,B\n",
            subjects="subject,age\nA,61\nB,70\n",
        )
    assert subjects(people) == ["A"] and codes == ["folder_unreadable"]
    return codes


@archive_warning("edit_unmatched")
@archive_warning("exclude_unmatched")
@archive_warning("path_unmatched")
@archive_warning("listed_but_passed_over")
@archive_warning("subject_unmatched")
def rows_that_fit_nothing_make_and_lose_nobody(folder):
    people, found, codes = identified(
        folder,
        "a.csv film.mp4",
        exclude=("old",),
        recordings="path,subject\na.csv,A\ngone.csv,B\nfilm.mp4,C\n",
        subjects="subject,age\nA,61\nD,70\n",
        edits="path,side,from_s,to_s,reason\nlost.csv,,,,tripped\n",
    )
    assert (subjects(people), list(found.covariates), found.edits) == (["A"], [("A", "1", "")], {})
    return codes


@archive_warning("covariate_mixed")
def a_session_has_two_ages(folder):
    sheet = "path,subject,age\na.csv,P,61\nb.csv,P,16\n"
    people, found, codes = identified(folder, "a.csv b.csv", recordings=sheet)
    assert (people[0].body.age_years, found.covariates) == (None, {("P", "1", ""): {}})
    return codes


@archive_warning("covariate_not_number")
def an_age_is_a_word(folder):
    people, _, codes = identified(folder, "a.csv b.csv", subjects="subject,age\na,61\nb,> 89\n")
    assert [who.body.age_years for who in people] == [61, None]
    return codes


@archive_warning("length_impossible")
@archive_warning("number_impossible")
@archive_warning("mixed_units")
def a_sheet_has_two_units_and_codes(folder):
    sheet = "subject,height,age\na,1.6,61\nb,170,999\nc,999,0\n"
    people, found, codes = identified(folder, "a.csv b.csv c.csv", subjects=sheet)
    assert [who.body.height_m for who in people] == pytest.approx([1.6, 1.7, None])
    assert [who.body.age_years for who in people] == [61, None, None]
    numbers = [[cell.number for cell in own.values()] for own in found.covariates.values()]
    assert numbers == [[1.6, 61], [1.7], []]
    assert found.warnings[0].message.startswith("Age is missing for 2 subjects.")
    return codes


@archive_warning("code_page_guessed")
def a_sheet_is_in_a_windows_code_page(folder):
    sheet = "subject,group,age\na,niedowład,61\n".encode("cp1250")
    (who,), _, codes = identified(folder, "a.csv", subjects=sheet)
    assert (who.group, who.body.age_years) == ("niedowład", 61)
    return codes
