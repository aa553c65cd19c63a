"""The metrics of timing and distance, in the order in which they are shown."""

from dataclasses import replace
from typing import Any

from gaitmill.analyses.core.metric import OF_CYCLE, OF_CYCLES, Metric, count, described, text
from gaitmill.analyses.cycles.tables import ESTIMATED, MEASURES
from gaitmill.methods.norms.distribution import Distribution
from gaitmill.methods.spatiotemporal import size


def _measure(name: str, label: str, unit: str, **more: Any) -> Metric:
    doc = f"{dict(MEASURES)[name]}. Mean of the steady cycles"
    return replace(Metric(name, label, unit, doc, per_stride=name), **more)


def _main(metric: Metric, healthy: Distribution, below: str | None, above: str) -> Metric:
    """One that opens a subject's page."""
    judged = replace(metric, healthy=healthy, beyond=(below, above), has_cost=True)
    return replace(judged, shown=metric.shown or "first", compared=metric.compared or "both")


def _phase(key: str, name: str, **more: Any) -> Metric:
    doc = f"{name}, mean % of the cycle"
    return Metric(f"{key}_pct", f"{name}, {key.upper()}", OF_CYCLE, doc, **more)


def _asymmetry(part: str, **more: Any) -> Metric:
    doc = f"Unsigned difference between the legs' {part} times, in % of their mean"
    name, label = f"{part}_asymmetry_pct", f"{part.capitalize()} time asymmetry"
    return Metric(name, label, "%", doc, worse="higher", only="subject", **more)


def _signed(name: str, what: str, **more: Any) -> Metric:
    label, doc = f"{what.capitalize()}, left minus right", f"Left minus right {what}"
    name = f"{name}_signed_asymmetry_pct"
    return described(name, label, "%", f"{doc}, in % of their mean", only="subject", **more)


_CV = "Standard deviation of the steady cycles' {} in % of their mean, within recordings and legs"

METRICS = (
    _main(
        _measure("speed_mps", "Walking speed", "m/s", worse="lower"),
        Distribution(0.02, two_sided=True, leg_exponent=size.SPEED),
        "slow walking",
        "fast walking",
    ),
    _main(
        _measure("stride_length_m", "Stride length", "m", worse="lower"),
        Distribution(0.02, two_sided=True, leg_exponent=size.LENGTH),
        "short strides",
        "long strides",
    ),
    _main(
        Metric(
            "cadence_cpm",
            "Cadence",
            "cycles/min",
            "Cycles a minute: 60 / `stride_s`",
            worse="lower",
            per_stride="duration_s",
        ),
        Distribution(0.5, two_sided=True, leg_exponent=size.CADENCE),
        "low cadence",
        "high cadence",
    ),
    _measure(
        "step_length_m",
        "Step length",
        "m",
        worse="lower",
        outcome=False,
        shown="next",
        compared="legs",
    ),
    _main(
        Metric(
            "stride_cv_pct",
            "Stride time variability",
            "CV, %",
            _CV.format("durations"),
            worse="higher",
            shown="next",
        ),
        Distribution(0.1, "log"),
        None,
        "variable stride times",
    ),
    Metric(
        "swing_cv_pct",
        "Swing time variability",
        "CV, %",
        _CV.format("swing times"),
        worse="higher",
        has_cost=True,
        healthy=Distribution(0.1, "log"),
        beyond=(None, "variable swing times"),
        shown="next",
    ),
    Metric(
        "steady_pct",
        "Steady walking",
        OF_CYCLES,
        "Steady cycles, in % of those that count",
        gloss="Turns lower it too, and on a walkway faster walkers turn more often",
        shown="step",
    ),
    Metric(
        "atypical_pct",
        "Atypical cycles",
        OF_CYCLES,
        "Cycles that are not HFPS, in % of all",
        worse="higher",
    ),
    _main(
        Metric(
            "stance_pct",
            "Stance",
            OF_CYCLE,
            "Any contact, mean % of the cycle",
            worse="higher",
            compared="legs",
            per_stride="s_pct",
        ),
        Distribution(0.5, two_sided=True, by_phases=True),
        "short stance",
        "long stance",
    ),
    _main(
        Metric(
            "double_support_pct",
            "Double support",
            OF_CYCLE,
            "Both periods, mean % of the cycle",
            worse="higher",
            per_stride="double_support_pct",
        ),
        Distribution(1.0, two_sided=True, by_phases=True),
        "short double support",
        "long double support",
    ),
    _phase("h", "Heel contact"),
    _phase("f", "Flat foot"),
    _phase("p", "Push-off"),
    _phase("s", "Swing", outcome=False),
    _asymmetry(
        "swing",
        healthy=Distribution(0.2, "root"),
        beyond=(None, "unequal swing times"),
        shown="first",
        compared="both",
    ),
    described(
        "stride_s",
        "Stride time",
        "s",
        "Mean duration of the steady cycles, of any class",
        shown="step",
    ),
    _measure("step_s", "Step time", "s", outcome=False, shown="step", per_stride=None),
    _measure("step_width_m", "Step width", "m", shown="step", compared="both"),
    _measure("strike_angle_deg", "Foot angle at contact", "°", shown="step", compared="legs"),
    _signed("stance", "stance time", shown="step"),
    _signed("swing", "swing time"),
    _signed("step_time", "step time", shown="step"),
    _signed("step_length", "step length", shown="step"),
    described(
        "whole_walk_stride_cv_pct",
        "Stride time variability, turns and starts included",
        "CV, %",
        "`stride_cv_pct` of all the cycles that count, steady or not",
        shown="step",
    ),
    described(
        "dfa_alpha",
        "Long-range correlation of stride times",
        "DFA α",
        "Scaling exponent of the steady stride times, by detrended fluctuation analysis: 0.5 is"
        " uncorrelated, and more is persistent",
    ),
    described("steady_atypical_pct", "Atypical cycles in steady walking", OF_CYCLES),
    described("class_uncertain_pct", "Cycles whose class is uncertain", OF_CYCLES),
    described(
        "cadence_spm", "Cadence in steps", "steps/min", "Steps a minute: twice `cadence_cpm`"
    ),
    described(
        "dimensionless_speed", "Walking speed for leg length", doc="`speed_mps` / √(g × leg length)"
    ),
    described(
        "dimensionless_stride_length",
        "Stride length for leg length",
        doc="`stride_length_m` / leg length",
    ),
    described(
        "forefoot_pct",
        "Forefoot strikes",
        "% of atypical cycles",
        "Cycles that start with P, in % of the atypical cycles",
    ),
    _asymmetry("stance", outcome=False),
    described(
        "atypical_asymmetry_pct",
        "Asymmetry of atypical cycles",
        "% points",
        "Unsigned difference between the legs' `atypical_pct`, in percentage points",
        only="subject",
    ),
    count("n_cycles", "Cycles analysed", "Whole cycles that count"),
    count("n_steady_cycles", "Steady cycles", "Cycles whose `context` is `steady`"),
    count("n_excluded", "Cycles excluded", "Cycles that count in no metric; `cycles` says why"),
    count(
        "n_reference_cycles",
        "Cycles of the reference class",
        "Steady cycles of `reference_class`; with one sensor a foot, all",
    ),
    text(
        "reference_class",
        "The class within which phases are averaged: HFPS, or the most frequent where there are no"
        " or few HFPS cycles",
    ),
    described(
        "phases_estimated", "", doc=f"Whether any of the phases are {ESTIMATED}", type="bool"
    ),
)
