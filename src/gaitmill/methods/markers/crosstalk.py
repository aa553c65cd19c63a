"""Whether a model's knee axis is misplaced, so that flexion shows as adduction."""

import numpy as np

from gaitmill.signals import Finding, Floats, Recording

# An axis that is turned by an angle gives about its tangent in adduction for each degree of
# flexion, and keeps its cosine of the flexion. At this slope, 25°, a tenth of the flexion is lost.
# The routine trials of docs/validation.md stay under it, though most exceed the textbook's 10°.
GREATEST_SLOPE = 0.47
LEAST_ADDUCTION_RANGE_DEG = 15.0  # a stiff knee has a steep slope from noise alone
_RANGE = (0.01, 0.99)


def check_crosstalk(recording: Recording) -> list[Finding]:
    findings = []
    for side, leg in recording.legs.items():
        flexion, adduction = leg.get("knee_deg"), leg.get("knee_adduction_deg")
        if flexion is None or adduction is None or flexion.values.shape != adduction.values.shape:
            continue
        both = np.array([flexion.values, adduction.values])
        both = both[:, np.isfinite(both).all(axis=0)]
        if not both.size:
            continue
        range_deg = np.ptp(np.quantile(both[1], _RANGE))
        if range_deg > LEAST_ADDUCTION_RANGE_DEG and _is_steep(both):
            findings.append(Finding("knee_crosstalk", {"range_deg": range_deg}, side, "model"))
    return findings


def _is_steep(flexion_and_adduction: Floats) -> bool:
    (variance, covariance), _ = np.cov(flexion_and_adduction, bias=True)
    return bool(abs(covariance) > GREATEST_SLOPE * variance)
