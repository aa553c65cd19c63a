"""Numbers and findings in words, alike in the report and in the terminal."""

from gaitmill.cohort.courses import Trend
from gaitmill.cohort.labels import in_sentence
from gaitmill.cohort.metrics import Metric
from gaitmill.cohort.results import SIGNIFICANT, Difference, Row

_ROUNDS_TO_SIGNIFICANT = 0.0495


def number(value: float | None, metric: Metric) -> str:
    if value is None:
        return "–"
    text = f"{value:.{metric.digits}f}"
    return text.replace("-", "−" if float(text) else "")


def p_value(p: float) -> str:
    if p < 0.001:
        return "< 0.001"
    return "< 0.05" if _ROUNDS_TO_SIGNIFICANT <= p < SIGNIFICANT else f"{p:.{2 + (p < 0.1)}f}"


def direction(found: Difference) -> str:
    """By the test's own effect. With many ties the shift is 0, though the means differ."""
    return "higher" if (found.row["shift"] or found.row["hedges_g"] or 0) > 0 else "lower"


def after_adjustment(found: Difference) -> str:
    if found.adjusted is None or found.holds_adjusted is None:
        return "" if found.adjusted is None else "could not be adjusted"
    if not found.holds_adjusted:
        return "not clear after adjustment"
    is_higher = found.adjusted["difference"] > 0
    if found.row["p_adjusted"] >= SIGNIFICANT or is_higher != (direction(found) == "higher"):
        return f"{'higher' if is_higher else 'lower'} only after adjustment"
    return "still clear after adjustment"


def phrase(found: Difference) -> str:
    metric, row = found.metric, found.row
    medians = f"{number(row['median'], metric)} against {number(row['median_reference'], metric)}"
    details = "; ".join(filter(None, (medians, after_adjustment(found), in_sentence(metric.gloss))))
    way = f" {direction(found)}" if row["p_adjusted"] < SIGNIFICANT else ""
    return f"{in_sentence(metric.label)} ({metric.unit}){way}: {details}"


def divergence(metric: Metric, row: Row) -> str:
    own, other, size, low, high = (
        number(row[key], metric)
        for key in ("change", "change_reference", "difference", "difference_low", "difference_high")
    )
    return (
        f"{in_sentence(metric.label)} ({metric.unit}), {row['span']}: {own} against {other},"
        f" a difference of {size} ({low} to {high})"
    )


def change(trend: Trend) -> str:
    row, metric = trend.row, trend.metric
    low, high = sorted(abs(row[f"change_{end}"]) for end in ("low", "high"))
    size = f"{number(abs(row['change']), metric)} ({number(low, metric)} to {number(high, metric)})"
    return f"{'higher' if row['change'] > 0 else 'lower'} by {size} at {row['visit']}"
