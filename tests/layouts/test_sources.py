from gaitmill.layouts.parsing.loading import load_layouts
from gaitmill.layouts.sources import find_sources, find_subjects_sheets
from support.text import layouts_from


def find(paths, layouts=None, companions=None):
    sources, others = find_sources(paths, layouts or load_layouts(), (companions or {}).get)
    return {each.recording: each for each in sources}, {
        each.path: str(each.reason) for each in others
    }


def test_subject_group_and_session_from_the_sets_names():
    expected = {
        "a/JuPt03_06.txt": {"subject": "JuPt03", "group": "parkinson", "session": "06"},
        "SiCo30_01.txt.gz": {"subject": "SiCo30", "group": "control", "session": "01"},
        "hunt20.hea": {"subject": "hunt20", "group": "huntington"},
        "als13.hea": {"subject": "als13", "group": "als"},
        "HuGaDB_v1_sitting_in_car_01_03.txt": {"subject": "01"},
        "HGD_v1_walking_17_02.txt": {"subject": "17"},
        "myGaCo01_01.txt": {},
    }
    sources, _ = find(list(expected), companions={"hunt20.hea": [], "als13.hea": []})
    assert {path: each.named for path, each in sources.items()} == expected


def test_files_are_grouped_within_a_folder_whatever_their_order():
    paths = ["b/1-1_lf.txt", "a/1-1_rf.txt", "a/1-1_lf.txt", "a/r.hea", "a/r.dat", "A.csv", "a.csv"]
    sources, others = find(paths, companions={"a/r.hea": ["a/r.dat"]})
    assert [each.files for each in sources.values()] == [
        ("A.csv",), ("a.csv",), ("a/1-1_lf.txt", "a/1-1_rf.txt"), ("a/r.hea", "a/r.dat"),
        ("b/1-1_lf.txt",),
    ]  # fmt: skip
    assert others == {}


def test_reading_holds_no_name_but_tells_sides_apart():
    sources, _ = find(["1-1_lf.txt", "x/2-1_lf.txt", "3-1_rf.txt"])
    readings = [each.reading for each in sources.values()]
    assert readings[0] == readings[2] != readings[1]


def test_side_files_count_only_beside_their_set():
    paths = [
        "set/GaCo01_01.txt",
        "set/demographics.txt",
        "lab/demographics.txt",
        "~$a.xlsx",
        "a.pdf",
    ]
    sources, others = find(paths)
    assert set(sources) == {"set/GaCo01_01.txt", "lab/demographics.txt"}
    assert "subjects sheet" in others["set/demographics.txt"]
    assert "lock file" in others["~$a.xlsx"]
    assert ".pdf" in others["a.pdf"]
    [(path, layout)] = find_subjects_sheets(paths, load_layouts())
    assert (path, layout.files.subjects_sheet.id_column) == ("set/demographics.txt", "ID")


def test_a_labs_pattern_with_folders_and_value_maps(tmp_path):
    layouts = layouts_from(
        tmp_path,
        """
        files:
          name: '{group}\\{subject}_{session}_{shoe}.csv'
          values: {group: {CP: cerebral palsy, TD: control}}
          pass_over: {'*_static.csv': a calibration}
        left: {heel: 2}
        """,
    )
    sources, others = find(
        ["2019/cp/007_pre_none.csv", "x/007_pre_none.csv", "TD/1_a_static.csv"], layouts
    )
    assert [each.named for each in sources.values()] == [
        {"group": "cerebral palsy", "subject": "007", "session": "pre", "shoe": "none"},
        {},
    ]
    assert others == {"TD/1_a_static.csv": "Its layout passes it over: a calibration."}
