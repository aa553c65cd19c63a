"""The metrics that are judged, and how each is distributed among healthy people."""

from dataclasses import dataclass
from typing import Literal

# Sized values are those of a person with legs this long, so that they keep their units.
STANDARD_LEG_M = 0.9


@dataclass(frozen=True)
class Metric:
    least_sd: float  # on the normal scale: about what the measurement resolves
    scale: Literal["linear", "root", "log"] = "linear"  # on which healthy values are near normal
    two_sided: bool = False  # if not, only a high value is outside
    leg_exponent: float = 0.0  # it grows as this power of leg length (Hof 1996)
    by_phases: bool = False  # whether it depends on the sensor that gave the phases
    by_angles: bool = False  # or on how the angles were measured
    strides: str = "n_steady_cycles"  # the column that counts the strides behind it

    def size_factor(self, leg_length_m: float) -> float:
        """A person's value, over that of one with standard legs who walks alike."""
        return float((leg_length_m / STANDARD_LEG_M) ** self.leg_exponent)


METRICS = {
    # In healthy children and adults the total is skewed, and its logarithm is not.
    "gis": Metric(0.2, "log", by_phases=True, by_angles=True),
    "gis_gp": Metric(0.05, by_phases=True),
    "gis_jk": Metric(0.05, by_angles=True),
    # A sound leg halves the score of both. The worse of two is skewed, and has a wider range.
    "gis_gp_worse_leg": Metric(0.05, "root", by_phases=True),
    "gis_jk_worse_leg": Metric(0.05, "root", by_angles=True),
    # An offset is what differs most between ways to measure a hip, and the shape has none.
    "hip_shape_deg": Metric(0.1, "log", strides="n_hip_cycles"),
    "gps_deg": Metric(0.1, "log", by_angles=True, strides="n_hip_cycles"),
    "speed_mps": Metric(0.02, two_sided=True, leg_exponent=0.5),
    "stride_length_m": Metric(0.02, two_sided=True, leg_exponent=1),
    "cadence_cpm": Metric(0.5, two_sided=True, leg_exponent=-0.5),
    "stance_pct": Metric(0.5, two_sided=True, by_phases=True),
    "double_support_pct": Metric(1.0, two_sided=True, by_phases=True),
    "stride_cv_pct": Metric(0.1, "log"),
    "swing_cv_pct": Metric(0.1, "log"),
    "swing_asymmetry_pct": Metric(0.2, "root"),
}
