import numpy as np
import pytest

from gaitmill.analyses.curves.files import load_gdi_basis
from gaitmill.errors import UsageError
from gaitmill.methods.profile.indices import gait_deviation_index, gait_profile_score, gdi_basis


def test_a_basis_as_a_table_scores_its_own_controls_100_with_an_sd_of_10(tmp_path):
    rng = np.random.default_rng(0)
    features, controls = np.linalg.qr(rng.normal(size=(459, 4)))[0], rng.normal(size=(459, 12))
    columns = {f"feature_{k + 1}": values for k, values in enumerate(features.T)}
    columns |= {f"control_{k + 1}": values for k, values in enumerate(controls.T)}
    path, table = tmp_path / "basis.csv", np.column_stack([*columns.values()])
    np.savetxt(path, table, "%.8f", ",", header=",".join(columns), comments="")
    basis = load_gdi_basis(path)
    scores = gait_deviation_index(controls.T.reshape(12, 9, 51), basis)
    assert (scores.mean(), scores.std(ddof=1)) == pytest.approx((100, 10))
    with pytest.raises(UsageError, match="orthonormal"):
        gdi_basis(2 * features, controls)
    with pytest.raises(UsageError, match="459 rows"):
        gdi_basis(features[1:], controls[1:])


def test_gps_is_the_rms_over_nine_angles():
    cycle = np.zeros((9, 51))
    cycle[3] = 6
    assert gait_profile_score(cycle, np.zeros((9, 51))) == pytest.approx(2)
    with pytest.raises(UsageError, match="51 numbers"):
        gait_profile_score(cycle.T, cycle.T)
