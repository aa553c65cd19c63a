import numpy as np

from gaitmill.methods.curves.joints import knee_curves
from gaitmill.signals import Signal
from support.walking import feet, legs_of
from validation.cohort_cycles import read_limbs


def test_no_real_knee_is_taken_for_the_other_legs(data):
    leg = legs_of(feet([1.0]))["left"]

    def codes(knee):
        findings = []
        knee_curves(Signal(knee, 100.0, leg.start_s[0]), leg, "left", False, findings)
        return [found.code for found in findings]

    knees = [limb.curves["knee_deg"] for limb in read_limbs(data)]
    assert [codes(knee) for knee in knees] == [[]] * 208
    assert np.mean([codes(np.roll(knee, 50)) == ["knee_no_swing_peak"] for knee in knees]) > 0.95
