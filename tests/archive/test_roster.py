import unicodedata

import pytest

from gaitmill.archive.roster import (
    Covariate,
    SheetEntry,
    match_paths,
    read_recordings_sheet,
    read_subjects_sheet,
)
from gaitmill.errors import UsageError


@pytest.fixture
def sheet(tmp_path):
    def write(text):
        (tmp_path / "sheet.csv").write_text(text, encoding="utf-8")
        return tmp_path / "sheet.csv"

    return write


def test_a_recordings_sheet_from_windows(sheet):
    text = "Path;SUBJECT;Group;Age;Aid\n.\\p 1\\a.csv;007;pd;61,5;cane\n./b.csv;NA;NaN;MISSING;\n"
    covariates = {"age": Covariate("61,5", 61.5), "aid": Covariate("cane", None)}
    assert read_recordings_sheet(sheet(text)) == {
        "p 1/a.csv": SheetEntry("007", None, "pd", covariates),
        "b.csv": SheetEntry("NA"),
    }


def test_path_alone_is_enough(sheet):
    assert list(read_recordings_sheet(sheet("path\nmy walk.csv\n"))) == ["my walk.csv"]


def test_repeated_rows_add_up_unless_they_contradict(sheet):
    rows = "path,subject,group\na.csv,1,\n./a.csv,,pd\n"
    assert read_recordings_sheet(sheet(rows)) == {"a.csv": SheetEntry("1", None, "pd")}
    with pytest.raises(UsageError, match=r"line 4: 'a.csv' is on line 2 too, with another `group`"):
        read_recordings_sheet(sheet(rows + "a.csv,1,control\n"))


def test_letter_case_splits_no_group_and_joins_no_subjects(sheet):
    entries = read_subjects_sheet(sheet("subject,group\na,Control.\nA,control\nb,control\n"))
    assert [(e.subject, e.group) for e in entries.values()] == [(s, "control") for s in "aAb"]


def test_a_subjects_sheet_needs_its_id_column(sheet):
    with pytest.raises(UsageError, match="no column `subject`"):
        read_subjects_sheet(sheet("id,group\n1,pd\n"))


def test_the_public_sets_subject_tables(data):
    pdb = read_subjects_sheet(data / "gaitpdb/demographics.txt", "id")
    assert pdb["GaCo01"].covariates["speed_01"] == Covariate("1.075", 1.075)
    assert "tuag" not in pdb["GaCo01"].covariates
    ndd = read_subjects_sheet(data / "gaitndd/subject-description.txt", 1, ignore=["group"])
    assert (len(pdb), len(ndd)) == (166, 64)
    assert (ndd["als5"].group, ndd["als5"].covariates["age(yrs)"].number) == (None, 36)


DECOMPOSED = unicodedata.normalize("NFD", "é.csv")
ARCHIVE = ["walk.csv", "p1/walk.csv", "x/A.csv", "x/a.csv", DECOMPOSED, "back\\slash.csv"]


@pytest.mark.parametrize(
    "expected",
    [
        {"x/A.csv": "x/A.csv", "x/a.csv": "x/a.csv"},
        {"P1/WALK.CSV": "p1/walk.csv", "é.csv": DECOMPOSED, "back/slash.csv": "back\\slash.csv"},
        {"X/A.CSV": None, "p2/walk.csv": None},
        {"D:/lab/p1/walk.csv": "p1/walk.csv", "D:/lab/x/A.csv": "x/A.csv"},
        {"//server/lab/walk.csv": "walk.csv"},
        {"D:/lab/p1/walk.csv": "p1/walk.csv", "D:/lab/p2/walk.csv": None},
        {"/old/walk.csv": None, "/new/walk.csv": None},
        {"walk.csv": "walk.csv", "WALK.csv": None},
    ],
)
def test_paths_match_only_where_one_file_is_meant(expected):
    matched, unmatched = match_paths({path: SheetEntry(path) for path in expected}, ARCHIVE)
    assert matched == {file: SheetEntry(path) for path, file in expected.items() if file}
    assert unmatched == [path for path, file in expected.items() if not file]
