"""Differences between the left leg's walks and the right's."""

from collections.abc import Sequence

from gaitmill.methods.cycles.types import Leg
from gaitmill.methods.spatiotemporal.metrics import Metrics, class_metrics, measure_mean
from gaitmill.signals import Missing


def asymmetry(left: Sequence[Leg], right: Sequence[Leg]) -> Metrics:
    """A signed difference is left minus right. Stance and swing are those of one class."""
    result: Metrics = {}
    by_class = class_metrics(left), class_metrics(right)
    for part, share in (("stance", "stance_pct"), ("swing", "s_pct")):
        a, b = (_seconds(leg, share) for leg in by_class)
        signed = _difference_pct(a, b, f"{part} times")
        result[f"{part}_signed_asymmetry_pct"] = signed
        result[f"{part}_asymmetry_pct"] = signed if isinstance(signed, Missing) else abs(signed)
    for name, column in (("step_time", "step_s"), ("step_length", "step_length_m")):
        result[f"{name}_signed_asymmetry_pct"] = _difference_pct(
            measure_mean(left, column), measure_mean(right, column), f"{name.replace('_', ' ')}s"
        )
    first, second = (leg["atypical_pct"] for leg in by_class)
    result["atypical_asymmetry_pct"] = (
        abs(first - second)
        if isinstance(first, float) and isinstance(second, float)
        else Missing("needs classes of both legs")
    )
    return result


def _difference_pct(left: object, right: object, what: str) -> float | Missing:
    if isinstance(left, float) and isinstance(right, float) and left + right > 0:
        return 200 * (left - right) / (left + right)
    return Missing(f"needs {what} of both legs")


def _seconds(metrics: Metrics, share: str) -> float | None:
    pct, stride_s = metrics[share], metrics["stride_s"]
    if isinstance(pct, float) and isinstance(stride_s, float):
        return pct * stride_s / 100 or None
    return None
