"""The metrics: their plain names, and which of them are outcomes worth a test."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cache

from gaitmill.analyses.core.tables import metric_columns

_UNITS = {"pct": "%", "deg": "°", "s": "s", "cpm": "cycles/min", "m": "m", "mps": "m/s"}
_FINE_UNITS = ("s", "m", "m/s", "0–1", "DFA α", "no unit")
_OF_CYCLE = "% of cycle"
_OF_CYCLES = "% of cycles"

# Tested by default. Each widens the correction, so counts, and what merely restates another
# (stride time is 60 / cadence, swing is 100 − stance), are only described.
_OUTCOMES = {
    "speed_mps": ("Walking speed", "m/s"),
    "stride_length_m": ("Stride length", "m"),
    "cadence_cpm": ("Cadence", "cycles/min"),
    "stride_cv_pct": ("Stride time variability", "CV, %"),
    "swing_cv_pct": ("Swing time variability", "CV, %"),
    "steady_pct": ("Steady walking", _OF_CYCLES),
    "atypical_pct": ("Atypical cycles", _OF_CYCLES),
    "stance_pct": ("Stance", _OF_CYCLE),
    "double_support_pct": ("Double support", _OF_CYCLE),
    "h_pct": ("Heel contact, H", _OF_CYCLE),
    "f_pct": ("Flat foot, F", _OF_CYCLE),
    "p_pct": ("Push-off, P", _OF_CYCLE),
    "swing_asymmetry_pct": ("Swing time asymmetry", "%"),
    "step_width_m": ("Step width", "m"),
    "strike_angle_deg": ("Foot angle at contact", "°"),
    "gis": ("Gait Impairment Score", "0–1"),
    "k1_deg": ("Knee flexion at contact, K1", "°"),
    "k2_deg": ("Peak knee flexion in loading, K2", "°"),
    "k3_deg": ("Least knee flexion in stance, K3", "°"),
    "k5_deg": ("Peak knee flexion in swing, K5", "°"),
    "k6_deg": ("Knee range of motion, K6", "°"),
    "hip_deviation_deg": ("Hip deviation", "°"),
    "hip_shape_deg": ("Hip shape deviation", "°"),
    "gdi": ("Gait Deviation Index", "points"),
    "level_cadence_cpm": ("Cadence on the level", "cycles/min"),
    "up_cadence_cpm": ("Cadence going upstairs", "cycles/min"),
    "down_cadence_cpm": ("Cadence going downstairs", "cycles/min"),
}
_DESCRIBED = {
    "gis_gp": ("Gait Impairment Score, gait phases", "0–1"),
    "gis_jk": ("Gait Impairment Score, knee", "0–1"),
    "gis_gp_worse_leg": ("Gait Impairment Score, worse leg's gait phases", "0–1"),
    "gis_jk_worse_leg": ("Gait Impairment Score, worse knee", "0–1"),
    "gis_left": ("Gait Impairment Score, left leg", "0–1"),
    "gis_right": ("Gait Impairment Score, right leg", "0–1"),
    "s_pct": ("Swing, S", _OF_CYCLE),
    "stride_s": ("Stride time", "s"),
    "step_length_m": ("Step length", "m"),
    "whole_walk_stride_cv_pct": ("Stride time variability, turns and starts included", "CV, %"),
    "dfa_alpha": ("Long-range correlation of stride times", "DFA α"),
    "steady_atypical_pct": ("Atypical cycles in steady walking", _OF_CYCLES),
    "class_uncertain_pct": ("Cycles whose class is uncertain", _OF_CYCLES),
    "cadence_spm": ("Cadence in steps", "steps/min"),
    "step_s": ("Step time", "s"),
    "dimensionless_speed": ("Walking speed for leg length", "no unit"),
    "dimensionless_stride_length": ("Stride length for leg length", "no unit"),
    "stance_signed_asymmetry_pct": ("Stance time, left minus right", "%"),
    "swing_signed_asymmetry_pct": ("Swing time, left minus right", "%"),
    "step_time_signed_asymmetry_pct": ("Step time, left minus right", "%"),
    "step_length_signed_asymmetry_pct": ("Step length, left minus right", "%"),
    "n_steady_cycles": ("Steady cycles", "count"),
    "gis_worst": ("Gait Impairment Score, worst part", "0–1"),
    "forefoot_pct": ("Forefoot strikes", "% of atypical cycles"),
    "stance_asymmetry_pct": ("Stance time asymmetry", "%"),
    "atypical_asymmetry_pct": ("Asymmetry of atypical cycles", "% points"),
    "n_cycles": ("Cycles analysed", "count"),
    "n_excluded": ("Cycles excluded", "count"),
    "n_reference_cycles": ("Cycles of the reference class", "count"),
    "k2_k1_deg": ("Knee yield, K2 − K1", "°"),
    "k2_k3_deg": ("Knee re-extension, K2 − K3", "°"),
    "tk5_pct": ("Time of peak knee flexion, tK5", _OF_CYCLE),
    "k1_sd_deg": ("Variability of K1", "SD, °"),
    "k5_sd_deg": ("Variability of K5", "SD, °"),
    "n_knee_legs": ("Legs with a knee angle", "count"),
    "n_knee_cycles": ("Knee cycles analysed", "count"),
    "hip_offset_deg": ("Hip offset", "°"),
    "hip_worst_deviation_deg": ("Hip deviation in the worst sub-phase", "°"),
    "hip_abnormal_pct": ("Hip cycles beyond Khan and Badii's limit", _OF_CYCLES),
    "hip_abnormal_shape_pct": ("Hip cycles beyond that limit in shape", _OF_CYCLES),
    "gps_deg": ("Gait Profile Score", "°"),
    "n_hip_cycles": ("Hip cycles analysed", "count"),
    "level_strides": ("Strides on the level", "count"),
    "up_strides": ("Strides upstairs", "count"),
    "down_strides": ("Strides downstairs", "count"),
    "level_time_s": ("Time on the level", "s"),
    "up_time_s": ("Time going upstairs", "s"),
    "down_time_s": ("Time going downstairs", "s"),
}
# Where a reader would draw the wrong conclusion from the label alone.
_GLOSSES = {"steady_pct": "Turns lower it too, and on a walkway faster walkers turn more often"}
_KNOWN = _OUTCOMES | _DESCRIBED
# Outcomes only where no subject has the fuller one, as with insoles, which see no knee.
_STANDS_IN_FOR = {"gis_gp": "gis", "gis_jk": "gis", "gps_deg": "gdi"}
# Left untested by `cohort.outcomes: core`.
_EXTENDED = frozenset(
    (
        "speed_mps",
        "stride_length_m",
        "swing_cv_pct",
        "steady_pct",
        "step_width_m",
        "strike_angle_deg",
    )
)


@dataclass(frozen=True)
class Metric:
    name: str
    label: str
    unit: str
    doc: str
    analysis: str
    is_outcome: bool
    digits: int  # after the point
    gloss: str = ""


@cache
def metrics(kind: str = "subject_metrics") -> dict[str, Metric]:
    """The numeric columns of `subject_metrics` (or with `leg_metrics`, a leg's), outcomes first."""
    found = []
    for analysis, columns in metric_columns(kind).items():
        # Of an analysis that is not listed here, every measurement is an outcome.
        is_listed = any(column.name in _KNOWN for column in columns)
        for column in columns:
            if column.type in ("int", "float"):
                label, unit = _KNOWN.get(column.name) or _from_name(column.name)
                is_outcome = column.name in _OUTCOMES if is_listed else column.type == "float"
                digits = 0 if unit == "count" else 2 if unit in _FINE_UNITS else 1
                named = column.name, label, unit, column.doc, analysis
                found.append(Metric(*named, is_outcome, digits, _GLOSSES.get(column.name, "")))
    order = {name: place for place, name in enumerate(_KNOWN)}
    found.sort(key=lambda metric: order.get(metric.name, len(order)))
    return {metric.name: metric for metric in found}


def outcomes(measured: Collection[str], family: str = "extended") -> list[str]:
    """Of the metrics that some subject has, those that are tested unless the config says."""
    return [
        name
        for name, metric in metrics().items()
        if name in measured
        and (family == "extended" or name not in _EXTENDED)
        and (metric.is_outcome or _STANDS_IN_FOR.get(name, name) not in measured)
    ]


def _from_name(name: str) -> tuple[str, str]:
    stem, _, suffix = name.rpartition("_")
    words = stem if suffix in _UNITS else name
    return words.replace("_", " ").capitalize(), _UNITS.get(suffix, "no unit")
