import pytest

from gaitmill.analyses.core.shipped_norms import table_ii
from gaitmill.api.gis import fit_gis_norms, gait_impairment_score
from gaitmill.errors import UsageError
from gaitmill.methods.gis.norms import norms_from_data, norms_to_data
from support.gis import NORMAL


def controls(n):
    return [(f"c{i}", {name: value + i for name, value in NORMAL.items()}) for i in range(n)]


def test_trapezoids_are_min_quartiles_and_max_and_keep_their_shoulders():
    fitted = fit_gis_norms(controls(41)).trapezoids
    assert fitted["h_pct"].points == (6, 16, 36, 46)
    assert fitted["k5_deg"].points == (60, 70, 100, 100)
    assert fitted["k2_k1_deg"].points == (10, 20, 100, 100)
    assert fitted["k1_sd_deg"].points == (0, 0, 31, 41)
    assert {(one.n_controls, one.note) for one in fitted.values()} == {(41, "")}


def test_what_too_few_controls_have_keeps_table_ii():
    legs = [(subject, leg | {"k1_sd_deg": None}) for subject, leg in controls(5)]
    norms = fit_gis_norms([*legs, *[("c0", {"k1_sd_deg": 9})] * 4])
    kept = norms.trapezoids["k1_sd_deg"]
    assert (kept.points, kept.n_controls) == ((0, 0, 1.7, 2.8), 0)
    assert "1 controls have it" in kept.note
    assert "under the paper's 30" in norms.trapezoids["k1_deg"].note
    label = gait_impairment_score(NORMAL, norms=norms).scores["left", "jk"].norms
    assert label == "fitted to 5 controls, but Table II for k1_sd_deg"


def test_equal_controls_get_sloping_edges_and_score_0():
    leg = NORMAL | {"atypical_pct": 0}
    norms = fit_gis_norms((subject, leg) for subject in "abc")
    assert norms.trapezoids["k1_deg"].points == (3, 8, 8, 18)
    assert norms.trapezoids["atypical_pct"].points == (0, 0, 0, 21)
    assert "Table II's width" in norms.trapezoids["k1_deg"].note
    assert gait_impairment_score(leg, leg, norms=norms).total == 0
    assert norms_from_data(norms_to_data(norms), table_ii()) == norms


def test_normality_is_open_where_there_is_no_impairment():
    cases = [("k1_deg", 1), ("k1_deg", 30), ("k5_deg", 95), ("atypical_pct", 0), ("s_pct", 48)]
    assert [table_ii().normality(*case, table_ii()) for case in cases] == pytest.approx(
        [0.2, 0, 1, 1, 0.2]
    )


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ({"points": [1, 2, 3], "n_controls": 5}, "four numbers"),
        ({"points": [4, 3, 2, 1], "n_controls": 5}, "ascending"),
        ({"points": [1, 2, 3, float("nan")], "n_controls": 5}, "must be a number"),
        ({"points": [1, 2, 3, "4"], "n_controls": 5}, "must be a number"),
        ({"points": [1, 2, 3, 4], "n_controls": True}, "must be a whole number"),
        ({"points": [1, 1, 3, 4], "n_controls": 5}, "must differ in A and B"),
        ({"points": [1, 2, 3, 4], "n_controls": 0}, "stands for Table II"),
        ([1, 2, 3, 4], "must be a section"),
    ],
)
def test_a_bad_norms_file_is_refused(entry, message):
    with pytest.raises(UsageError, match=f"k1_deg.*{message}"):
        norms_from_data({"parameters": {"k1_deg": entry}}, table_ii())
