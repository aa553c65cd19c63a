import pytest

from gaitmill.archive.identities import identify
from gaitmill.archive.identity import Who
from gaitmill.archive.inventory import take_inventory
from gaitmill.archive.params import InputParams
from gaitmill.errors import UsageError


def identities_of(folder, *names, **sheets):
    for name in names:
        (folder / name).touch()
    for name, text in sheets.items():
        (folder / f"{name}.csv").write_text(text)
    inventory = take_inventory(folder, InputParams())
    return identify(inventory, inventory.sources)


def test_the_sheet_goes_before_the_name_and_the_name_before_the_path(tmp_path):
    found = identities_of(
        tmp_path,
        *("GaCo01_01.txt", "GaCo02_10.txt", "other.csv"),
        recordings="path,subject,session,group\n.\\gaco01_01.TXT,007,pre,stroke\nlost.csv,8,,\n",
        subjects="subject,age\n007,9\nnobody,50\n",
    )
    assert [identity.who for identity in found.by_recording.values()] == [
        Who("007", "pre", "stroke", 9.0),
        Who("GaCo02", "10", "control", None),
        Who("other", "1", None, None),
    ]
    assert [identity.not_in_sheet for identity in found.by_recording.values()] == [
        False,
        False,
        True,
    ]
    assert [(w.code, [*w.paths, *w.subjects]) for w in found.warnings] == [
        ("path_unmatched", ["lost.csv"]),
        ("subject_unmatched", ["nobody"]),
    ]


def test_a_name_that_fits_a_built_in_layout_by_chance_names_nobody(tmp_path):
    identity = identities_of(tmp_path, "GaPt01_01.txt").by_recording["GaPt01_01.txt"]
    assert identity.given("gaitpdb") == Who("GaPt01", "01", "parkinson", None)
    assert identity.given("plain") == Who("GaPt01_01", "1", None, None)


def test_files_are_never_pooled_by_accident(tmp_path):
    found = identities_of(
        tmp_path, "a.csv", "a.tsv", "b.csv", "c.csv", recordings="path,subject\nc.csv,b\n"
    )
    subjects = [identity.who.subject for identity in found.by_recording.values()]
    assert subjects == ["a.csv", "a.tsv", "b.csv", "b"]


def test_a_sheet_without_subjects_is_pointed_out(tmp_path):
    found = identities_of(tmp_path, "a.csv", recordings="path,who,group\na.csv,P1,x\n")
    assert found.by_recording["a.csv"].not_in_sheet


def test_one_id_from_two_data_sets_is_pointed_out(tmp_path):
    found = identities_of(tmp_path, "11-1_lf.txt", "HuGaDB_v2_various_11_08.txt")
    assert [(w.code, w.subjects) for w in found.warnings] == [("subject_shared", ["11"])]


def test_a_subject_has_one_group(tmp_path):
    with pytest.raises(UsageError, match=r"subject 1 is in `x` by a\.csv.* and in `y` by b\.csv"):
        identities_of(
            tmp_path, "a.csv", "b.csv", recordings="path,subject,group\na.csv,1,x\nb.csv,1,y\n"
        )


def test_a_covariate_that_differs_within_a_session_has_no_value(tmp_path):
    sheet = "path,subject,speed,site\na.csv,1,slow,Turin\nb.csv,1,fast,Turin\n"
    found = identities_of(tmp_path, "a.csv", "b.csv", recordings=sheet)
    assert list(found.covariates["1", "1"]) == ["site"]
    assert [warning.code for warning in found.warnings] == ["covariate_mixed"]


def test_one_person_spelt_twice_is_pointed_out(tmp_path):
    subjects = ["P001", "p-1", "P010", "1-11", "11-1", "007", "7"]
    rows = "".join(f"{at}.csv,{subject}\n" for at, subject in enumerate(subjects))
    found = identities_of(
        tmp_path, *(f"{at}.csv" for at in range(7)), recordings=f"path,subject\n{rows}"
    )
    assert [(w.code, w.subjects) for w in found.warnings] == [
        ("similar_subjects", ["007", "7", "P001", "p-1"])
    ]


def test_words_in_a_column_of_numbers_are_pointed_out(tmp_path):
    sheet = "subject,age,aid\na,61,cane\nb,> 89,none\nc,70,2\n"
    found = identities_of(tmp_path, "a.csv", "b.csv", "c.csv", subjects=sheet)
    assert [(w.code, w.subjects) for w in found.warnings] == [("covariate_not_number", ["b"])]
    assert "`age`" in found.warnings[0].message


def test_a_twin_spelling_is_found_also_where_a_file_has_the_subjects_name(tmp_path):
    found = identities_of(
        tmp_path, "P1.csv", "b.csv", recordings="path,subject\nP1.csv,P1\nb.csv,p1\n"
    )
    assert [(w.code, w.subjects) for w in found.warnings] == [("similar_subjects", ["P1", "p1"])]
