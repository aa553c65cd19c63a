import pytest

from gaitmill.layouts.parsing.loading import load_layouts
from gaitmill.layouts.sources import find_sources


def places(*paths):
    sources, _ = find_sources(paths, load_layouts(), lambda _: ())
    return [(each.named.get("subject"), each.named.get("session")) for each in sources]


def vicon(patient, *sessions):
    notes = [f"{patient}/{each}/{each}.Session.enf" for each in sessions]
    trials = [f"{patient}/{each}/{name}.c3d" for each in sessions for name in ("Cal 01", "Walk 01")]
    return [f"{patient}/x.Patient.enf", *notes, *trials]


def test_vicon_patients_and_sessions():
    found = places(*vicon("Clinic/P1", "S1", "S2"), *vicon("Clinic/P2", "S1"))
    assert found == [("P1", "S1")] * 2 + [("P1", "S2")] * 2 + [("P2", "S1")] * 2


def test_namesakes_in_two_folders_are_two_people():
    assert set(places(*vicon("CP/P1", "S"), *vicon("TD/P1", "S"))) == {
        ("CP/P1", "S"),
        ("TD/P1", "S"),
    }


@pytest.mark.parametrize(
    ("paths", "place"),
    [
        (["P7.Patient.enf", "S1/walk.c3d"], ("P7", "S1")),
        (["S1.Session.enf", "walk.c3d"], ("S1", None)),
        (["copies/a/S1.Session.enf", "copies/a/walk.c3d"], ("a", None)),
        (["Data/P1/2024/Shod/session.xml", "Data/P1/2024/Shod/Gait 1.c3d"], ("P1", "2024/Shod")),
        (
            ["Data/data.qpr", "Data/P1/data.qpr", "Data/P1/S/data.qpr", "Data/P1/S/a.tsv"],
            ("P1", "S"),
        ),
        (["data.qpr", "P1/data.qpr", "P1/S/data.qpr", "P1/S/Gait 1.c3d"], ("P1", "S")),
        (["controls/P1/session.xml", "controls/P1/Gait 1.c3d"], ("P1", None)),
        (["a1/sessionMetadata.yaml", "a1/MarkerData/walk.trc"], ("a1", None)),
        (["HC002D/Static/HC002D02.c3d"], ("HC002D", None)),
        (["HC002D/Turn/HC002D25.c3d"], ("HC002D", None)),
        (["P01/post/P01_walk2.c3d"], ("P01", "post")),
        (["walkNorm_NP1013a06.c3d"], ("NP1013", "a")),
        (["TD006_crouch3.c3d"], ("TD006", "crouch")),
        (["TD006_normal2.c3d"], ("TD006", "normal")),
    ],
)
def test_folders_and_names_that_say_who_walked(paths, place):
    assert places(*paths) == [place]


@pytest.mark.parametrize(
    "path", ["Group1/Group1_01.c3d", "controls/walk/P01.c3d", "Study2/Walk/Study2_P01.c3d"]
)
def test_folders_that_may_hold_several_people_name_nobody(path):
    assert places(path, "elsewhere/x.Patient.enf") == [(None, None)]


def test_an_export_beside_its_c3d_file_is_not_a_second_walk():
    paths = [*vicon("P1", "S"), "P1/S/Walk 01.csv", "P1/S/Walk 02.csv", "a.c3d", "a.csv"]
    _, others = find_sources(paths, load_layouts(), lambda _: ())
    assert [each.path for each in others if "export" in str(each.reason)] == ["P1/S/Walk 01.csv"]
