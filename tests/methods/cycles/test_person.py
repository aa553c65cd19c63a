"""A person's values are never those of one leg alone, where both walked."""

import numpy as np
import pytest

from gaitmill.api.contact import analyse_contact
from gaitmill.methods.spatiotemporal.metrics import person_metrics
from gaitmill.signals import Body, Missing
from support.contact import simulated

AT = (np.arange(6000) - 55) % 110
SHORT_STANCE = 100 * 55 / 110


def person(right):
    result = analyse_contact(100, left=simulated(stance_pct=66, stride_cv_pct=0)[0]["left"])
    other = analyse_contact(100, right=right)
    return person_metrics([result.legs["left"]], [other.legs["right"]], Body())


@pytest.mark.parametrize(
    ("right", "atypical_pct"),
    [({"contact": AT < 55}, None), ({"heel": (AT > 10) & (AT < 30), "forefoot": AT < 55}, 50)],
    ids=("one sensor", "another class"),
)
def test_stance_is_of_both_legs_whatever_their_classes(right, atypical_pct):
    metrics = person(right)
    assert metrics["stance_pct"] == pytest.approx((66 + SHORT_STANCE) / 2, abs=0.5)
    share = metrics["atypical_pct"]
    assert (None if isinstance(share, Missing) else round(share, -1)) == atypical_pct


def test_a_leg_with_a_silent_heel_leaves_the_person_only_stride_times():
    metrics = person({"heel": np.zeros(6000), "forefoot": AT < 55})
    assert metrics["stride_s"] == pytest.approx(1.1, abs=0.005)
    for name in ("stance_pct", "atypical_pct", "h_pct"):
        assert "contact.silent_heel" in metrics[name].reason
