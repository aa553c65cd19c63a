import numpy as np
import pytest

from gaitmill.methods.markers.feet import track_feet
from gaitmill.methods.markers.params import MarkerParams
from support.markers import body_walk, with_markers

WALK, _ = body_walk()
TIME_S = np.arange(700)[:, None] / 100
PELVIS_M = np.mean([leg["asis_marker_m"].values for leg in WALK.legs.values()], axis=0)
STEADY_M = TIME_S * np.polyfit(TIME_S[:, 0], PELVIS_M, 1)[0]


@pytest.mark.parametrize(
    ("removed_m", "is_centred"),
    [(PELVIS_M, True), (PELVIS_M - 1, True), (STEADY_M, False), (0, False)],
    ids=["at the origin", "elsewhere", "treadmill", "overground"],
)
def test_a_pinned_pelvis_is_named_as_the_cause(removed_m, is_centred):
    findings = []
    feet = track_feet(with_markers(WALK, lambda _, __, x: x - removed_m), MarkerParams(), findings)
    assert len(feet) == (0 if is_centred else 2)
    assert [each.case for each in findings] == ["centred"] * 2 * is_centred
