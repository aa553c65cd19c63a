import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from gaitmill.analyses.curves.files import (
    SHIPPED_FILE,
    adult_reference,
    load_gdi_basis,
    load_reference,
)
from gaitmill.errors import UsageError
from gaitmill.methods.curves.reference import ControlLimb, fit_reference, from_plain, to_plain
from gaitmill.signals import ANGLE_ROLES

HIP = adult_reference().mean_deg["hip_deg"]
PCT = np.arange(101)


def written(path, **columns):
    np.savetxt(
        path,
        np.column_stack([*columns.values()]),
        "%.8f",
        ",",
        header=",".join(columns),
        comments="",
    )
    return path


def test_the_shipped_reference_is_what_its_script_gives(data, tmp_path):
    script = Path(__file__).parents[3] / "scripts" / "make-hip-reference"
    subprocess.run([sys.executable, script, data, tmp_path / "made.json"], check=True)
    assert (tmp_path / "made.json").read_text() == SHIPPED_FILE.read_text()
    assert "Fukuchi" in json.loads(SHIPPED_FILE.read_text())["credit"]


def test_the_shipped_reference_is_of_adults_who_differ_by_seven_degrees():
    reference = adult_reference()
    assert reference.adults
    assert reference.name.startswith("42 healthy adults")
    assert (HIP.argmin(), HIP.argmax()) == (52, 87)
    assert reference.sd_deg.mean() == pytest.approx(7.4, abs=0.3)


def test_a_subject_weighs_the_same_however_many_limbs_they_have():
    shifts = [("a", -2), ("a", -2), ("a", -2), ("b", -1), ("c", 0), ("d", 1), ("e", 2)]
    wobble = np.array([[1.0], [-1.0]]) * np.sin(np.linspace(1, 1 + 2 * np.pi, 101))
    limbs = [ControlLimb.of(who, {"hip_deg": HIP + shift + wobble}) for who, shift in shifts]
    fitted = fit_reference(limbs, "ours", adults=False)
    assert fitted.mean_deg["hip_deg"] == pytest.approx(HIP)
    assert fitted.sd_deg == pytest.approx(np.sqrt(2.5 + wobble[0] ** 2))
    assert fitted.shape_sd_deg == pytest.approx(np.abs(wobble[0]))
    assert fit_reference(limbs[:-1], "ours", adults=False).sd_deg is None


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ({"mean_deg": None}, "`mean_deg` must be a section.*fit norms"),
        ({"mean_deg": {"hip_deg": [1, 2]}}, "101 numbers"),
        ({"mean_deg": {"elbow_deg": []}}, "`elbow_deg` is no angle"),
        ({"sd": 1}, "`sd` is an unknown key"),
    ],
)
def test_an_edited_norms_section_is_checked(change, complaint):
    with pytest.raises(UsageError, match=complaint):
        from_plain(to_plain(adult_reference()) | change)


@pytest.mark.parametrize("rows", [np.s_[:], np.s_[::2], np.s_[1:], np.s_[:-1:2]])
def test_a_table_of_mean_and_sd_loads(tmp_path, rows):
    columns = {"cycle_pct": PCT[rows], "hip_deg": HIP[rows], "hip_sd_deg": (PCT * 0 + 4)[rows]}
    reference = load_reference(written(tmp_path / "ours.csv", **columns))
    assert reference.mean_deg["hip_deg"] == pytest.approx(HIP, abs=0.5)
    assert reference.sd_deg == pytest.approx(4)
    assert (reference.name, reference.adults, reference.has_nine) == ("ours.csv", False, False)


def test_a_table_of_a_band_loads(tmp_path):
    path = written(tmp_path / "band.csv", cycle_pct=PCT, hip_low_deg=HIP - 3, hip_high_deg=HIP + 3)
    reference = load_reference(path)
    assert reference.mean_deg["hip_deg"] == pytest.approx(HIP)
    assert reference.sd_deg == pytest.approx(3)


@pytest.mark.parametrize(
    ("columns", "complaint"),
    [
        ({"cycle_pct": PCT, "hip": HIP}, "needs the column `hip_deg`"),
        ({"percent": PCT, "hip_deg": HIP}, "no column `cycle_pct`"),
        ({"cycle_pct": PCT / 100, "hip_deg": HIP}, "run from 0 to 1"),
        ({"cycle_pct": PCT[::-1], "hip_deg": HIP}, "rising from 0 to 100"),
        ({"cycle_pct": PCT, "hip_deg": np.radians(HIP)}, "in degrees"),
        ({"cycle_pct": PCT, "hip_deg": -HIP}, "flexion as positive"),
        (
            {"cycle_pct": PCT, "hip_deg": np.where(PCT == 7, np.nan, HIP)},
            "line 9: `hip_deg` is empty",
        ),
        ({"cycle_pct": PCT, "hip_low_deg": HIP + 1, "hip_high_deg": HIP}, "an SD is below 0"),
    ],
)
def test_a_bad_table_is_refused_by_name(tmp_path, columns, complaint):
    with pytest.raises(UsageError, match=f"bad.csv.*{complaint}"):
        load_reference(written(tmp_path / "bad.csv", **columns))


@pytest.mark.parametrize("name", ["a.json", "a.mat", "a.csv"])
@pytest.mark.parametrize("content", [None, "", "[1, 2]", '{"Slow": {}, "Fast": {}}'])
@pytest.mark.parametrize("load", [load_reference, load_gdi_basis])
def test_a_missing_or_foreign_file_is_refused_by_name(tmp_path, load, name, content):
    if content is not None:
        (tmp_path / name).write_text(content)
    with pytest.raises(UsageError, match=name):
        load(tmp_path / name)


def test_childrens_curves_load_at_their_own_speed_and_share_our_signs(data):
    children = load_reference(data / "child-norms" / "Schwartz2008.json")
    assert children.name == "Schwartz2008.json (Free)"
    assert children.mean_deg["hip_deg"][0] == pytest.approx((30.4006 + 41.2522) / 2)
    assert children.sd_deg[0] == pytest.approx((41.2522 - 30.4006) / 2)
    controls = load_reference(data / "gdi" / "GDI_Calc_Fast_Data.mat")
    for role in ANGLE_ROLES:
        adults = adult_reference().mean_deg[role]
        for other in (children, controls):
            assert np.sqrt(np.mean((other.mean_deg[role] - adults) ** 2)) < 7
            if np.ptp(adults) > 7:
                assert np.corrcoef(other.mean_deg[role], adults)[0, 1] > 0.5, role
